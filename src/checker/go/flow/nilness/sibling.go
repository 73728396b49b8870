package nilness

import (
	"slices"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow"
	sym "typemend/checker/flow/nilness/symbolic"
	"typemend/checker/flow/ssautil"
)

// isGuardedBySibling reports whether the way tests another field of the struct that tells whether the subject is set,
// as a kind or a flag does.
func (s *search) isGuardedBySibling(subject *sym.Term, facts sym.Facts) bool {
	return slices.ContainsFunc(facts, func(fact sym.Fact) bool {
		return fact.Test != nil && s.selectsConversion(fact.Test) && fact.Term.Has(func(t *sym.Term) bool {
			isSibling := t.Kind == sym.Field && t.Name != subject.Name && t.X.Is(subject.X)
			return isSibling && (s.strict || s.comesWith(t, subject.Name.(*field), facts))
		})
	})
}

// comesWith reports whether a sibling only gets a value that the facts allow where the pointer gets set too.
func (s *search) comesWith(sibling *sym.Term, pointer *field, facts sym.Facts) bool {
	isAllowed := func(value *sym.Term) bool {
		_, ok := facts.Rewritten(sym.Replace(sibling, value))
		return ok
	}
	isDecided := !isAllowed(sym.Zero)
	stores := s.settingStores(sibling.Name)
	for _, store := range stores {
		constant, isConstant := store.Val.(*ssa.Const)
		if isDecided = isDecided && isConstant; isConstant && isAllowed(constantTerm(constant)) && !s.sets(store.Parent(), pointer) {
			return false
		}
	}
	return isDecided && len(stores) > 0 || s.areSetTogether(sibling.Name, pointer)
}

// sets reports whether a function puts something other than nil in a field, or has its callees or callers do so.
func (s *search) sets(fn *ssa.Function, pointer *field) bool {
	key := flow.FuncKey(ssautil.Outermost(fn))
	own := slices.DeleteFunc(s.settingStores(pointer), func(store *ssa.Store) bool {
		return flow.FuncKey(ssautil.Outermost(store.Parent())) != key
	})
	if len(own) > 0 {
		return slices.ContainsFunc(own, func(store *ssa.Store) bool {
			f := s.newFrame(store.Parent())
			return !s.probe(nil).nilAt(f, store, f.term(store.Val))
		})
	}
	callers := s.callers(fn)
	return s.setters(pointer)[key] || len(callers) > 0 && !slices.ContainsFunc(callers, func(site ssa.CallInstruction) bool {
		return !isInTest(site) && !s.setters(pointer)[flow.FuncKey(ssautil.Outermost(site.Parent()))]
	})
}

// probe starts a search on the side, which takes no sibling for a guard, and one field for unset until it is set.
func (s *search) probe(unset *field) *search {
	return &search{Analysis: s.Analysis, conversion: s.conversion, isProbe: true, unset: unset, stepsLeft: maxProbeSteps}
}

// selectsConversion reports whether a test may decide that the conversion runs, and does more than reject bad input.
func (s *search) selectsConversion(test ssa.Value) bool {
	if test.Parent() != s.conversion.Parent() {
		return true
	}
	leadsThere := func(arm *ssa.BasicBlock) bool { return arm.Dominates(s.conversion.Block()) }
	// Either operand of `a || b` selects the branch, though neither holds on every way to it.
	selects := slices.ContainsFunc(armsOf(test), func(arm *ssa.BasicBlock) bool {
		return leadsThere(arm) && !slices.ContainsFunc(arm.Preds, func(pred *ssa.BasicBlock) bool { return len(pred.Succs) < 2 })
	})
	for condition := range s.guards.Conditions(s.conversion) {
		selects = selects || condition.Value == test
	}
	return selects && !slices.ContainsFunc(armsOf(test), func(arm *ssa.BasicBlock) bool { return !leadsThere(arm) && s.rejects(arm) })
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
	setters := func(p place) (keys []string) {
		for _, store := range a.settingStores(p) {
			keys = append(keys, flow.FuncKey(store.Parent()))
		}
		return keys
	}
	covers := func(all, some []string) bool {
		return len(some) > 0 && !slices.ContainsFunc(some, func(key string) bool { return !slices.Contains(all, key) })
	}
	ofOne, ofOther := setters(one), setters(other)
	return covers(ofOne, ofOther) || covers(ofOther, ofOne)
}

// settingStores gives the stores to a place outside tests, without those that clear it.
func (a *Analysis) settingStores(p place) []*ssa.Store {
	return slices.DeleteFunc(slices.Clone(a.storesTo(p)), func(store *ssa.Store) bool {
		constant, ok := store.Val.(*ssa.Const)
		return ok && constantTerm(constant).IsZero() || !a.speaksOf(store.Parent(), p)
	})
}
