//go:build !windows

package shelf

type latch struct{ code int }

func (latch) Close() error { return nil }
