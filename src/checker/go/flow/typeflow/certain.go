package typeflow

import (
	"slices"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow/ssautil"
)

// certainArrivals gives the values that are sure to reach an assertion without an `ok`, whatever else does.
func (t *tracer) certainArrivals(s site) []source {
	if s.checked || s.generic != nil || recovers(s.instr.Parent()) {
		return nil
	}
	if get, _ := resultOf(s.operand); get != nil && ssautil.Calls(&get.Call, "(*sync.Pool).Get") {
		if !t.isUnavoidable(s.instr, get.Block(), s) {
			return nil
		}
		return slices.DeleteFunc(t.trace(s.operand, nil, withinRepository).sources, func(put source) bool {
			return s.accepts(put) || !isPutInPool(put) || t.isAssertedElsewhere(put)
		})
	}
	return t.certainArguments(s.operand, s.instr, s, 0)
}

func isPutInPool(value source) bool {
	box, ok := value.by.(*ssa.MakeInterface)
	if !ok {
		return false
	}
	put, ok := ssautil.OnlyUse(box).(ssa.CallInstruction)
	return ok && ssautil.Calls(put.Common(), "(*sync.Pool).Put")
}

// certainArguments gives what callers pass for a parameter, if its function cannot get round an instruction.
func (t *tracer) certainArguments(value ssa.Value, use ssa.Instruction, s site, depth int) (found []source) {
	param, ok := value.(*ssa.Parameter)
	s.operand = value
	if !ok || depth > maxForwarding || recovers(param.Parent()) || !t.isUnavoidable(use, param.Parent().Blocks[0], s) {
		return nil
	}
	for _, call := range t.program.Callers(param.Parent()) {
		if len(call.Common().Args) != len(param.Parent().Params) {
			continue
		}
		argument := argumentFor(param, call.Common())
		if box, ok := argument.(*ssa.MakeInterface); !ok {
			found = append(found, t.certainArguments(argument, call, s, depth+1)...)
		} else if given := (source{box.X, box}); !ssautil.IsGeneric(box.X.Type()) && !s.accepts(given) && !expectsPanic(call.Parent()) {
			found = append(found, given)
		}
	}
	return found
}

// isUnavoidable reports whether every way from a block to a return passes an instruction. The ways on which the
// operand is nil, or on which something has failed, do not count.
func (t *tracer) isUnavoidable(instr ssa.Instruction, from *ssa.BasicBlock, s site) bool {
	seen := map[*ssa.BasicBlock]bool{instr.Block(): true}
	var avoids func(block *ssa.BasicBlock) bool
	avoids = func(block *ssa.BasicBlock) bool {
		if seen[block] {
			return false
		}
		seen[block] = true
		return len(block.Succs) == 0 || t.guards.Stops(block) || slices.ContainsFunc(block.Succs, func(next *ssa.BasicBlock) bool {
			condition, ok := ssautil.OnEdge(block, next)
			if !ok {
				return avoids(next)
			}
			tested, isNil, isNilTest := condition.NilTest()
			isAside := isNilTest && (tested == s.operand && isNil || tested != s.operand && ssautil.IsError(tested.Type()) && !isNil)
			return !isAside && avoids(next)
		})
	}
	return !avoids(from)
}

// recovers reports whether a function, or a literal in it, may stop a panic.
func recovers(fn *ssa.Function) bool {
	return slices.ContainsFunc(fn.AnonFuncs, recovers) || slices.ContainsFunc(ssautil.Instructions[ssa.CallInstruction](fn), func(call ssa.CallInstruction) bool {
		return ssautil.BuiltinName(call.Common()) == "recover"
	})
}

// expectsPanic holds for the literal in `require.Panics(t, func() { ... })`.
func expectsPanic(fn *ssa.Function) bool {
	return recovers(fn) || fn.Parent() != nil && ssautil.IsTestCode(fn)
}
