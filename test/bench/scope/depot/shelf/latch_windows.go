package shelf

type latch struct{ handle uintptr }

func (latch) Close() error { return nil }

func windowsSerial() int { return Top.Serial + slots }

func windowsName() string { return Top.Name() }
