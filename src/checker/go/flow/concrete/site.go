package concrete

import (
	"go/types"
	"iter"
	"slices"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow"
	"typemend/checker/flow/guard"
	"typemend/checker/wire"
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

// reaching searches for what arrives at a site, as far as a mistake could still show. It is nil if none can.
func (t *tracer) reaching(s site, isAlone bool) *outcome {
	inTwoForms := t.comesInTwoForms(s)
	asksInterface := types.IsInterface(s.asked)
	if !inTwoForms && s.checked && (s.unwraps || asksInterface || implements(s.operand.Type(), errorType)) {
		return nil
	}
	// One match does not excuse a constant of its default type, nor a value that lacks its pointer's methods.
	needsAll := asksInterface && inTwoForms || isAlone && mayBeMeantByConstant(s.asked)
	until := goal{
		settled: func(found *outcome) bool {
			return found.reach >= foreign && !inTwoForms || !needsAll && slices.ContainsFunc(found.sources, s.accepts)
		},
		enters: func(pkgPath string) bool {
			if s.unwraps || asksInterface || implements(s.operand.Type(), errorType) {
				return !asksInterface && pkgPath == homeOf(s.asked)
			}
			return !s.checked || isEmptyInterface(s.operand.Type()) || !t.isOwn(homeOf(s.asked))
		},
	}
	// What is put back does not excuse what a pool makes: the first Get has only that.
	if made := t.madeByPool(s.operand, until); made != nil && len(made.sources) > 0 && !s.checked {
		return made
	}
	w := t.newWalk(nil)
	switch {
	case s.generic != nil:
		inner := t.newWalk(s.generic)
		inner.add(state{value: s.operand})
		w.apply(state{}, inner.summarise(), s.generic, s.instr.(*ssa.Call))
	case s.unwraps:
		w.add(state{value: s.operand, path: t.push(step{kind: chain}, nil)})
	default:
		w.add(state{value: s.operand})
	}
	return w.search(until)
}

func (s site) accepts(found source) bool {
	// An As method may fill any target.
	return holds(found.value.Type(), s.asked) || s.unwraps && methodOf(found.value.Type(), "As") != nil
}

// comesInTwoForms reports whether a pointer may arrive where its value is asked for, or the reverse.
func (t *tracer) comesInTwoForms(s site) bool {
	if wanted, ok := s.asked.Underlying().(*types.Interface); ok {
		return slices.ContainsFunc(t.repository().methods[wanted.Method(0).Name()], func(method *ssa.Function) bool {
			value := definedType(method.Signature.Recv().Type())
			return value != nil && len(t.repository().boxes[wire.Identity(value)]) > 0 && onlyPointerImplements(value, s.asked)
		})
	}
	other := otherForm(s.asked)
	if definedType(s.asked) == nil || !implements(other, s.operand.Type()) || s.unwraps && methodOf(other, "As") != nil {
		return false
	}
	if identity := wire.Identity(other); len(t.repository().boxes[identity]) > 0 || t.repository().generic[identity] {
		return true
	}
	// A library may hand out a pointer to a struct, or anything by value.
	return !t.isOwn(homeOf(s.asked)) && (is[*types.Struct](s.asked.Underlying()) || pointeeType(s.asked) != nil)
}

func onlyPointerImplements(value, iface types.Type) bool {
	return !implements(value, iface) && implements(types.NewPointer(value), iface)
}

// boxesOf gives the places, in the repository and in the type's own package, that hand a type on in an interface.
func (t *tracer) boxesOf(boxed types.Type) []*ssa.MakeInterface {
	var boxes []*ssa.MakeInterface
	for _, x := range t.scope(homeOf(boxed)) {
		for _, box := range x.boxes[wire.Identity(boxed)] {
			if slices.ContainsFunc(t.uses(box), handsOn) {
				boxes = append(boxes, box)
			}
		}
	}
	return boxes
}

// handsOn reports whether a use does more with a value than to compare it or to have it filled.
func handsOn(use mention) bool {
	if call, ok := use.by.(*ssa.Call); ok && len(call.Call.Args) == 2 && call.Call.Args[1] == use.value {
		name := calleeName(&call.Call)
		return name != "errors.Is" && name != "errors.As" && !slices.Contains(jsonDecoders, name)
	}
	return !is[*ssa.BinOp](use.by)
}

// isClaimed reports whether a value also reaches an assertion that asks for its very type.
func (t *tracer) isClaimed(found source) bool {
	identity := wire.Identity(found.value.Type())
	if t.claims[identity] == nil {
		t.claims[identity] = map[source]bool{}
		for _, assertion := range t.repository().assertions[identity] {
			for _, claimed := range t.trace(assertion.X, nil, withinRepository).sources {
				t.claims[identity][claimed] = true
			}
		}
	}
	return t.claims[identity][found]
}
