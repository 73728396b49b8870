package ssautil

// A Memo remembers answers. While one is being worked out it is the zero value, which ends recursion.
// It is not safe for concurrent use.
type Memo[Key comparable, Answer any] map[Key]Answer

func (m *Memo[Key, Answer]) Get(key Key, compute func() Answer) Answer {
	if answer, ok := (*m)[key]; ok {
		return answer
	}
	if *m == nil {
		*m = Memo[Key, Answer]{}
	}
	var pending Answer
	(*m)[key] = pending
	answer := compute()
	(*m)[key] = answer
	return answer
}
