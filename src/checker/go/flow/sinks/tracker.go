package sinks

import (
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow"
	"typemend/checker/flow/ssautil"
)

// A flowSummary is where a value in an interface goes.
type flowSummary struct {
	handoffs []handoff
	// tests are the types that it is asserted to on the way.
	tests []types.Type
	// reflected is set when code on the way inspects it, and so may treat it in any manner.
	reflected bool
	// escapes is set when it also goes where it is not followed.
	escapes     bool
	isExhausted bool
}

// A carrier is an SSA value that is the tracked value, or holds it.
type carrier struct {
	value ssa.Value
	shape shape
	// index is the place in a list, or -1 if that is not known.
	index int
}

type shape int

const (
	itself shape = iota
	// listed is an element of a slice, such as the arguments of a variadic call.
	listed
	// nested is somewhere inside a map, struct or slice.
	nested
)

// inside is the shape of a value that comes to stand in another: a list of lists is no list of the value.
func (s shape) inside(outer shape) shape {
	if s == itself {
		return outer
	}
	return nested
}

func (c carrier) in(value ssa.Value) carrier {
	return carrier{value: value, shape: c.shape, index: c.index}
}

// flowFrom follows a parameter once for all callers. A cycle of calls adds nothing new.
func (a *Analysis) flowFrom(start carrier) *flowSummary {
	if known, ok := a.flows[start]; ok {
		return known
	}
	a.flows[start] = &flowSummary{}
	tracker := a.newTracker()
	tracker.follow(start)
	a.flows[start] = tracker.flowSummary
	return tracker.flowSummary
}

type tracker struct {
	*Analysis
	*flowSummary
	seen map[carrier]bool
	// followsResults is for a value that starts in its function. A parameter goes back only to the call that gave it.
	followsResults bool
}

func (a *Analysis) newTracker() *tracker {
	return &tracker{Analysis: a, flowSummary: &flowSummary{}, seen: map[carrier]bool{}}
}

func (t *tracker) follow(from carrier) {
	if t.seen[from] {
		return
	}
	if len(t.seen) == maxCarriers {
		t.escapes, t.isExhausted = true, true
		return
	}
	t.seen[from] = true
	for _, use := range ssautil.Referrers(from.value) {
		t.step(from, use)
	}
}

func (t *tracker) step(from carrier, use ssa.Instruction) {
	switch use := use.(type) {
	case *ssa.Phi, *ssa.ChangeInterface, *ssa.ChangeType:
		t.follow(from.in(use.(ssa.Value)))
	case *ssa.MakeInterface:
		t.follow(carrier{value: use, shape: from.shape.inside(itself)})
	case *ssa.Store:
		if use.Val == from.value {
			t.stored(from, use)
		}
	case *ssa.MapUpdate:
		if use.Value == from.value {
			t.follow(carrier{value: use.Map, shape: nested})
		} else if use.Key == from.value {
			t.escapes = true
		}
	case *ssa.IndexAddr:
		if from.shape == listed && mayBe(use.Index, from.index) {
			t.loaded(use, carrier{})
		}
	case *ssa.UnOp:
		if use.Op == token.MUL && from.shape == nested {
			t.follow(from.in(use))
		}
	case *ssa.TypeAssert:
		t.tests = append(t.tests, use.AssertedType)
	case *ssa.BinOp:
		t.escapes = t.escapes || !ssautil.IsNil(use.X) && !ssautil.IsNil(use.Y)
	case *ssa.Return:
		t.returned(from, use)
	case *ssa.FieldAddr:
	case ssa.CallInstruction:
		t.passed(from, use)
	default:
		t.escapes = true
	}
}

func (t *tracker) returned(from carrier, exit *ssa.Return) {
	t.escapes = t.escapes || !t.followsResults || t.program.UsedAsValue(exit.Parent())
	if !t.followsResults {
		return
	}
	for _, call := range t.program.Callers(exit.Parent()) {
		if call.Value() == nil {
			continue
		}
		if len(exit.Results) == 1 {
			t.follow(from.in(call.Value()))
		}
		for _, use := range ssautil.Referrers(call.Value()) {
			if result, ok := use.(*ssa.Extract); ok && exit.Results[result.Index] == from.value {
				t.follow(from.in(result))
			}
		}
	}
}

func mayBe(index ssa.Value, wanted int) bool {
	known, ok := index.(*ssa.Const)
	return !ok || known.Int64() == int64(wanted)
}

func (t *tracker) loaded(address ssa.Value, as carrier) {
	for _, use := range ssautil.Referrers(address) {
		if load, ok := use.(*ssa.UnOp); ok {
			t.follow(as.in(load))
		}
	}
}

func (t *tracker) stored(from carrier, store *ssa.Store) {
	switch address := store.Addr.(type) {
	case *ssa.Alloc:
		t.storedInVariable(from, address)
	case *ssa.IndexAddr:
		t.storedInList(from, address)
	case *ssa.FieldAddr:
		t.storedInField(from, address)
	default:
		t.escapes = true
	}
}

// storedInVariable follows a variable that closures share, unless it is ever given another value.
func (t *tracker) storedInVariable(from carrier, variable *ssa.Alloc) {
	var loads []ssa.Value
	stores := 0
	for _, use := range ssautil.Uses(variable) {
		switch use := use.(type) {
		case *ssa.UnOp:
			loads = append(loads, use)
		case *ssa.Store:
			stores++
		}
	}
	if stores > 1 {
		t.escapes = true
		return
	}
	for _, load := range loads {
		t.follow(from.in(load))
	}
}

func (t *tracker) storedInList(from carrier, address *ssa.IndexAddr) {
	list := carrier{value: address.X, shape: from.shape.inside(listed), index: -1}
	if known, ok := address.Index.(*ssa.Const); ok {
		list.index = int(known.Int64())
	}
	if _, isArray := address.X.(*ssa.Alloc); !isArray {
		t.follow(list)
		return
	}
	for _, use := range ssautil.Referrers(address.X) {
		if slice, ok := use.(*ssa.Slice); ok && slice.Low == nil {
			t.follow(list.in(slice))
		}
	}
}

func (t *tracker) storedInField(from carrier, address *ssa.FieldAddr) {
	if owner, isLocal := address.X.(*ssa.Alloc); isLocal && isEncoded(address) {
		t.follow(carrier{value: owner, shape: nested})
	}
	field := ssautil.FieldOf(address)
	if from.shape == itself && ssautil.IsEmptyInterface(field.Type()) && field.Pkg() != nil && t.mayDecode(field.Pkg().Path()) {
		t.join(t.flowOfField(flow.FieldKey(address.X.Type(), address.Field)), nil)
	} else {
		t.escapes = t.escapes || from.shape == itself
	}
}

// flowOfField follows a field that is only ever read as a decoder's target. Any other may hold different things for different readers.
func (a *Analysis) flowOfField(key flow.Key) *flowSummary {
	if known, ok := a.fieldFlows[key]; ok {
		return known
	}
	a.fieldFlows[key] = &flowSummary{escapes: true}
	tracker := a.newTracker()
	for _, load := range a.program.FieldLoads(key) {
		tracker.follow(carrier{value: load})
	}
	if tracker.onlyDecodes() {
		a.fieldFlows[key] = tracker.flowSummary
	}
	return a.fieldFlows[key]
}

func (j *flowSummary) onlyDecodes() bool {
	for _, handoff := range j.handoffs {
		if handoff.sink.decoder == nil {
			return false
		}
	}
	return len(j.handoffs) > 0 && !j.escapes
}
