package receivers

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow/describe"
	"typemend/checker/flow/ssautil"
	"typemend/checker/wire"
)

// A Loss is a method whose changes to its receiver variable die with the call.
type Loss struct {
	Method describe.Method `json:"method"`
	Writes []Write         `json:"writes"`
}

type Write struct {
	// At is the target of an assignment, or a call.
	At wire.Span `json:"at"`
	// Part is what is written, as the function would spell it.
	Part  string `json:"part"`
	Locks bool   `json:"locks"`
	// IsCache is set if the method reads the new value, but only ever finds the field empty.
	IsCache bool `json:"isCache"`
	// Callee is the function that writes for the method, and Origin the statement with which it does.
	Callee string     `json:"callee,omitempty"`
	Origin *wire.Span `json:"origin"`
}

// LostWrites finds the value receivers that are locked, or written and never read.
func (a *Analysis) LostWrites() []Loss {
	return a.losses(func(receiver variable) []access {
		if ssautil.IsPointer(receiver.object.Type()) || receiver.isOnlyRead() {
			return nil
		}
		accesses := a.accessesOf(receiver)
		lost := ofKind(accesses, locks)
		if len(ofKind(accesses, writes)) == 0 || returnsChangedCopy(receiver, accesses) {
			return lost
		}
		liveness := newLiveness(receiver, accesses, fillsOfNewMaps(accesses))
		for index, access := range accesses {
			if liveness.isLost(index) && !access.forgetsHandle() {
				lost = append(lost, access)
			} else if a.isLostCache(liveness, access) {
				access.isCache = true
				lost = append(lost, access)
			}
		}
		return lost
	})
}

// Reassignments finds the pointer receivers that are pointed elsewhere and never read.
func (a *Analysis) Reassignments() []Loss {
	return a.losses(func(receiver variable) []access {
		if !ssautil.IsPointer(receiver.object.Type()) || len(assignedPositions(receiver.fn.Syntax(), receiver.object.Name())) == 0 {
			return nil
		}
		accesses, order := a.accessesOf(receiver), newOrder(receiver)
		assignments := ofKind(accesses, writes)
		// One assignment that is read makes the receiver a cursor, whose last step is idle.
		for _, other := range accesses {
			isAfter := func(write access) bool { return order.mayPrecede(write, other) }
			if other.kind == escapes || other.kind == works || other.kind.isRead() && slices.ContainsFunc(assignments, isAfter) {
				return nil
			}
		}
		return assignments
	})
}

func (a *Analysis) losses(lostIn func(receiver variable) []access) []Loss {
	var losses []Loss
	a.program.Each(a.program.Roots(), func(fn *ssa.Function) {
		if !isMethod(fn) {
			return
		}
		receiver := parameterVariable(fn.Params[0])
		if lost := lostIn(receiver); len(lost) > 0 {
			losses = append(losses, Loss{Method: a.describe.Method(fn.Object().(*types.Func)), Writes: a.describeWrites(receiver, lost)})
		}
	})
	return losses
}

func ofKind(accesses []access, kinds ...effectKind) []access {
	return slices.DeleteFunc(slices.Clone(accesses), func(access access) bool { return !slices.Contains(kinds, access.kind) })
}

// returnsChangedCopy recognises a builder. What it writes on its failure paths is dropped on purpose.
func returnsChangedCopy(v variable, accesses []access) bool {
	order, changes := newOrder(v), ofKind(accesses, writes, works)
	return slices.ContainsFunc(ofKind(accesses, reads), func(read access) bool {
		return read.path == whole && read.value != nil && isReturned(read.value) &&
			slices.ContainsFunc(changes, func(write access) bool { return order.mayPrecede(write, read) })
	})
}

func isReturned(value ssa.Value) bool {
	return slices.ContainsFunc(ssautil.Referrers(value), func(use ssa.Instruction) bool {
		if wrapper, ok := use.(*ssa.MakeInterface); ok {
			return isReturned(wrapper)
		}
		_, isReturn := use.(*ssa.Return)
		return isReturn
	})
}

// fillsOfNewMaps lists the updates of a map that the method may just have made. Nobody else has that map.
func fillsOfNewMaps(accesses []access) []access {
	var fills []access
	for _, write := range ofKind(accesses, writes) {
		if _, isNew := write.value.(*ssa.MakeMap); !isNew || write.at != ssautil.OnlyUse(write.value) && !isInRegister(write) {
			continue
		}
		for _, read := range ofKind(accesses, reads) {
			if read.path != write.path || read.value == nil {
				continue
			}
			for _, use := range ssautil.Referrers(read.value) {
				if update, ok := use.(*ssa.MapUpdate); ok && update.Map == read.value {
					fills = append(fills, access{effect: effect{kind: fillsMap, path: read.path}, at: update})
				}
			}
		}
	}
	return fills
}

func isInRegister(access access) bool {
	_, ok := access.at.(*ssa.DebugRef)
	return ok
}

func (a *Analysis) describeWrites(v variable, accesses []access) []Write {
	var described []Write
	for _, access := range accesses {
		write := Write{At: a.accessSpan(access), Part: v.object.Name() + string(access.path), Locks: access.kind == locks, IsCache: access.isCache}
		switch {
		case access.callee != nil && access.callee.Parent() != nil && access.origin != nil:
			write.At = *access.origin
		case access.callee != nil:
			write.Callee = ssautil.DeclaredName(access.callee)
			write.Origin = access.origin
			// Another package's fields mean nothing to the reader.
			if ssautil.PackagePath(access.callee) != ssautil.PackagePath(v.fn) {
				write.Part = v.object.Name() + string(access.given)
			}
		}
		described = append(described, write)
	}
	slices.SortStableFunc(described, func(a, b Write) int { return a.At.Start - b.At.Start })
	return slices.CompactFunc(described, func(a, b Write) bool { return a.At == b.At })
}
