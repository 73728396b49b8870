package typeflow

import (
	"go/types"
	"iter"
	"slices"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow"
	"typemend/checker/flow/guard"
)

// A site asks an interface whether it holds a type.
type site struct {
	instr   ssa.Instruction
	operand ssa.Value
	asked   types.Type
	// checked sites do not panic.
	checked bool
	// unwraps is set for errors.As and its kin.
	unwraps bool
	// generic is the function that makes the assertion, where the instruction is a call that gives it the type.
	generic *ssa.Function
}

func functionsUnderReview(program *flow.Program) iter.Seq[*ssa.Function] {
	var functions []*ssa.Function
	for _, pkg := range program.Targets() {
		functions = append(functions, pkg.Functions...)
	}
	return slices.Values(functions)
}

func instructions(fn *ssa.Function) iter.Seq[ssa.Instruction] {
	return func(yield func(ssa.Instruction) bool) {
		for _, block := range fn.Blocks {
			for _, instr := range block.Instrs {
				if !yield(instr) {
					return
				}
			}
		}
	}
}

func (t *tracer) sitesIn(fn *ssa.Function) []site {
	var sites []site
	for instr := range instructions(fn) {
		var found site
		switch instr := instr.(type) {
		case *ssa.TypeAssert:
			found = assertionSite(instr)
		case *ssa.Call:
			if found = unwrappingSite(instr); found.instr == nil {
				found = t.genericSite(instr)
			}
		}
		if found.instr != nil && found.instr.Pos().IsValid() && !isGeneric(found.asked) && !isEmptyInterface(found.asked) {
			sites = append(sites, found)
		}
	}
	return sites
}

func assertionSite(assertion *ssa.TypeAssert) site {
	return site{instr: assertion, operand: assertion.X, asked: assertion.AssertedType, checked: assertion.CommaOk}
}

// unwrappingSite recognises errors.As and errors.AsType, and what other error and test libraries have in their image.
func unwrappingSite(call *ssa.Call) site {
	callee, args := guard.Callee(&call.Call), call.Call.Args
	at := slices.IndexFunc(args, func(arg ssa.Value) bool { return types.Identical(arg.Type(), errorType) })
	if callee == nil || call.Call.IsInvoke() || at < 0 {
		return site{}
	}
	found := site{instr: call, operand: args[at], checked: true, unwraps: true}
	if typeArgs := call.Call.StaticCallee().TypeArgs(); callee.Name() == "AsType" && len(typeArgs) == 1 {
		found.asked = typeArgs[0]
	} else if (callee.Name() == "As" || callee.Name() == "ErrorAs") && at+1 < len(args) {
		if target, ok := args[at+1].(*ssa.MakeInterface); ok {
			found.asked = pointeeType(target.X.Type())
		}
	}
	if found.asked == nil {
		return site{}
	}
	return found
}

// genericSite recognises the call of a function whose only assertion is to one of its type parameters.
func (t *tracer) genericSite(call *ssa.Call) site {
	callee := call.Call.StaticCallee()
	if callee == nil || len(callee.TypeArgs()) == 0 || !t.isOwn(packageOf(callee)) {
		return site{}
	}
	body := t.program.Body(callee)
	if body == nil {
		return site{}
	}
	assertions := slices.DeleteFunc(slices.Collect(instructions(body)), func(instr ssa.Instruction) bool { return !is[*ssa.TypeAssert](instr) })
	if len(assertions) != 1 {
		return site{}
	}
	found := assertionSite(assertions[0].(*ssa.TypeAssert))
	param, ok := types.Unalias(found.asked).(*types.TypeParam)
	if !ok || isConditional(found.instr) || t.isInspected(found) {
		return site{}
	}
	found.instr, found.generic, found.asked = call, body, callee.TypeArgs()[param.Index()]
	return found
}

func (s site) accepts(found source) bool {
	// An As method may fill any target.
	return holds(found.value.Type(), s.asked) || s.unwraps && methodOf(found.value.Type(), "As") != nil
}
