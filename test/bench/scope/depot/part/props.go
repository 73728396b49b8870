package part

var props = map[string]any{}

var Limits = map[string]int{"bolts": 1}

var Defaults = [...]int{1, 2, 3}

type Reading struct {
	Value int
}

func (r Reading) Boxed() any { return r.Value }

func Double(value any) int { return 2 * value.(int) }

func limit() any { return Limits["bolts"] }

type Missing struct{}

func (*Missing) Error() string { return "missing" }

func lookUp(name string) error {
	if props[name] == nil {
		return &Missing{}
	}
	return nil
}
