package part

type fake struct{ Namer }

func newFake() fake { return fake{Spare} }

const wanted = 3
