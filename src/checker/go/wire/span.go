// Package wire holds the values that answers are made of.
package wire

// A Span is a range of bytes. Its path is relative to the repository's root, or absolute for a file outside it.
type Span struct {
	Path  string `json:"path"`
	Start int    `json:"start"`
	End   int    `json:"end"`
}

func (s Span) Contains(inner Span) bool {
	return s.Path == inner.Path && s.Start <= inner.Start && inner.End <= s.End
}

// A Note says something about a place.
type Note struct {
	At      Span   `json:"at"`
	Message string `json:"message"`
}
