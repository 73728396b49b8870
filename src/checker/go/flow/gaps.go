package flow

import (
	"fmt"
	"go/token"
	"runtime/debug"
	"sync"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/wire"
)

// Gaps is what the analyses left out, so that silence is not taken for a clean result.
type Gaps struct {
	// Exhausted is where each search that used up its budget started.
	Exhausted []wire.Span `json:"exhausted"`
	// Faults is the functions that compile, but that the SSA builder or an analysis failed on.
	Faults []wire.Note `json:"faults"`
}

type gaps struct {
	exhausted, faults sync.Map // wire.Span and wire.Note, as sets.
}

// Exhausted records that the search which started at pos used up its budget.
func (p *Program) Exhausted(pos token.Pos) { p.exhausted.Store(p.SpanAt(pos), true) }

// Contain runs work on the function at pos. If that panics, the function is recorded as a gap and the caller goes on.
func (p *Program) Contain(pos token.Pos, work func()) {
	defer func() {
		if cause := recover(); cause != nil {
			p.recordFault(pos, cause)
		}
	}()
	work()
}

func (p *Program) recordFault(pos token.Pos, cause any) {
	p.faults.Store(wire.Note{At: p.SpanAt(pos), Message: fmt.Sprintf("%v\n%s", cause, debug.Stack())}, true)
}

// Each analyses functions one by one, so that a fault of ours in one costs only that function's warnings.
func (p *Program) Each(functions []*ssa.Function, analyse func(*ssa.Function)) {
	for _, fn := range functions {
		p.Contain(p.Decl(fn).Node.Pos(), func() { analyse(fn) })
	}
}

// Gaps gives those so far, in no order.
func (p *Program) Gaps() (all Gaps) {
	for at := range p.exhausted.Range {
		all.Exhausted = append(all.Exhausted, at.(wire.Span))
	}
	for note := range p.faults.Range {
		all.Faults = append(all.Faults, note.(wire.Note))
	}
	return all
}
