package receivers

import (
	"slices"

	"golang.org/x/tools/go/ssa"
)

// isLost tells whether an access is a write that was meant to outlive the function, and that nothing reads.
func (s *study) isLost(index int) bool {
	write := s.accesses[index]
	// A call is made for the copy's sake if any one of its writes is read.
	isNeeded := func(sibling int) bool { return s.needed[sibling] && s.accesses[sibling].kind.isWrite() }
	return write.kind == writes && !slices.ContainsFunc(s.byInstruction[write.at], isNeeded) && !s.endsWork(write) && !s.looksAhead(write)
}

// endsWork tells whether the function uses the part as a variable of its own, like a cursor or an indent.
// Its last step is then idle, not lost.
func (s *study) endsWork(write access) bool {
	for index, earlier := range s.accesses {
		worked := earlier.kind == works || earlier.kind == writes && s.needed[index] && s.isRead(write.path)
		if !worked || !earlier.path.overlaps(write.path) || s.preparesNextCall(earlier, write) {
			continue
		}
		if earlier.at == write.at || s.order.mayPrecede(earlier, write) {
			return true
		}
	}
	return false
}

// isRead tells a part that is in use from one that was only reset together with its neighbours.
func (s *study) isRead(part path) bool {
	for index, access := range s.accesses {
		if s.needed[index] && !access.kind.isWrite() && access.path.overlaps(part) {
			return true
		}
	}
	return false
}

// preparesNextCall recognises clearing what was gathered, and advancing what was only given a default.
func (s *study) preparesNextCall(earlier, write access) bool {
	if earlier.value == nil {
		return false
	}
	isDefault := !earlier.at.Block().Dominates(write.at.Block()) && !s.advances(earlier)
	return clears(write) && !clears(earlier) || isDefault && s.advances(write)
}

// advances tells whether a write is computed from the old value in one step, as in n++, xs = xs[1:] or an append.
func (s *study) advances(write access) bool {
	step, ok := write.value.(ssa.Instruction)
	return ok && slices.ContainsFunc(s.accesses, func(read access) bool {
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
func (s *study) looksAhead(write access) bool {
	call, ok := write.at.(*ssa.Call)
	if !ok || write.callee == nil || len(usesOf(call)) == 0 || givesStatus(call) || areNamesakes(s.fn, write.callee) {
		return false
	}
	siblings := s.byInstruction[call]
	return slices.ContainsFunc(siblings, func(read int) bool {
		return s.accesses[read].kind == reads && slices.ContainsFunc(siblings, func(written int) bool {
			return s.accesses[written].kind.isWrite() && s.accesses[written].path.overlaps(s.accesses[read].path)
		})
	})
}
