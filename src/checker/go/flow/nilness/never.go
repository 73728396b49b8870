package nilness

import (
	"slices"

	"golang.org/x/tools/go/ssa"

	sym "typemend/checker/flow/nilness/symbolic"
	"typemend/checker/flow/ssautil"
	"typemend/checker/model"
)

type resultOfFunction struct {
	fn    *ssa.Function
	index int
}

// isNeverNil reports whether a value is not nil on any way, without loading a dependency.
func (a *Analysis) isNeverNil(value ssa.Value) bool {
	return a.neverNilWithin(value, map[*ssa.Phi]bool{})
}

func (a *Analysis) neverNilWithin(value ssa.Value, merging map[*ssa.Phi]bool) bool {
	switch value := value.(type) {
	case *ssa.FieldAddr, *ssa.IndexAddr, *ssa.Global, *ssa.FreeVar:
		return true
	case *ssa.ChangeType:
		return a.neverNilWithin(value.X, merging)
	case *ssa.MakeInterface:
		return !a.mayHideNil(value)
	case *ssa.Slice:
		return ssautil.IsPointer(value.X.Type())
	case *ssa.Phi:
		if merging[value] {
			return true
		}
		merging[value] = true
		return !slices.ContainsFunc(value.Edges, func(edge ssa.Value) bool { return !a.neverNilWithin(edge, merging) })
	case *ssa.Call:
		return a.callNeverNil(value, 0)
	case *ssa.Extract:
		call, ok := value.Tuple.(*ssa.Call)
		return ok && a.callNeverNil(call, value.Index)
	}
	return sym.Opaque(value).NeverZero()
}

func (a *Analysis) callNeverNil(call *ssa.Call, index int) bool {
	if index == 0 && model.Of(ssautil.Callee(call.Common())).NeverNil {
		return true
	}
	body := a.ownBody(call.Call.StaticCallee())
	return body != nil && a.resultNeverNil(body, index)
}

func (a *Analysis) resultNeverNil(fn *ssa.Function, index int) bool {
	return a.neverNil.Get(resultOfFunction{fn, index}, func() bool {
		return !slices.ContainsFunc(ssautil.Instructions[*ssa.Return](fn), func(ret *ssa.Return) bool {
			return !a.isNeverNil(ret.Results[index]) && !a.isGuarded(ret.Results[index], ret)
		})
	})
}

// isGuarded reports whether a test has found a value not to be nil on every way to an instruction.
func (a *Analysis) isGuarded(value ssa.Value, at ssa.Instruction) bool {
	isNil, isTested := a.outcomeOfTest(value, at)
	return isTested && !isNil
}

func (a *Analysis) isKnownNil(value ssa.Value, at ssa.Instruction) bool {
	isNil, isTested := a.outcomeOfTest(value, at)
	return isTested && isNil
}

func (a *Analysis) outcomeOfTest(value ssa.Value, at ssa.Instruction) (isNil, isTested bool) {
	for condition := range a.guards.Conditions(at) {
		if tested, isNil, ok := condition.NilTest(); ok && tested == value {
			return isNil, true
		}
	}
	return false, false
}
