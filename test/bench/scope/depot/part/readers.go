package part

func Read() int { return Reading{}.Boxed().(int) }

func Limit() int { return limit().(int) }

func Check(name string) error { return lookUp(name) }
