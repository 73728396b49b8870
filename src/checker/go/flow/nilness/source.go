package nilness

import (
	"go/token"
	"slices"

	"golang.org/x/tools/go/ssa"

	sym "typemend/checker/flow/nilness/symbolic"
	"typemend/checker/flow/ssautil"
)

// settle decides, when the subject cannot be followed any further, whether the code shows that it may be nil.
func (s *search) settle(st state) (state, bool) {
	if st.boxed {
		return st, false
	}
	subject := st.subject
	st.subject = nil
	if test := st.facts.About(subject).Test; test != nil && (s.conversion == nil || test.Parent() == s.conversion.Parent()) {
		st.source = Source{Kind: Tested, Pos: positionOfTest(test)}
		return st, true
	}
	if s.construction != nil {
		return st, false
	}
	if test := s.testOfPeer(valueOf(subject)); test.IsValid() {
		st.source = Source{Kind: Unseen, Pos: test}
		return st, true
	}
	if source, ok := s.receivesNil(subject.Value); ok {
		st.source = source
		return st, true
	}
	switch place := placeOf(subject).(type) {
	case *field:
		st.source = Source{Field, place.object.Pos(), place.Name}
		if s.isProbe {
			return st, place == s.unset
		}
		return st, s.fieldMayBeUnset(place) && !s.isGuardedBySibling(subject, st.facts)
	case *ssa.Global:
		st.source = Source{Global, place.Pos(), place.Name()}
		return st, s.globalMayBeUnset(place)
	}
	return st, subject.Kind == sym.Element
}

func (s *search) fieldMayBeUnset(field *field) bool {
	if !s.isOwn(field) {
		return !s.strict && token.IsExported(field.Name)
	}
	if s.strict && field.Package != ssautil.PackagePath(s.conversion.Parent()) && s.isFilledInLater(field) {
		return false
	}
	made := min(len(s.constructions(field)), maxConstructions)
	if s.isOptional(field) {
		return true
	}
	if made == 0 {
		return !s.program.IsMentionedOutOfSight(field.Package, field.mention)
	}
	// A struct that is mostly made with the field is made without it only for special uses.
	return s.timesLeftUnset(field) > 0 && (!s.strict || 2*s.timesLeftUnset(field) >= made)
}

// isFilledInLater reports whether a field's own package sets it in a struct that already exists, as a parser does.
// Others get the struct only after that.
func (a *Analysis) isFilledInLater(field *field) bool {
	return slices.ContainsFunc(a.storesTo(field), func(store *ssa.Store) bool {
		return ssautil.PackagePath(store.Parent()) == field.Package && !isUnderConstruction(store.Addr)
	})
}

func (a *Analysis) timesLeftUnset(field *field) int {
	return a.unsetFields.Get(field, func() (times int) {
		made := a.constructions(field)
		for _, made := range made[:min(len(made), maxConstructions)] {
			if a.leavesUnset(made, field) {
				times++
			}
		}
		return times
	})
}

// isOptional reports whether the code compares a place with nil, or stores nil in it.
func (a *Analysis) isOptional(p place) bool {
	return a.optional.Get(p, func() bool {
		clears := func(store *ssa.Store) bool { return ssautil.IsNil(store.Val) && a.speaksOf(store.Parent(), p) }
		tests := func(read ssa.Value) bool { return a.speaksOf(read.Parent(), p) && a.optionalTest(read) != nil }
		return slices.ContainsFunc(a.storesTo(p), clears) || slices.ContainsFunc(a.readsOf(p), tests)
	})
}

// optionalTest gives a test of a value for nil, other than one that gives up at once. The value may be absent.
func (a *Analysis) optionalTest(value ssa.Value) ssa.Instruction {
	if value == nil {
		return nil
	}
	for _, use := range ssautil.Referrers(value) {
		if ssautil.ComparedWithNil(use) != nil && !a.givesUp(use) {
			return use
		}
	}
	return nil
}

// givesUp reports whether one outcome of a test is a panic or the end of the program.
func (a *Analysis) givesUp(test ssa.Instruction) bool {
	return slices.ContainsFunc(test.Block().Succs, func(next *ssa.BasicBlock) bool {
		_, panics := next.Instrs[len(next.Instrs)-1].(*ssa.Panic)
		return panics || a.guards.Stops(next)
	})
}

// leavesUnset reports whether a struct can leave the function that makes it with a field still nil.
func (a *Analysis) leavesUnset(made *ssa.Alloc, field *field) bool {
	s := &search{Analysis: a, construction: made, strict: true, stepsLeft: maxProbeSteps}
	f := a.newFrame(made.Parent())
	subject := sym.New(sym.Term{Kind: sym.Field, X: sym.Load(sym.Opaque(made)), Name: field})
	return slices.ContainsFunc(ssautil.Instructions[*ssa.Return](f.fn), func(ret *ssa.Return) bool {
		return made.Block().Dominates(ret.Block()) && !a.isFailure(ret) && s.nilAt(f, ret, subject)
	})
}

// isFailure reports whether a return gives an error, or nothing but nil.
func (a *Analysis) isFailure(ret *ssa.Return) bool {
	if len(ret.Results) == 0 {
		return false
	}
	first, last := ret.Results[0], ret.Results[len(ret.Results)-1]
	return ssautil.IsNil(first) && !ssautil.IsError(first.Type()) || ssautil.IsError(last.Type()) && a.isGuarded(last, ret)
}

func (s *search) globalMayBeUnset(global *ssa.Global) bool {
	if !s.isOwn(global) || !s.startsOutNil(global) {
		return false
	}
	stores := s.storesTo(global)
	return !s.strict || len(stores) == 0 || s.isOptional(global) ||
		slices.ContainsFunc(stores, func(store *ssa.Store) bool { return store.Parent() == s.conversion.Parent() })
}

// startsOutNil reports whether no initialiser sets a package variable, and nothing else has its address.
func (a *Analysis) startsOutNil(global *ssa.Global) bool {
	return a.unsetGlobals.Get(global, func() bool {
		if a.program.IsMentionedOutOfSight(global.Pkg.Pkg.Path(), global.Name()) {
			return false
		}
		return !slices.ContainsFunc(a.program.GlobalUses(global), func(use ssa.Instruction) bool {
			if store, ok := use.(*ssa.Store); ok && a.placeAt(store.Addr) == place(global) {
				return isInitialiser(store.Parent())
			}
			return ssautil.AsLoad(use) == nil
		})
	})
}
