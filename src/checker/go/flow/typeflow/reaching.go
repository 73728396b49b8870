package typeflow

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow/ssautil"
	"typemend/checker/wire"
)

// reaching searches for what arrives at a site, as far as a mistake could still show. It is nil if none can.
// A site is alone if its function asks the operand for nothing else.
func (t *tracer) reaching(s site, isAlone bool, admitsCaller func(ssa.CallInstruction) bool) *outcome {
	inTwoForms := t.comesInTwoForms(s)
	switch {
	case inTwoForms || !s.checked:
	case s.isAboutErrors() || !isAlone && (types.IsInterface(s.asked) || !ssautil.IsEmptyInterface(s.operand.Type())):
		return nil
	case !isAlone && admitsCaller == nil:
		return t.reachingAnyCase(s)
	}
	// What is put back does not excuse what a pool makes: the first Get has only that.
	if made := t.madeByPool(s.operand); made != nil && len(made.sources) > 0 && !s.checked {
		return made
	}
	defer t.freshBudget()()
	w := t.newWalk(nil)
	w.admitsCaller = admitsCaller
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
	return w.search(t.goalFor(s, inTwoForms, isAlone))
}

// reachingAnyCase makes one search for all the cases of a switch. They are seldom all wrong, so it loads no dependency.
func (t *tracer) reachingAnyCase(s site) *outcome {
	return t.switched.Get(s.operand, func() *outcome {
		return t.trace(s.operand, nil, until(func(found *outcome) bool { return found.reach >= foreign }))
	})
}

func (t *tracer) goalFor(s site, inTwoForms, isAlone bool) goal {
	asksInterface := types.IsInterface(s.asked)
	// One match does not excuse a constant of its default type, nor a value in the other form.
	needsAll := inTwoForms && (asksInterface || t.isOwn(homeOf(s.asked)) && !slices.ContainsFunc(t.sitesAsking(otherForm(s.asked)), isOutsideTests)) || isAlone && mayBeMeantByConstant(s.asked)
	// Only the other form can be shown from half of the picture, and from less only if the asked one is made nowhere.
	givesUpAt := foreign
	if inTwoForms {
		givesUpAt = lost
	}
	goesOn := inTwoForms && !asksInterface && !t.isBoxedByRepository(s.asked)
	examined, isMatched := 0, false
	return goal{
		settled: func(found *outcome) bool {
			isMatched = isMatched || slices.ContainsFunc(found.sources[examined:], func(arrival source) bool {
				return s.accepts(arrival) && len(replacingDecodes(arrival, s)) == 0
			})
			examined = len(found.sources)
			return found.reach >= givesUpAt && !goesOn || isMatched && !needsAll
		},
		enters: func(pkgPath string) bool {
			switch {
			case isMatched || asksInterface:
				return false
			case s.isAboutErrors():
				return pkgPath == homeOf(s.asked)
			}
			return !s.checked || isAlone && ssautil.IsEmptyInterface(s.operand.Type()) || inTwoForms && !t.isOwn(homeOf(s.asked))
		},
	}
}

func (s site) isAboutErrors() bool {
	return s.unwraps || ssautil.Implements(s.operand.Type(), errorType)
}

// isAssertedElsewhere reports whether a value also reaches an assertion that asks for its very type.
func (t *tracer) isAssertedElsewhere(found source) bool {
	return t.asserted.Get(wire.Identity(found.value.Type()), func() map[source]bool {
		reached := map[source]bool{}
		for _, s := range t.sitesAsking(found.value.Type()) {
			for _, arrival := range t.trace(s.operand, nil, withinRepository).sources {
				reached[arrival] = true
			}
		}
		return reached
	})[found]
}

func isOutsideTests(s site) bool { return !ssautil.IsTestCode(s.instr.Parent()) }
