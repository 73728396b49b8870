package part

var catalogue = build()

func build() []string { return append(standard(), "nut") }

func standard() []string { return []string{"bolt"} }
