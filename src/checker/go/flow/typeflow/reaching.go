package typeflow

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/wire"
)

// reaching searches for what arrives at a site, as far as a mistake could still show. It is nil if none can.
// A site is alone if its function asks the operand for nothing else.
func (t *tracer) reaching(s site, isAlone bool) *outcome {
	inTwoForms := t.comesInTwoForms(s)
	switch {
	case inTwoForms || !s.checked:
	case s.isAboutErrors() || types.IsInterface(s.asked) || !isAlone && !isEmptyInterface(s.operand.Type()):
		return nil
	case !isAlone:
		return t.reachingAnyCase(s.operand)
	}
	// What is put back does not excuse what a pool makes: the first Get has only that.
	if made := t.madeByPool(s.operand); made != nil && len(made.sources) > 0 && !s.checked {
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
	return w.search(t.goalFor(s, inTwoForms, isAlone))
}

// reachingAnyCase makes one search for all the cases of a switch. They are seldom all wrong, so it loads no dependency.
func (t *tracer) reachingAnyCase(operand ssa.Value) *outcome {
	if t.switched[operand] == nil {
		isOutOfSight := func(found *outcome) bool { return found.reach >= foreign }
		t.switched[operand] = t.trace(operand, nil, goal{settled: isOutOfSight, enters: withinRepository.enters})
	}
	return t.switched[operand]
}

func (t *tracer) goalFor(s site, inTwoForms, isAlone bool) goal {
	asksInterface := types.IsInterface(s.asked)
	// One match does not excuse a constant of its default type, nor a value that lacks its pointer's methods.
	needsAll := asksInterface && inTwoForms || isAlone && mayBeMeantByConstant(s.asked)
	// Only the other form can be shown from half of the picture, and from less only if the asked one is made nowhere.
	givesUpAt := foreign
	if inTwoForms {
		givesUpAt = lost
	}
	goesOn := inTwoForms && !asksInterface && len(t.repository().boxes[wire.Identity(s.asked)]) == 0
	examined, isMatched := 0, false
	return goal{
		settled: func(found *outcome) bool {
			isMatched = isMatched || slices.ContainsFunc(found.sources[examined:], s.accepts)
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
			return !s.checked || isAlone && isEmptyInterface(s.operand.Type()) || inTwoForms && !t.isOwn(homeOf(s.asked))
		},
	}
}

func (s site) isAboutErrors() bool {
	return s.unwraps || implements(s.operand.Type(), errorType)
}

// isAssertedElsewhere reports whether a value also reaches an assertion that asks for its very type.
func (t *tracer) isAssertedElsewhere(found source) bool {
	identity := wire.Identity(found.value.Type())
	if t.asserted[identity] == nil {
		t.asserted[identity] = map[source]bool{}
		for _, assertion := range t.repository().assertions[identity] {
			for _, arrival := range t.trace(assertion.X, nil, withinRepository).sources {
				t.asserted[identity][arrival] = true
			}
		}
	}
	return t.asserted[identity][found]
}
