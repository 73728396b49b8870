package nilness

import (
	"go/types"
	"regexp"
	"slices"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow/guard"
	"typemend/checker/wire"
)

// The names that libraries give to a nil test that uses reflection.
var predicateName = regexp.MustCompile(`^(Is|IsNot|Not)(Nil|Zero|Empty)`)

// looksInside tells whether any of the uses tests the value inside the interface, itself or through a predicate.
func (a *Analysis) looksInside(uses []use) fate {
	var total fate
	for _, use := range uses {
		switch instr := use.instr.(type) {
		case *ssa.TypeAssert:
			if asserted := resultOf(instr, 0); asserted != nil && a.isTestedForNil(asserted) {
				total.unwrapped = append(total.unwrapped, wire.Identity(instr.AssertedType))
			}
		case *ssa.Call:
			inner := a.predicateFate(instr)
			total.reflects = total.reflects || inner.reflects || isReflection(instr.Common())
			total.unwrapped = append(total.unwrapped, inner.unwrapped...)
		}
	}
	return total
}

// predicateFate gives what a call like `isNil(v)` does with its argument.
func (a *Analysis) predicateFate(call *ssa.Call) fate {
	if !isBool(call.Type()) || call.Call.IsInvoke() || len(call.Call.Args) != 1 {
		return fate{}
	}
	fn := a.ownBody(calledFunction(call.Common()))
	if fn != nil && len(fn.Params) == 1 && types.IsInterface(fn.Params[0].Type()) {
		return a.fateOfParameter(fn.Params[0])
	}
	callee := guard.Callee(call.Common())
	return fate{reflects: callee != nil && predicateName.MatchString(callee.Name())}
}

func isReflection(call *ssa.CallCommon) bool {
	return calls(call, "reflect.ValueOf", "internal/reflectlite.ValueOf")
}

// isTestedForNil reports whether a value is compared with nil, here or by a function that it is passed to.
func (a *Analysis) isTestedForNil(value ssa.Value) bool {
	return isComparedWithNil(value) || slices.ContainsFunc(realUses(value), func(use ssa.Instruction) bool {
		call, ok := use.(*ssa.Call)
		if !ok {
			return false
		}
		fn, i := a.ownBody(call.Call.StaticCallee()), slices.Index(call.Call.Args, value)
		return fn != nil && i >= 0 && i < len(fn.Params) && isComparedWithNil(fn.Params[i])
	})
}

func isComparedWithNil(value ssa.Value) bool {
	return slices.ContainsFunc(usesOf(value), func(use use) bool { return guard.ComparedWithNil(use.instr) != nil })
}
