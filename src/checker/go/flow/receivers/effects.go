package receivers

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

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
	// NeedsPointer is set for a pointer method that compares its receiver, has a lock in it, or would call itself through a printer.
	NeedsPointer bool `json:"needsPointer"`
}

func (a *Analysis) ReceiverEffects(at wire.Span) *ReceiverEffects {
	method := a.program.BodyOf(a.declaredAt(at))
	if method == nil {
		return nil
	}
	var effects ReceiverEffects
	var accesses, changes []access
	if receiver := method.Params[0]; isPointer(receiver.Type()) {
		accesses = a.accessesThrough(receiver)
		changes = ofKind(accesses, writes, works, locks)
		effects.NeedsPointer = len(ofKind(accesses, compares)) > 0 || holdsLock(receiver.Type().Underlying().(*types.Pointer).Elem()) || a.handsOnCopy(method)
	} else {
		accesses = a.receiverAccesses(method)
		effects.IsBuilder = returnsChangedCopy(method, accesses)
		liveness := newLiveness(method, accesses, fillsOfNewMaps(accesses))
		for index, access := range accesses {
			if access.kind.isWrite() && !liveness.isLost(index) {
				changes = append(changes, access)
			}
		}
	}
	effects.Changes = a.describeWrites(method, changes)
	for _, access := range accesses {
		if access.kind == escapes || access.kind == returns || access.when == anyTime && access.kind.isRead() && outlivesCall(access.at) {
			effects.Leaks = append(effects.Leaks, a.accessSpan(access))
		}
	}
	return &effects
}

func outlivesCall(instruction ssa.Instruction) bool {
	closure, ok := instruction.(*ssa.MakeClosure)
	return !ok || slices.ContainsFunc(usesOf(closure), func(use ssa.Instruction) bool {
		_, isCall := use.(*ssa.Call)
		return !isCall
	})
}

// holdsLock tells whether a value must not be copied, by the sign that go vet goes by.
func holdsLock(t types.Type) bool {
	switch underlying := t.Underlying().(type) {
	case *types.Array:
		return holdsLock(underlying.Elem())
	case *types.Struct:
		if methodOf(types.NewPointer(t), "Lock") != nil && methodOf(t, "Lock") == nil {
			return true
		}
		for field := range underlying.Fields() {
			if holdsLock(field.Type()) {
				return true
			}
		}
	}
	return false
}
