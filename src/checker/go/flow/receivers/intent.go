package receivers

import (
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow/ssautil"
)

// isLost tells whether an access is a write that was meant to outlive the function, and that nothing reads.
func (l *liveness) isLost(index int) bool {
	write := l.accesses[index]
	// A call is made for the copy's sake if any one of its writes is read.
	isNeeded := func(sibling int) bool { return l.needed[sibling] && l.accesses[sibling].kind.isWrite() }
	return write.kind == writes && !slices.ContainsFunc(l.byInstruction[write.at], isNeeded) && !l.endsWork(write) && !l.looksAhead(write)
}

// endsWork tells whether the function uses the part as a variable of its own, like a cursor or an indent.
// Its last step is then idle, not lost.
func (l *liveness) endsWork(write access) bool {
	for index, earlier := range l.accesses {
		worked := earlier.kind == works || earlier.kind == writes && l.needed[index] && l.isRead(write.path)
		if !worked || !earlier.path.overlaps(write.path) || l.preparesNextCall(earlier, write) {
			continue
		}
		if earlier.at == write.at || l.order.mayPrecede(earlier, write) {
			return true
		}
	}
	return false
}

// isRead tells a part that is in use from one that was only reset together with its neighbours.
func (l *liveness) isRead(part path) bool {
	for index, access := range l.accesses {
		if l.needed[index] && !access.kind.isWrite() && access.path.overlaps(part) {
			return true
		}
	}
	return false
}

// preparesNextCall recognises clearing what was gathered, and advancing what was only given a default.
func (l *liveness) preparesNextCall(earlier, write access) bool {
	if earlier.value == nil {
		return false
	}
	isDefault := !earlier.at.Block().Dominates(write.at.Block()) && !l.advances(earlier)
	return clears(write) && !clears(earlier) || isDefault && l.advances(write)
}

// advances tells whether a write is computed from the old value in one step, as in n++, xs = xs[1:] or an append.
func (l *liveness) advances(write access) bool {
	step, ok := write.value.(ssa.Instruction)
	return ok && slices.ContainsFunc(l.accesses, func(read access) bool {
		return read.kind == reads && read.path == write.path && read.value != nil &&
			slices.ContainsFunc(step.Operands(nil), func(operand *ssa.Value) bool { return *operand == read.value })
	})
}

func clears(write access) bool {
	if slice, ok := write.value.(*ssa.Slice); ok {
		_, constant := slice.High.(*ssa.Const)
		return constant && slice.Low == nil
	}
	_, constant := write.value.(*ssa.Const)
	return constant
}

// looksAhead tells whether a call advances a copy for the sake of its result, as Peek does when it calls next.
// A method that only forwards to its namesake is not doing that.
func (l *liveness) looksAhead(write access) bool {
	call, ok := write.at.(*ssa.Call)
	if !ok || write.callee == nil || len(ssautil.Referrers(call)) == 0 || givesStatus(call) || strings.EqualFold(ssautil.DeclaredName(l.fn), ssautil.DeclaredName(write.callee)) {
		return false
	}
	siblings := l.byInstruction[call]
	return slices.ContainsFunc(siblings, func(read int) bool {
		return l.accesses[read].kind == reads && slices.ContainsFunc(siblings, func(written int) bool {
			return l.accesses[written].kind.isWrite() && l.accesses[written].path.overlaps(l.accesses[read].path)
		})
	})
}

// givesStatus tells whether a call's results only say how it went: an error, or a count and an error.
func givesStatus(call *ssa.Call) bool {
	results := call.Call.Signature().Results()
	switch results.Len() {
	case 1:
		return ssautil.IsError(results.At(0).Type())
	case 2:
		name := ssautil.DeclaredName(call.Parent())
		return ssautil.IsError(results.At(1).Type()) && (strings.HasPrefix(name, "Write") || name == "Read")
	}
	return false
}

// isSideEffect tells whether a write comes with a call that is made for something else: for its result, for what it
// does elsewhere, or for work in which the callee itself reads what it writes.
func (l *liveness) isSideEffect(write access) bool {
	if write.callee == nil || write.callee.Parent() != nil {
		return false
	}
	if call, ok := write.at.(*ssa.Call); ok && len(ssautil.Referrers(call)) > 0 && (ssautil.IsTestCode(l.fn) || !ssautil.IsError(call.Type())) {
		return true
	}
	return write.comesWithOtherWork() ||
		slices.ContainsFunc(l.byInstruction[write.at], func(sibling int) bool { return l.accesses[sibling].kind == works })
}

// comesWithOtherWork tells whether a write is made by a callee whose body has other effects too.
func (write access) comesWithOtherWork() bool {
	return write.callee != nil && write.callee.Parent() == nil && write.origin != nil && !write.contained
}

// forgetsHandle recognises the last step of a Close or Release, which has done its job by then:
//
//	func (b *Buf) Release() { b.pool.put(b.index); b.pool = nil }
func (write access) forgetsHandle() bool { return write.zeroes && write.comesWithOtherWork() }

// isWorkedOn tells whether the function reads any change that it makes to the variable.
func (l *liveness) isWorkedOn() bool {
	for index, access := range l.accesses {
		if access.kind == works || access.kind.isWrite() && l.needed[index] {
			return true
		}
	}
	return false
}

// isReadAfter tells whether the function needs any part of the variable after a write.
func (l *liveness) isReadAfter(write access) bool {
	for index, access := range l.accesses {
		if l.needed[index] && access.kind.isRead() && l.order.mayPrecede(write, access) {
			return true
		}
	}
	return false
}
