package symbolic

import (
	"math"
	"slices"

	"golang.org/x/tools/go/ssa"
)

const (
	maxFacts    = 24
	maxTermSize = 24
)

// A Fact says that a term is zero (nil, false, empty) or that it is not.
type Fact struct {
	Term *Term
	Zero bool
	// Test is the condition of the branch that established it, if one did.
	Test ssa.Value
	// Owed marks a fact that is not believed until a constant or a branch bears it out.
	Owed bool
	// Kept marks a fact that stays when there are too many.
	Kept bool
}

// Facts hold together. The slice is never changed in place.
type Facts []Fact

// With adds a fact. It reports false if that contradicts the others.
func (facts Facts) With(fact Fact) (Facts, bool) {
	for fact.Term.Kind == Equal && fact.Term.Y.IsZero() {
		fact.Term, fact.Zero = fact.Term.X, !fact.Zero
	}
	if fact.Term.IsZero() || fact.Term.NeverZero() {
		return facts, fact.Zero == fact.Term.IsZero()
	}
	if fact.Term.Size() > maxTermSize {
		return facts, !fact.Owed
	}
	if i := slices.IndexFunc(facts, func(known Fact) bool { return known.Term.Is(fact.Term) }); i >= 0 {
		merged := slices.Clone(facts)
		merged[i].Owed = fact.Owed && facts[i].Owed
		merged[i].Kept = fact.Kept || facts[i].Kept
		if fact.Test != nil {
			merged[i].Test = fact.Test
		}
		return merged, facts[i].Zero == fact.Zero
	}
	if len(facts) == maxFacts {
		// The first facts are nearest to the question, and the last may yet turn out to be about it.
		i := maxFacts / 2
		for i < maxFacts-1 && facts[i].Kept {
			i++
		}
		facts = slices.Delete(slices.Clone(facts), i, i+1)
	}
	facts = append(slices.Clip(facts), fact)
	return facts, facts.allow(fact)
}

// Rewritten rewrites every fact. It reports false if they then contradict each other.
func (facts Facts) Rewritten(rewrite Rewrite) (Facts, bool) {
	var changed, kept Facts
	for i, fact := range facts {
		if term := fact.Term.Rewritten(rewrite); term != fact.Term {
			if changed == nil {
				kept = append(make(Facts, 0, len(facts)), facts[:i]...)
			}
			fact.Term = term
			changed = append(changed, fact)
		} else if changed != nil {
			kept = append(kept, fact)
		}
	}
	if changed == nil {
		return facts, true
	}
	for _, fact := range changed {
		var ok bool
		if kept, ok = kept.With(fact); !ok {
			return nil, false
		}
	}
	return kept, true
}

// Without drops the facts with a part that passes the test. It reports false if one of them was owed.
func (facts Facts) Without(test func(*Term) bool) (Facts, bool) {
	if !facts.Have(test) {
		return facts, true
	}
	var kept Facts
	for _, fact := range facts {
		if !fact.Term.Has(test) {
			kept = append(kept, fact)
		} else if fact.Owed {
			return nil, false
		}
	}
	return kept, true
}

// Have reports whether a part of any fact passes the test.
func (facts Facts) Have(test func(*Term) bool) bool {
	return slices.ContainsFunc(facts, func(fact Fact) bool { return fact.Term.Has(test) })
}

func (facts Facts) Mention(value ssa.Value) bool {
	return slices.ContainsFunc(facts, func(fact Fact) bool { return fact.Term.Mentions(value) })
}

// About gives the fact about exactly this term, or the zero Fact.
func (facts Facts) About(t *Term) Fact {
	for _, fact := range facts {
		if fact.Term.Is(t) {
			return fact
		}
	}
	return Fact{}
}

// Affirm reports whether a term is known not to be zero.
func (facts Facts) Affirm(t *Term) bool {
	fact := facts.About(t)
	return fact.Term != nil && !fact.Zero
}

// Shared gives the facts that the others have too.
func (facts Facts) Shared(others Facts) Facts {
	return slices.DeleteFunc(slices.Clone(facts), func(fact Fact) bool { return !others.include(fact) })
}

func (facts Facts) CountShared(others Facts) (count int) {
	for _, fact := range facts {
		if others.include(fact) {
			count++
		}
	}
	return count
}

func (facts Facts) include(fact Fact) bool {
	known := facts.About(fact.Term)
	return known.Term != nil && known.Zero == fact.Zero
}

// Admit reports whether a term may equal a number.
func (facts Facts) Admit(t *Term, n int64) bool {
	_, ok := facts.With(Fact{Term: New(Term{Kind: Equal, X: t, Y: Constant(n)})})
	return ok
}

// allow reports whether the facts leave a value for what one of them is about.
func (facts Facts) allow(fact Fact) bool {
	t := fact.Term
	// Maps are not expected to hold nil, so an element that is present counts as set.
	if t.Kind == Present && !fact.Zero && facts.About(&Term{Kind: Element, X: t.X, Y: t.Y}).Zero {
		return false
	}
	if t.Kind == Element && fact.Zero && facts.Affirm(&Term{Kind: Present, X: t.X, Y: t.Y}) {
		return false
	}
	return facts.leaveRoom(fact.limit().term) && (!fact.Zero || facts.leaveRoom(&Term{Kind: Len, X: t}))
}

// A limit keeps a term within a range of numbers, or outside it.
type limit struct {
	term      *Term
	low, high int64
	inside    bool
}

func (fact Fact) limit() limit {
	switch t := fact.Term; {
	case t.Kind == Equal && t.Y.Kind == Number:
		return limit{t.X, t.Y.N, t.Y.N, !fact.Zero}
	case t.Kind == Less && t.Y.Kind == Number:
		return limit{t.X, t.Y.N, math.MaxInt64, fact.Zero}
	case t.Kind == Less && t.X.Kind == Number:
		return limit{t.Y, math.MinInt64, t.X.N, fact.Zero}
	}
	return limit{fact.Term, 0, 0, fact.Zero}
}

func (facts Facts) leaveRoom(t *Term) bool {
	var low, high int64 = math.MinInt64, math.MaxInt64
	if t.Kind == Len {
		low = 0
		if facts.About(t.X).Zero {
			high = 0
		}
	}
	var gaps []limit
	for _, fact := range facts {
		if limit := fact.limit(); !limit.term.Is(t) {
			continue
		} else if limit.inside {
			low, high = max(low, limit.low), min(high, limit.high)
		} else {
			gaps = append(gaps, limit)
		}
	}
	for low <= high {
		i := slices.IndexFunc(gaps, func(gap limit) bool { return gap.low <= low && low <= gap.high })
		if i < 0 {
			return true
		}
		if gaps[i].high >= high {
			return false
		}
		low = gaps[i].high + 1
	}
	return false
}
