package flow

import (
	"go/token"
	"sync"

	"typemend/checker/wire"
)

// Gaps is what the analyses left out, so that silence is not taken for a clean result.
type Gaps struct {
	// Exhausted is where each search that used up its budget started.
	Exhausted []wire.Span `json:"exhausted"`
	// Unbuilt is the functions that compile, but that the SSA builder failed on.
	Unbuilt []wire.Note `json:"unbuilt"`
}

type gaps struct {
	exhausted, unbuilt sync.Map // wire.Span and wire.Note, as sets.
}

// Exhausted records that the search which started at pos used up its budget.
func (p *Program) Exhausted(pos token.Pos) { p.exhausted.Store(p.SpanAt(pos), true) }

// Gaps gives those so far, in no order.
func (p *Program) Gaps() (all Gaps) {
	for at := range p.exhausted.Range {
		all.Exhausted = append(all.Exhausted, at.(wire.Span))
	}
	for note := range p.unbuilt.Range {
		all.Unbuilt = append(all.Unbuilt, note.(wire.Note))
	}
	return all
}
