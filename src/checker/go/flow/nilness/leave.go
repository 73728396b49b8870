package nilness

import (
	"go/token"
	"slices"

	"golang.org/x/tools/go/ssa"

	sym "typemend/checker/flow/nilness/symbolic"
	"typemend/checker/flow/ssautil"
)

// leave goes on from the start of a function to where it is called.
func (s *search) leave(f *frame, st state) bool {
	switch {
	case f.caller != nil:
		if call, ok := f.site.(*ssa.Call); ok {
			st.facts, _ = st.facts.Without(func(t *sym.Term) bool { return t.Value == call })
		}
		return s.before(f.caller, f.site, dependOnArgument(f, st))
	case st.subject.Has(isCaptured(f.fn)) || st.subject == nil && st.facts.Have(isCaptured(f.fn)):
		return s.leaveClosure(f, st)
	case st.boxed:
		return false
	case placeOf(st.subject) != nil:
		// The callers may guard a place that can be nil, but they are not searched for a reason why it could be.
		if _, ok := s.settle(st); !ok {
			return false
		}
	}
	sites := s.callersThatDecide(f, st)
	if len(sites) == 0 {
		return !reliesOnItsCaller(f.fn, st) && s.accept(st)
	}
	return slices.ContainsFunc(sites, func(site ssa.CallInstruction) bool {
		return s.ascend(f, site, site.Common().Args, st)
	})
}

// callersThatDecide gives the calls of a function if it depends on them whether the subject is nil.
func (s *search) callersThatDecide(f *frame, st state) []ssa.CallInstruction {
	switch {
	case st.subject == nil:
		// A wrapper that gives nil for a nil error is sound if every caller has checked.
		if !needsNilError(f.fn, st) {
			return nil
		}
	case st.subject.Kind == sym.Value:
		if st.facts.About(st.subject).Test != nil && !s.strict && token.IsExported(f.fn.Name()) {
			return nil
		}
	case token.IsExported(f.fn.Name()) && f.callee == nil:
		return nil
	}
	if f.height() >= maxHeight {
		return nil
	}
	var sites []ssa.CallInstruction
	for _, site := range s.callers(f.fn) {
		if len(sites) == maxCallers {
			break
		}
		if !site.Common().IsInvoke() && !f.cameFrom(site.Parent()) && s.speaksFor(site.Parent(), f.fn) {
			sites = append(sites, site)
		}
	}
	return sites
}

// reliesOnItsCaller reports whether a callback is nil-free if it is given what it is there for, such as a real error.
func reliesOnItsCaller(fn *ssa.Function, st state) bool {
	isGiven := func(param *ssa.Parameter) bool { return st.follows(param) }
	return fn.Parent() != nil && (needsNilError(fn, st) || placeOf(st.subject) != nil && slices.ContainsFunc(fn.Params, isGiven))
}

func needsNilError(fn *ssa.Function, st state) bool {
	return slices.ContainsFunc(fn.Params, func(p *ssa.Parameter) bool {
		return ssautil.IsError(p.Type()) && st.facts.About(sym.Opaque(p)).Zero
	})
}

// dependOnArgument makes an argument the subject if the callee gave nil because that pointer was nil.
func dependOnArgument(f *frame, st state) state {
	if st.subject != nil {
		return st
	}
	for _, param := range f.fn.Params {
		fact := st.facts.About(f.term(param))
		if ssautil.IsPointer(param.Type()) && fact.Zero && fact.Test != nil && fact.Test.Parent() == f.fn {
			st.subject = fact.Term
			break
		}
	}
	return st
}

func (f *frame) height() int {
	if f.callee == nil {
		return 0
	}
	return 1 + f.callee.height()
}

// ascend goes on before an instruction that runs the frame's function.
func (s *search) ascend(f *frame, site ssa.Instruction, args []ssa.Value, st state) bool {
	outer := s.newFrame(site.Parent())
	outer.callee = f
	st, ok := st.rewritten(func(t *sym.Term) *sym.Term {
		if param, ok := t.Value.(*ssa.Parameter); ok && param.Parent() == f.fn && len(args) == len(f.fn.Params) {
			return outer.term(args[slices.Index(f.fn.Params, param)])
		}
		return nil
	}, Source{Argument, site.Pos(), functionName(f.fn)})
	return ok && s.before(outer, site, st)
}

// accept ends a way that has no contradiction, if it has a visible source of nil.
func (s *search) accept(st state) bool {
	ok := true
	if st.subject != nil {
		st, ok = s.settle(st)
	}
	if !ok || slices.ContainsFunc(st.facts, func(fact sym.Fact) bool { return fact.Owed }) {
		return false
	}
	if s.found = st.source; st.refilled != nil {
		s.found = *st.refilled
	}
	return true
}

// leaveClosure goes on in the function that holds a function literal, at the points where that may run.
func (s *search) leaveClosure(f *frame, st state) bool {
	closure := ssautil.Creation(f.fn)
	if runsElsewhere(closure) {
		// It runs at an unknown time, so only variables that are settled by then are known.
		unsettled := func(t *sym.Term) bool {
			variable, ok := t.Value.(*ssa.Alloc)
			return ok && isCaptured(f.fn)(t) && changesAfter(variable, closure)
		}
		if st.subject.Has(unsettled) {
			return false
		}
		var ok bool
		st.facts, ok = st.facts.Without(unsettled)
		return ok && s.ascend(f, closure, nil, st)
	}
	for _, use := range ssautil.Referrers(closure) {
		args := use.(ssa.CallInstruction).Common().Args
		if slices.ContainsFunc(timesOf(use), func(site ssa.Instruction) bool { return s.ascend(f, site, args, st) }) {
			return true
		}
	}
	return false
}

// isCaptured gives a test for the variables that a function literal takes from the functions around it.
func isCaptured(literal *ssa.Function) func(*sym.Term) bool {
	return func(t *sym.Term) bool {
		return t.Value != nil && slices.ContainsFunc(literal.FreeVars, func(free *ssa.FreeVar) bool {
			return t.Value == ssa.Value(ssautil.Variable(free))
		})
	}
}
