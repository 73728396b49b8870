package nilness

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	sym "typemend/checker/flow/nilness/symbolic"
	"typemend/checker/flow/ssautil"
)

// isGuardedByReceive reports whether the conversion waits for a channel of the same struct that is only closed or
// sent on once the field is set:
//
//	case <-l.stalled:
//		return l.stall
func (s *search) isGuardedByReceive(pointer *field) bool {
	return slices.ContainsFunc(s.receivedBefore(s.conversion), func(received ssa.Value) bool {
		address := fieldRead(received)
		if address == nil {
			return false
		}
		channel := s.field(address.X.Type(), address.Field)
		return channel.Owner == pointer.Owner && s.signals.Get([2]*field{channel, pointer}, func() bool { return s.signalsSet(channel, pointer) })
	})
}

func fieldRead(value ssa.Value) *ssa.FieldAddr {
	if load := ssautil.AsLoad(value); load != nil {
		address, _ := load.X.(*ssa.FieldAddr)
		return address
	}
	return nil
}

// receivedBefore gives the channels that have been received from on every way to an instruction.
func (a *Analysis) receivedBefore(at ssa.Instruction) (channels []ssa.Value) {
	for _, receive := range ssautil.Instructions[*ssa.UnOp](at.Parent()) {
		if receive.Op == token.ARROW && ssautil.Dominates(receive, at) {
			channels = append(channels, receive.X)
		}
	}
	for condition := range a.guards.Conditions(at) {
		test, ok := condition.Value.(*ssa.BinOp)
		if !ok || !condition.Holds {
			continue
		}
		if index, ok := test.X.(*ssa.Extract); ok && index.Index == 0 && ssautil.Is[*ssa.Select](index.Tuple) {
			if chosen := index.Tuple.(*ssa.Select).States[test.Y.(*ssa.Const).Int64()]; chosen.Dir == types.RecvOnly {
				channels = append(channels, chosen.Chan)
			}
		}
	}
	return channels
}

// signalsSet reports whether a field is set wherever the channel beside it is closed or sent on.
func (s *search) signalsSet(channel, pointer *field) bool {
	isSignalled := false
	for _, read := range s.readsOf(channel) {
		address := fieldRead(read)
		if address == nil || ssautil.IsTestCode(read.Parent()) {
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
