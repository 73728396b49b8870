package shelf

const slots = 4

type Closer interface{ Close() error }

func Door() Closer { return Top }
