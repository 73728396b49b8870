package nilness

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	sym "typemend/checker/flow/nilness/symbolic"
	"typemend/checker/flow/ssautil"
)

// awaitsSubject reports whether the way leads through a receive from a channel of the same struct that is only closed
// or sent on once the subject is set:
//
//	case <-l.stalled:
//		return l.stall
func (s *search) awaitsSubject(instr ssa.Instruction, st state) bool {
	pointer, isField := placeOf(st.subject).(*field)
	if !isField || st.boxed || s.isProbe || s.conversion == nil {
		return false
	}
	isSignal := func(received ssa.Value) bool {
		address := s.fieldGiving(received)
		if address == nil {
			return false
		}
		channel := s.field(address.X.Type(), address.Field)
		return channel.Owner == pointer.Owner && s.signals.Get([2]*field{channel, pointer}, func() bool { return s.signalsSet(channel, pointer) })
	}
	switch instr := instr.(type) {
	case *ssa.UnOp:
		return instr.Op == token.ARROW && isSignal(instr.X)
	case *ssa.Select:
		mayChoose := func(index int) bool { return st.facts.Admit(resultTerm(instr, 0), int64(index)) }
		for i, option := range instr.States {
			if mayChoose(i) && (option.Dir != types.RecvOnly || !isSignal(option.Chan)) {
				return false
			}
		}
		return instr.Blocking || !mayChoose(-1)
	}
	return false
}

// fieldGiving gives the field that a value is read from, directly or by a getter, or nil.
func (a *Analysis) fieldGiving(value ssa.Value) *ssa.FieldAddr {
	if call, ok := value.(*ssa.Call); ok {
		if getter := a.ownBody(call.Call.StaticCallee()); getter != nil && len(ssautil.Instructions[*ssa.Return](getter)) == 1 {
			value = returnedValue(ssautil.Instructions[*ssa.Return](getter)[0].Results[0])
		}
	}
	if narrowed, ok := value.(*ssa.ChangeType); ok {
		value = narrowed.X
	}
	return fieldRead(value)
}

func fieldRead(value ssa.Value) *ssa.FieldAddr {
	if load := ssautil.AsLoad(value); load != nil {
		address, _ := load.X.(*ssa.FieldAddr)
		return address
	}
	return nil
}

// signalsSet reports whether a field is set wherever the channel beside it is closed or sent on.
func (s *search) signalsSet(channel, pointer *field) bool {
	isSignalled := false
	for _, read := range s.readsOf(channel) {
		address := fieldRead(read)
		if address == nil || !s.speaksOf(read.Parent(), channel) {
			continue
		}
		for _, signal := range signalsOn(read) {
			isSignalled = true
			f := s.newFrame(read.Parent())
			subject := sym.New(sym.Term{Kind: sym.Field, X: sym.Load(f.path(address.X)), Name: pointer})
			if s.probe(pointer).nilAt(f, signal, subject) {
				return false
			}
		}
	}
	return isSignalled
}

// signalsOn gives the points at which a channel is closed or sent on. A deferred close happens at each return.
func signalsOn(channel ssa.Value) (points []ssa.Instruction) {
	for _, use := range ssautil.Referrers(channel) {
		switch use := use.(type) {
		case *ssa.Send:
			points = append(points, use)
		case *ssa.Select:
			if slices.ContainsFunc(use.States, func(c *ssa.SelectState) bool { return c.Chan == channel && c.Dir == types.SendOnly }) {
				points = append(points, use)
			}
		case ssa.CallInstruction:
			if ssautil.BuiltinName(use.Common()) == "close" {
				points = append(points, timesOf(use)...)
			}
		}
	}
	return points
}

// timesOf gives the points at which a call runs.
func timesOf(call ssa.Instruction) (points []ssa.Instruction) {
	if !ssautil.Is[*ssa.Defer](call) {
		return []ssa.Instruction{call}
	}
	for _, end := range ssautil.Instructions[*ssa.RunDefers](call.Parent()) {
		if ssautil.Precedes(call, end) {
			points = append(points, end)
		}
	}
	return points
}
