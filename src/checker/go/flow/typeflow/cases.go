package typeflow

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow/ssautil"
)

// enclosingCase gives the types of which the operand is known to have one, and the block where that begins.
func enclosingCase(assertion *ssa.TypeAssert) (tests []*ssa.TypeAssert, body *ssa.BasicBlock) {
	for body = assertion.Block(); body != nil; body = body.Idom() {
		tests = nil
		for _, pred := range body.Preds {
			condition, ok := ssautil.OnEdge(pred, body)
			if !ok {
				tests = nil
				break
			}
			if test := typeTest(condition.Value); test != nil && condition.Holds && sameValue(test.X, assertion.X, false) {
				tests = append(tests, test)
			} else if tested, isNil, _ := condition.NilTest(); !isNil || !sameValue(tested, assertion.X, false) {
				tests = nil
				break
			}
		}
		if len(tests) > 0 {
			return tests, body
		}
	}
	return nil, nil
}

// contradicted gives the tests of the case around an assertion, if the assertion fails for a type that passes one.
func (t *tracer) contradicted(assertion *ssa.TypeAssert) []*ssa.TypeAssert {
	tests, body := enclosingCase(assertion)
	passes := func(test *ssa.TypeAssert) bool { return ssautil.Holds(test.AssertedType, assertion.AssertedType) }
	isVague := func(test *ssa.TypeAssert) bool {
		return types.IsInterface(test.AssertedType) || ssautil.IsGeneric(test.AssertedType)
	}
	switch {
	case !slices.ContainsFunc(tests, func(test *ssa.TypeAssert) bool { return !passes(test) }), slices.ContainsFunc(tests, isVague):
		return nil
	case slices.ContainsFunc(tests, passes) && (assertion.CommaOk || t.isConditionalBelow(body, assertion)):
		return nil
	case tests[0].X != assertion.X && mayChange(assertion, body):
		return nil
	}
	return tests
}

// mayChange reports whether memory may be written between the start of a block and an assertion that reads it again.
func mayChange(assertion *ssa.TypeAssert, from *ssa.BasicBlock) bool {
	for _, instr := range ssautil.Instructions[ssa.Instruction](assertion.Parent()) {
		if !from.Dominates(instr.Block()) || instr.Block() == assertion.Block() && !slices.Contains(ssautil.Before(assertion), instr) {
			continue
		}
		switch instr := instr.(type) {
		case *ssa.MapUpdate:
			if isPartOf(assertion.X, instr.Map) {
				return true
			}
		case *ssa.Store:
			if isPartOf(assertion.X, instr.Addr) {
				return true
			}
		case *ssa.Call:
			if !ssautil.Is[*ssa.Builtin](instr.Call.Value) && !onlyReads(&instr.Call) {
				return true
			}
		}
	}
	return false
}

func onlyReads(call *ssa.CallCommon) bool {
	arguments := ssautil.Arguments(call)
	return len(arguments) > 0 && storesNothing(call, arguments[len(arguments)-1])
}
