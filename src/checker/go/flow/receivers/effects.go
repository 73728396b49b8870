package receivers

import (
	"slices"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow/ssautil"
	"typemend/checker/model"
	"typemend/checker/wire"
)

// ReceiverEffects is what a method does with its receiver that would mean something else under the other kind of receiver.
type ReceiverEffects struct {
	// Changes are the writes of a pointer method, or those writes of a value method that it reads itself.
	Changes []Write `json:"changes"`
	// Leaks are where the receiver's address goes out of sight, or to code that may run after the call.
	Leaks []wire.Span `json:"leaks"`
	// IsBuilder is set for a value method that returns its changed copy.
	IsBuilder bool `json:"isBuilder"`
	// NeedsPointer is set for a pointer method that compares its receiver, must not copy it, or would call itself through a printer.
	NeedsPointer bool `json:"needsPointer"`
	// MayTakeNil is set for a pointer method that can return without going through its receiver.
	MayTakeNil bool `json:"mayTakeNil"`
}

func (a *Analysis) ReceiverEffects(at wire.Span) *ReceiverEffects {
	method := a.program.BodyOf(a.declaredAt(at))
	if method == nil {
		return nil
	}
	var effects ReceiverEffects
	var accesses, changes []access
	v := parameterVariable(method.Params[0])
	if receiver := method.Params[0]; ssautil.IsPointer(receiver.Type()) {
		accesses = a.accessesThrough(receiver)
		changes = ofKind(accesses, writes, works, locks)
		effects.NeedsPointer = len(ofKind(accesses, compares)) > 0 || model.Uncopyable(ssautil.Pointee(receiver.Type())) != nil || a.sinks.HandsOnCopy(method)
		effects.MayTakeNil = !ssautil.AlwaysDereferences(receiver)
	} else {
		accesses = a.accessesOf(v)
		effects.IsBuilder = returnsChangedCopy(v, accesses)
		liveness := newLiveness(v, accesses, fillsOfNewMaps(accesses))
		for index, access := range accesses {
			if access.kind.isWrite() && !liveness.isLost(index) {
				changes = append(changes, access)
			}
		}
	}
	effects.Changes = a.describeWrites(v, changes)
	for _, access := range accesses {
		if access.kind == escapes || access.kind == returns || access.when == anyTime && access.kind.isRead() && outlivesCall(access.at) {
			effects.Leaks = append(effects.Leaks, a.accessSpan(access))
		}
	}
	return &effects
}

func outlivesCall(instruction ssa.Instruction) bool {
	closure, ok := instruction.(*ssa.MakeClosure)
	return !ok || slices.ContainsFunc(ssautil.Referrers(closure), func(use ssa.Instruction) bool {
		_, isCall := use.(*ssa.Call)
		return !isCall
	})
}
