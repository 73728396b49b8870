package nilness

import (
	"slices"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow"
	"typemend/checker/flow/guard"
)

// stops reports whether an instruction is a call that does not return.
func (a *Analysis) stops(instr ssa.Instruction) bool {
	call, ok := instr.(*ssa.Call)
	return ok && (guard.IsExit(call.Common()) || a.neverReturns(call.Call.StaticCallee()))
}

func (a *Analysis) neverReturns(fn *ssa.Function) bool {
	if fn == nil || fn.Signature.Results().Len() > 0 {
		return false
	}
	return a.endless.get(flow.FuncKey(fn), func() bool {
		body := a.ownBody(fn)
		return body != nil && !a.reachesReturn(body.Blocks[0], map[*ssa.BasicBlock]bool{})
	})
}

func (a *Analysis) reachesReturn(block *ssa.BasicBlock, seen map[*ssa.BasicBlock]bool) bool {
	if seen[block] || slices.ContainsFunc(block.Instrs, a.stops) {
		return false
	}
	seen[block] = true
	if _, returns := block.Instrs[len(block.Instrs)-1].(*ssa.Return); returns {
		return true
	}
	return slices.ContainsFunc(block.Succs, func(next *ssa.BasicBlock) bool { return a.reachesReturn(next, seen) })
}

// canExit reports whether a function itself panics or ends the program on some way.
func (a *Analysis) canExit(fn *ssa.Function) bool {
	return a.exits.get(fn, func() bool {
		return len(instructions[*ssa.Panic](fn)) > 0 || slices.ContainsFunc(fn.Blocks, guard.EndsProgram)
	})
}
