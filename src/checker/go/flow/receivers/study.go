package receivers

import (
	"go/token"
	"slices"

	"golang.org/x/tools/go/ssa"
)

// A study finds the accesses to a variable that a function needs, if the variable dies when the function returns.
// It starts from what the function does to the world, and follows operands, branches and the variable backwards.
// So a read that only feeds or guards an unneeded write is itself unneeded.
type study struct {
	fn       *ssa.Function
	accesses []access
	needed   []bool
	// contained is set when the function's only effects are on the variable.
	contained bool

	byInstruction map[ssa.Instruction][]int
	live          map[ssa.Instruction]bool
	liveBlocks    map[*ssa.BasicBlock]bool
	localStores   map[*ssa.Alloc][]*ssa.Store
	order         *order
}

// newStudy treats the instructions in private as writes to the variable: they change memory that only it leads to.
func newStudy(fn *ssa.Function, accesses []access, private []access) *study {
	all := slices.Concat(accesses, private)
	s := &study{
		fn:            fn,
		accesses:      all,
		needed:        make([]bool, len(all)),
		contained:     true,
		byInstruction: map[ssa.Instruction][]int{},
		live:          map[ssa.Instruction]bool{},
		liveBlocks:    map[*ssa.BasicBlock]bool{},
		localStores:   map[*ssa.Alloc][]*ssa.Store{},
		order:         newOrder(fn),
	}
	for index, access := range all {
		at := access.at
		// A variable in a register is read by whatever uses the value that it holds.
		if _, ok := at.(*ssa.DebugRef); ok && access.kind == reads {
			at, _ = access.value.(ssa.Instruction)
		}
		s.byInstruction[at] = append(s.byInstruction[at], index)
	}
	s.markEffects()
	for s.markBranches() {
	}
	return s
}

func (s *study) markEffects() {
	var roots []ssa.Instruction
	for instruction := range instructions(s.fn) {
		if store, ok := instruction.(*ssa.Store); ok && !s.writesVariable(store) {
			if local, ok := baseOf(store.Addr).(*ssa.Alloc); ok {
				s.localStores[local] = append(s.localStores[local], store)
				continue
			}
		}
		if _, isReturn := instruction.(*ssa.Return); isReturn {
			roots = append(roots, instruction)
		} else if s.hasOtherEffect(instruction) {
			roots = append(roots, instruction)
			s.contained = false
		}
	}
	for _, root := range roots {
		s.mark(root)
	}
	for _, index := range s.byInstruction[nil] {
		s.need(index)
	}
	for index, access := range s.accesses {
		if access.kind == escapes {
			s.need(index)
		}
	}
}

func (s *study) writesVariable(instruction ssa.Instruction) bool {
	return slices.ContainsFunc(s.byInstruction[instruction], func(index int) bool { return s.accesses[index].kind.isWrite() })
}

func (s *study) hasOtherEffect(instruction ssa.Instruction) bool {
	switch instruction := instruction.(type) {
	case *ssa.Store, *ssa.MapUpdate:
		return !s.writesVariable(instruction)
	case ssa.CallInstruction:
		contained := func(index int) bool { return s.accesses[index].contained }
		return !isPure(instruction.Common()) && !slices.ContainsFunc(s.byInstruction[instruction], contained)
	case *ssa.UnOp:
		return instruction.Op == token.ARROW
	case *ssa.Send, *ssa.Select, *ssa.Panic:
		return true
	}
	return false
}

func (s *study) mark(instruction ssa.Instruction) {
	if s.live[instruction] {
		return
	}
	s.live[instruction] = true
	s.liveBlocks[instruction.Block()] = true
	for _, operand := range instruction.Operands(nil) {
		if source, ok := (*operand).(ssa.Instruction); ok && source.Block() != nil {
			s.mark(source)
		}
	}
	switch instruction := instruction.(type) {
	case *ssa.Phi:
		for _, predecessor := range instruction.Block().Preds {
			s.mark(last(predecessor))
		}
	case *ssa.Alloc:
		for _, store := range s.localStores[instruction] {
			s.mark(store)
		}
	}
	for _, index := range s.byInstruction[instruction] {
		if s.accesses[index].kind == reads {
			s.need(index)
		}
	}
}

func (s *study) need(index int) {
	if s.needed[index] {
		return
	}
	s.needed[index] = true
	access := s.accesses[index]
	if access.kind.isWrite() {
		s.mark(access.at)
		for _, sibling := range s.byInstruction[access.at] {
			if s.accesses[sibling].kind == feeds {
				s.need(sibling)
			}
		}
		return
	}
	for other, write := range s.accesses {
		if write.kind.isWrite() && write.path.overlaps(access.path) && (access.kind == escapes || s.order.mayPrecede(write, access)) {
			s.need(other)
		}
	}
}

// markBranches marks each branch whose sides lead to different live code, and tells whether it found a new one.
func (s *study) markBranches() bool {
	found := false
	next := make([]*ssa.BasicBlock, len(s.fn.Blocks))
	var queue []*ssa.BasicBlock
	for _, block := range s.fn.Blocks {
		if s.liveBlocks[block] {
			next[block.Index] = block
			queue = append(queue, block)
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		for _, predecessor := range queue[0].Preds {
			if next[predecessor.Index] == nil {
				next[predecessor.Index] = next[queue[0].Index]
				queue = append(queue, predecessor)
			}
		}
	}
	for _, block := range s.fn.Blocks {
		if len(block.Succs) == 2 && !s.live[last(block)] && next[block.Succs[0].Index] != next[block.Succs[1].Index] {
			s.mark(last(block))
			found = true
		}
	}
	return found
}
