package nilness

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	sym "typemend/checker/flow/nilness/symbolic"
	"typemend/checker/flow/ssautil"
)

// A Reliance is code that works on a typed nil and would panic on a nil interface, which a fix would give it.
type Reliance struct {
	Pos token.Pos
	// Method is empty for a type assertion.
	Method string
	// IsCertain means that the use is in sight. Otherwise Pos is a method that tests its receiver for nil, and the
	// interface goes where it is not followed.
	IsCertain bool
}

// RelianceOn gives what depends on the type inside the interface that a conversion makes.
func (a *Analysis) RelianceOn(conversion *ssa.MakeInterface) (Reliance, bool) {
	found, escapes := a.unguardedUse(conversion, conversion.X.Type(), maxSideDepth)
	if found.IsCertain {
		return found, true
	}
	if methods := a.nilSafeMethods(conversion); escapes && len(methods) > 0 {
		return Reliance{Pos: methods[0].Pos(), Method: methods[0].Name()}, true
	}
	return Reliance{}, false
}

func (a *Analysis) unguardedUse(origin ssa.Value, concrete types.Type, depth int) (found Reliance, escapes bool) {
	uses := usesOf(origin)
	for _, one := range uses {
		// Each read of a captured variable is a value of its own, so a test of any of them counts.
		if slices.ContainsFunc(uses, func(other use) bool { return a.isGuarded(other.value, one.instr) }) {
			continue
		}
		switch instr := one.instr.(type) {
		case *ssa.BinOp:
		case *ssa.TypeAssert:
			if !instr.CommaOk {
				return Reliance{Pos: instr.Pos(), IsCertain: true}, escapes
			}
		case ssa.CallInstruction:
			call := instr.Common()
			if call.IsInvoke() && call.Value == one.value {
				if a.takesNil(ssautil.MethodOf(concrete, call.Method)) {
					return Reliance{call.Pos(), call.Method.Name(), true}, escapes
				}
			} else if fn := a.ownBody(ssautil.CalledFunction(call)); fn == nil || depth == 0 || len(fn.Params) != len(call.Args) {
				escapes = true
			} else if inner, further := a.unguardedUse(fn.Params[slices.Index(call.Args, one.value)], concrete, depth-1); inner.IsCertain {
				return inner, escapes
			} else {
				escapes = escapes || further
			}
		default:
			escapes = true
		}
	}
	return Reliance{}, escapes
}

// takesNil reports whether a method can return when its receiver is nil.
func (a *Analysis) takesNil(method *types.Func) bool {
	body := a.program.BodyOf(method)
	if body == nil {
		return false
	}
	f := a.newFrame(body)
	s := &search{Analysis: a, isProbe: true, stepsLeft: maxProbeSteps}
	start, _ := state{}.assume(sym.Fact{Term: sym.Opaque(body.Params[0]), Zero: true, Kept: true})
	return canBeNil(body.Params[0].Type()) &&
		slices.ContainsFunc(ssautil.Instructions[*ssa.Return](body), func(ret *ssa.Return) bool { return s.before(f, ret, start) })
}

// nilSafeMethods gives the methods of a conversion's interface that test their receiver for nil.
func (a *Analysis) nilSafeMethods(conversion *ssa.MakeInterface) (methods []*ssa.Function) {
	for method := range conversion.Type().Underlying().(*types.Interface).Methods() {
		body := a.program.BodyOf(ssautil.MethodOf(conversion.X.Type(), method))
		if body != nil && a.optionalTest(body.Params[0]) != nil {
			methods = append(methods, body)
		}
	}
	return methods
}
