package nilness

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow/ssautil"
	"typemend/checker/model"
	"typemend/checker/wire"
)

// looksInside tells whether any of the uses tests the value inside the interface, itself or through a predicate.
func (a *Analysis) looksInside(uses []use) useSummary {
	var total useSummary
	for _, use := range uses {
		switch instr := use.instr.(type) {
		case *ssa.TypeAssert:
			if asserted := ssautil.ResultOf(instr, 0); asserted != nil && a.isTestedForNil(asserted) {
				total.unwrapped = append(total.unwrapped, wire.Identity(instr.AssertedType))
			}
		case *ssa.Store:
			total.reflects = total.reflects || isReadAsWords(instr)
		case *ssa.Call:
			inner := a.usesInPredicate(instr)
			total.reflects = total.reflects || inner.reflects || isReflection(instr.Common())
			total.unwrapped = append(total.unwrapped, inner.unwrapped...)
		}
	}
	return total
}

// usesInPredicate gives what a call like `isNil(v)` does with its argument.
func (a *Analysis) usesInPredicate(call *ssa.Call) useSummary {
	if !ssautil.IsBool(call.Type()) || call.Call.IsInvoke() || len(call.Call.Args) != 1 {
		return useSummary{}
	}
	fn := a.ownBody(ssautil.CalledFunction(call.Common()))
	if fn != nil && len(fn.Params) == 1 && types.IsInterface(fn.Params[0].Type()) {
		return a.usesOfParameter(fn.Params[0])
	}
	return useSummary{reflects: model.ByConvention(ssautil.Callee(call.Common())).Reflects}
}

func isReflection(call *ssa.CallCommon) bool {
	return model.Of(ssautil.Callee(call)).Reflects
}

// isTestedForNil reports whether a value is compared with nil, here or by a function that it is passed to.
func (a *Analysis) isTestedForNil(value ssa.Value) bool {
	return isComparedWithNil(value) || slices.ContainsFunc(ssautil.Referrers(value), func(use ssa.Instruction) bool {
		call, ok := use.(*ssa.Call)
		if !ok {
			return false
		}
		fn, i := a.ownBody(call.Call.StaticCallee()), slices.Index(call.Call.Args, value)
		return fn != nil && i >= 0 && i < len(fn.Params) && isComparedWithNil(fn.Params[i])
	})
}

func isComparedWithNil(value ssa.Value) bool {
	return slices.ContainsFunc(usesOf(value), func(use use) bool { return ssautil.ComparedWithNil(use.instr) != nil })
}
