package receivers

import (
	"go/token"
	"slices"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow/ssautil"
)

// A liveness finds the accesses to a variable that a function needs, given that the variable dies in the function.
// It starts from what the function does to the world, and follows operands, branches and the variable backwards.
// So a read that only feeds or guards an unneeded write is itself unneeded.
type liveness struct {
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

// newLiveness treats the instructions in private as writes to the variable: they change memory that only it leads to.
func newLiveness(v variable, accesses []access, private []access) *liveness {
	all := slices.Concat(accesses, private)
	l := &liveness{
		fn:            v.fn,
		accesses:      all,
		needed:        make([]bool, len(all)),
		contained:     true,
		byInstruction: map[ssa.Instruction][]int{},
		live:          map[ssa.Instruction]bool{},
		liveBlocks:    map[*ssa.BasicBlock]bool{},
		localStores:   map[*ssa.Alloc][]*ssa.Store{},
		order:         newOrder(v),
	}
	for index, access := range all {
		at := access.at
		// A variable in a register is read by whatever uses the value that it holds.
		if _, ok := at.(*ssa.DebugRef); ok && access.kind == reads {
			at, _ = access.value.(ssa.Instruction)
		}
		l.byInstruction[at] = append(l.byInstruction[at], index)
	}
	l.markEffects()
	for l.markBranches() {
	}
	return l
}

func (l *liveness) markEffects() {
	var roots []ssa.Instruction
	for _, instruction := range ssautil.Instructions[ssa.Instruction](l.fn) {
		if store, ok := instruction.(*ssa.Store); ok && !l.writesVariable(store) {
			if local, ok := baseOf(store.Addr).(*ssa.Alloc); ok {
				l.localStores[local] = append(l.localStores[local], store)
				continue
			}
		}
		if _, isReturn := instruction.(*ssa.Return); isReturn {
			roots = append(roots, instruction)
		} else if l.hasOtherEffect(instruction) {
			roots = append(roots, instruction)
			l.contained = false
		}
	}
	for _, root := range roots {
		l.mark(root)
	}
	for _, index := range l.byInstruction[nil] {
		l.need(index)
	}
	for index, access := range l.accesses {
		if access.kind == escapes {
			l.need(index)
		}
	}
}

func (l *liveness) writesVariable(instruction ssa.Instruction) bool {
	return slices.ContainsFunc(l.byInstruction[instruction], func(index int) bool { return l.accesses[index].kind.isWrite() })
}

func (l *liveness) hasOtherEffect(instruction ssa.Instruction) bool {
	switch instruction := instruction.(type) {
	case *ssa.Store, *ssa.MapUpdate:
		return !l.writesVariable(instruction)
	case ssa.CallInstruction:
		contained := func(index int) bool { return l.accesses[index].contained }
		return !isPure(instruction.Common()) && !slices.ContainsFunc(l.byInstruction[instruction], contained)
	case *ssa.UnOp:
		return instruction.Op == token.ARROW
	case *ssa.Send, *ssa.Select, *ssa.Panic:
		return true
	}
	return false
}

func (l *liveness) mark(instruction ssa.Instruction) {
	if l.live[instruction] {
		return
	}
	l.live[instruction] = true
	l.liveBlocks[instruction.Block()] = true
	for _, operand := range instruction.Operands(nil) {
		if source, ok := (*operand).(ssa.Instruction); ok && source.Block() != nil {
			l.mark(source)
		}
	}
	switch instruction := instruction.(type) {
	case *ssa.Phi:
		for _, predecessor := range instruction.Block().Preds {
			l.mark(ssautil.Last(predecessor))
		}
	case *ssa.Alloc:
		for _, store := range l.localStores[instruction] {
			l.mark(store)
		}
	}
	for _, index := range l.byInstruction[instruction] {
		if l.accesses[index].kind == reads {
			l.need(index)
		}
	}
}

func (l *liveness) need(index int) {
	if l.needed[index] {
		return
	}
	l.needed[index] = true
	access := l.accesses[index]
	if access.kind.isWrite() {
		l.mark(access.at)
		for _, sibling := range l.byInstruction[access.at] {
			if l.accesses[sibling].kind == feeds {
				l.need(sibling)
			}
		}
		return
	}
	for other, write := range l.accesses {
		if write.kind.isWrite() && write.path.overlaps(access.path) && (access.kind == escapes || l.order.mayPrecede(write, access)) {
			l.need(other)
		}
	}
}

// markBranches marks each branch whose sides lead to different live code, and tells whether it found a new one.
func (l *liveness) markBranches() bool {
	found := false
	next := make([]*ssa.BasicBlock, len(l.fn.Blocks))
	var queue []*ssa.BasicBlock
	for _, block := range l.fn.Blocks {
		if l.liveBlocks[block] {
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
	for _, block := range l.fn.Blocks {
		if len(block.Succs) == 2 && !l.live[ssautil.Last(block)] && next[block.Succs[0].Index] != next[block.Succs[1].Index] {
			l.mark(ssautil.Last(block))
			found = true
		}
	}
	return found
}
