package unit

type Number interface {
	~int | ~int64 | ~float64
}

func Sum[N Number](numbers ...N) (total N) {
	for _, n := range numbers {
		total += n
	}
	return total
}

func Zero[T any]() (zero T) { return zero }

type Set[K comparable] map[K]bool

type Entry[K comparable, V any] struct {
	Key   K
	Value V
}

func (e Entry[K, V]) Get() V { return e.Value }
