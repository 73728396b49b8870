package receivers

import (
	"slices"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow/ssautil"
	"typemend/checker/wire"
)

// A summary says what a function does to the memory behind one parameter or captured variable.
type summary struct {
	effects []effect
	// contained is set when the function does nothing else but compute its results.
	contained bool
	// isFluent is set when it always returns the address that it was given.
	isFluent bool
}

type effect struct {
	kind effectKind
	path path
	// origin is the statement that has the effect in the end, if that stands in another function.
	origin *wire.Span
	// lingers is set when a closure or goroutine may have the effect after the call has returned.
	lingers   bool
	contained bool
	// zeroes is set for a write of the zero value.
	zeroes bool
}

type effectKind int

const (
	reads effectKind = iota
	// feeds is a read that only computes what is written.
	feeds
	writes
	// works is a write that its function goes on to read, as it would a local variable.
	works
	// fillsMap is an update of a map that the variable holds.
	fillsMap
	locks
	compares
	// returns is an address that leaves as the only result.
	returns
	escapes
)

func (k effectKind) isWrite() bool { return k == writes || k == works || k == fillsMap }

func (k effectKind) isRead() bool { return k == reads || k == feeds }

var (
	unknown   = &summary{effects: []effect{{kind: escapes}}}
	ignoring  = &summary{contained: true}
	reading   = &summary{effects: []effect{{kind: reads}}, contained: true}
	observing = &summary{effects: []effect{{kind: reads}}}
	updating  = &summary{effects: []effect{{kind: feeds}, {kind: writes}}}
	locking   = &summary{effects: []effect{{kind: locks}}}
)

func (c *collector) parameterSummary(callee *ssa.Function, index int) *summary {
	if known := libraryEffects(callee, index); known != nil {
		return known
	}
	if c.depth == maxCallDepth {
		return unknown
	}
	body := c.program.Body(callee)
	if body == nil || index >= len(body.Params) {
		return unknown
	}
	if c.root == body.Params[index] {
		c.recurses = true
		return c.assumed
	}
	return c.summarize(body.Params[index], false)
}

type summaryKey struct {
	root  ssa.Value
	boxed bool
}

// summarize works out each summary once. An address that comes round a cycle of several functions counts as escaping.
func (a *Analysis) summarize(root ssa.Value, boxed bool) *summary {
	key := summaryKey{root, boxed}
	if known, ok := a.summaries[key]; ok {
		return known
	}
	a.summaries[key] = unknown
	a.depth++
	defer func() { a.depth-- }()
	assumed := &summary{}
	for range maxPasses {
		collector := collector{Analysis: a, root: root, assumed: assumed}
		collector.follow(root, reference{boxed: boxed})
		found := a.summaryOf(root, collector.accesses)
		if !collector.recurses || found.addsNothingTo(assumed) {
			a.summaries[key] = found
			break
		}
		assumed = found
	}
	return a.summaries[key]
}

func (a *Analysis) summaryOf(root ssa.Value, accesses []access) *summary {
	liveness := newLiveness(variable{fn: root.Parent()}, accesses, nil)
	result := &summary{contained: liveness.contained, isFluent: alwaysReturns(root)}
	for index, access := range liveness.accesses {
		effect := access.effect
		effect.lingers = access.when == anyTime
		switch {
		case effect.kind == reads && !liveness.needed[index]:
			effect.kind = feeds
		case effect.kind == feeds && liveness.needed[index]:
			effect.kind = reads
		case effect.kind == writes && !liveness.isLost(index):
			effect.kind = works
		}
		if slices.ContainsFunc(result.effects, effect.same) {
			continue
		}
		if effect.origin == nil && root.Parent().Syntax() != nil && (effect.kind.isWrite() || effect.kind == locks) {
			effect.origin = new(a.accessSpan(access))
		}
		result.effects = append(result.effects, effect)
	}
	return result
}

func (s *summary) addsNothingTo(other *summary) bool {
	return !slices.ContainsFunc(s.effects, func(e effect) bool { return !slices.ContainsFunc(other.effects, e.same) })
}

func alwaysReturns(value ssa.Value) bool {
	return !slices.ContainsFunc(ssautil.Instructions[*ssa.Return](value.Parent()), func(exit *ssa.Return) bool {
		return len(exit.Results) != 1 || exit.Results[0] != value
	})
}

func (e effect) same(other effect) bool {
	return e.kind == other.kind && e.path == other.path && e.lingers == other.lingers && e.zeroes == other.zeroes
}
