package nilness

import (
	"slices"

	"golang.org/x/tools/go/ssa"

	sym "typemend/checker/flow/nilness/symbolic"
	"typemend/checker/flow/ssautil"
)

// isGuardedBySibling reports whether the way tests another field of the struct that tells whether the subject is set,
// as a kind or a flag does.
func (s *search) isGuardedBySibling(subject *sym.Term, facts sym.Facts) bool {
	return slices.ContainsFunc(facts, func(fact sym.Fact) bool {
		return fact.Test != nil && s.selectsConversion(fact.Test) && fact.Term.Has(func(t *sym.Term) bool {
			isSibling := t.Kind == sym.Field && t.Name != subject.Name && t.X.Is(subject.X)
			return isSibling && (s.strict || s.areSetTogether(t.Name, subject.Name))
		})
	})
}

// selectsConversion reports whether a test may decide that the conversion runs, and does more than reject bad input.
func (s *search) selectsConversion(test ssa.Value) bool {
	if test.Parent() != s.conversion.Parent() {
		return true
	}
	for condition := range s.guards.Conditions(s.conversion) {
		if condition.Value == test {
			return !slices.ContainsFunc(armsOf(test), func(arm *ssa.BasicBlock) bool {
				return !arm.Dominates(s.conversion.Block()) && s.rejects(arm)
			})
		}
	}
	return false
}

// rejects reports whether a block returns a new error.
func (a *Analysis) rejects(block *ssa.BasicBlock) bool {
	ret, ok := block.Instrs[len(block.Instrs)-1].(*ssa.Return)
	if !ok || len(ret.Results) == 0 {
		return false
	}
	last := ret.Results[len(ret.Results)-1]
	return ssautil.IsError(last.Type()) && (a.isNeverNil(last) || ssautil.AsLoad(last) != nil && isSentinel(ssautil.AsLoad(last)))
}

func armsOf(test ssa.Value) (arms []*ssa.BasicBlock) {
	for _, use := range ssautil.Referrers(test) {
		if branch, ok := use.(*ssa.If); ok {
			arms = append(arms, branch.Block().Succs...)
		}
	}
	return arms
}

// areSetTogether reports whether each function that sets one of two fields sets the other too.
func (a *Analysis) areSetTogether(one, other place) bool {
	setters := func(p place) (fns []*ssa.Function) {
		for _, store := range a.storesTo(p) {
			constant, ok := store.Val.(*ssa.Const)
			if (!ok || !constantTerm(constant).IsZero()) && !ssautil.IsTestCode(store.Parent()) {
				fns = append(fns, store.Parent())
			}
		}
		return fns
	}
	covers := func(all, some []*ssa.Function) bool {
		return len(some) > 0 && !slices.ContainsFunc(some, func(fn *ssa.Function) bool { return !slices.Contains(all, fn) })
	}
	ofOne, ofOther := setters(one), setters(other)
	return covers(ofOne, ofOther) || covers(ofOther, ofOne)
}
