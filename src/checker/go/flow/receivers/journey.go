package receivers

import (
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow"
	"typemend/checker/flow/guard"
)

// A journey is where a value in an interface goes.
type journey struct {
	handoffs []handoff
	// tests are the types that it is asserted to on the way.
	tests []types.Type
	// reflected is set when code on the way inspects it, and so may treat it in any manner.
	reflected bool
	// strays is set when it also goes where it is not followed.
	strays bool
}

// A carrier is an SSA value that is the travelling value, or holds it.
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

func (c carrier) in(value ssa.Value) carrier {
	return carrier{value: value, shape: c.shape, index: c.index}
}

func (a *Analysis) journeyOf(value ssa.Value) *journey {
	traveller := a.newTraveller()
	traveller.follow(carrier{value: value})
	return traveller.journey
}

// journeyFrom follows a parameter once for all callers. A cycle of calls adds nothing new.
func (a *Analysis) journeyFrom(start carrier) *journey {
	if known, ok := a.journeys[start]; ok {
		return known
	}
	a.journeys[start] = &journey{}
	traveller := a.newTraveller()
	traveller.follow(start)
	a.journeys[start] = traveller.journey
	return traveller.journey
}

type traveller struct {
	*Analysis
	*journey
	seen map[carrier]bool
	// followsResults is for a value that starts in its function. A parameter goes back only to the call that gave it.
	followsResults bool
}

func (a *Analysis) newTraveller() *traveller {
	return &traveller{Analysis: a, journey: &journey{}, seen: map[carrier]bool{}}
}

func (t *traveller) follow(from carrier) {
	if t.seen[from] {
		return
	}
	t.seen[from] = true
	for _, use := range usesOf(from.value) {
		t.step(from, use)
	}
}

func (t *traveller) step(from carrier, use ssa.Instruction) {
	switch use := use.(type) {
	case *ssa.Phi, *ssa.ChangeInterface, *ssa.ChangeType:
		t.follow(from.in(use.(ssa.Value)))
	case *ssa.MakeInterface:
		t.follow(carrier{value: use, shape: choose(from.shape == itself, itself, nested)})
	case *ssa.Store:
		if use.Val == from.value {
			t.stored(from, use)
		}
	case *ssa.MapUpdate:
		if use.Value == from.value {
			t.follow(carrier{value: use.Map, shape: nested})
		} else if use.Key == from.value {
			t.strays = true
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
		t.strays = t.strays || !guard.IsNil(use.X) && !guard.IsNil(use.Y)
	case *ssa.Return:
		t.returned(from, use)
	case *ssa.FieldAddr:
	case ssa.CallInstruction:
		t.passed(from, use)
	default:
		t.strays = true
	}
}

func (t *traveller) returned(from carrier, exit *ssa.Return) {
	t.strays = t.strays || !t.followsResults || t.program.UsedAsValue(exit.Parent())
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
		for _, use := range usesOf(call.Value()) {
			if result, ok := use.(*ssa.Extract); ok && exit.Results[result.Index] == from.value {
				t.follow(from.in(result))
			}
		}
	}
}

func mayBe(index ssa.Value, wanted int) bool {
	constant, ok := index.(*ssa.Const)
	return !ok || constant.Int64() == int64(wanted)
}

func (t *traveller) loaded(address ssa.Value, as carrier) {
	for _, use := range usesOf(address) {
		if load, ok := use.(*ssa.UnOp); ok {
			t.follow(as.in(load))
		}
	}
}

func (t *traveller) stored(from carrier, store *ssa.Store) {
	switch address := store.Addr.(type) {
	case *ssa.Alloc:
		t.storedInVariable(from, address)
	case *ssa.IndexAddr:
		t.storedInList(from, address)
	case *ssa.FieldAddr:
		t.storedInField(from, address)
	default:
		t.strays = true
	}
}

// storedInVariable follows a variable that closures share, unless it is ever given another value.
func (t *traveller) storedInVariable(from carrier, variable *ssa.Alloc) {
	var loads []ssa.Value
	stores := 0
	for _, use := range guard.Uses(variable) {
		switch use := use.(type) {
		case *ssa.UnOp:
			loads = append(loads, use)
		case *ssa.Store:
			stores++
		}
	}
	if stores > 1 {
		t.strays = true
		return
	}
	for _, load := range loads {
		t.follow(from.in(load))
	}
}

func (t *traveller) storedInList(from carrier, address *ssa.IndexAddr) {
	list := carrier{value: address.X, shape: choose(from.shape == itself, listed, nested), index: -1}
	if constant, ok := address.Index.(*ssa.Const); ok {
		list.index = int(constant.Int64())
	}
	if _, isArray := address.X.(*ssa.Alloc); !isArray {
		t.follow(list)
		return
	}
	for _, use := range usesOf(address.X) {
		if slice, ok := use.(*ssa.Slice); ok && slice.Low == nil {
			t.follow(list.in(slice))
		}
	}
}

func (t *traveller) storedInField(from carrier, address *ssa.FieldAddr) {
	if owner, isLocal := address.X.(*ssa.Alloc); isLocal && isEncoded(address.X.Type(), address.Field) {
		t.follow(carrier{value: owner, shape: nested})
	}
	field := fieldOf(address.X.Type(), address.Field)
	if from.shape == itself && isAny(field.Type()) && field.Pkg() != nil && t.mayDecode(field.Pkg()) {
		t.join(t.journeyOfField(flow.FieldKey(address.X.Type(), address.Field)), nil)
	} else {
		t.strays = t.strays || from.shape == itself
	}
}

// journeyOfField follows a field that is only ever read as a decoder's target. Any other may hold different things for different readers.
func (a *Analysis) journeyOfField(key flow.Key) *journey {
	if known, ok := a.fieldJourneys[key]; ok {
		return known
	}
	a.fieldJourneys[key] = &journey{strays: true}
	traveller := a.newTraveller()
	for _, load := range a.program.FieldLoads(key) {
		traveller.follow(carrier{value: load})
	}
	if traveller.onlyDecodes() {
		a.fieldJourneys[key] = traveller.journey
	}
	return a.fieldJourneys[key]
}

func (j *journey) onlyDecodes() bool {
	for _, handoff := range j.handoffs {
		if handoff.sink.decoder == nil {
			return false
		}
	}
	return len(j.handoffs) > 0 && !j.strays
}
