package load

import (
	"fmt"
	"runtime/debug"
	"sync"
)

// A Memo computes each key's value once, however many goroutines ask. The zero Memo is ready.
type Memo[K comparable, V any] struct {
	values sync.Map
}

func (m *Memo[K, V]) Get(key K, compute func() V) V {
	once, ok := m.values.Load(key)
	if !ok {
		once, _ = m.values.LoadOrStore(key, sync.OnceValue(compute))
	}
	return once.(func() V)()
}

func (m *Memo[K, V]) has(key K) bool {
	_, ok := m.values.Load(key)
	return ok
}

// Parallel maps items concurrently and keeps their order. A panic is raised again in the caller.
func Parallel[In, Out any](items []In, compute func(In) Out) []Out {
	out := make([]Out, len(items))
	panics := make([]any, len(items))
	if len(items) == 1 {
		out[0] = compute(items[0])
		return out
	}
	var group sync.WaitGroup
	for i, item := range items {
		group.Go(func() {
			defer func() { panics[i] = withStack(recover()) }()
			out[i] = compute(item)
		})
	}
	group.Wait()
	for _, value := range panics {
		if value != nil {
			panic(value)
		}
	}
	return out
}

// A relayedPanic keeps the stack of the goroutine in which it arose.
type relayedPanic string

func withStack(cause any) any {
	if _, has := cause.(relayedPanic); has || cause == nil {
		return cause
	}
	return relayedPanic(fmt.Sprintf("%v\n%s", cause, debug.Stack()))
}
