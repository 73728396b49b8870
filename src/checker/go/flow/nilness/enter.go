package nilness

import (
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	sym "typemend/checker/flow/nilness/symbolic"
	"typemend/checker/flow/ssautil"
	"typemend/checker/model"
)

// A callee is a function that an instruction runs.
type callee struct {
	fn   *ssa.Function
	args []ssa.Value
}

// calleesToEnter gives the functions that an instruction may run, if it matters to the state what they do.
func (s *search) calleesToEnter(f *frame, instr ssa.Instruction, st state) []callee {
	if st.subject == nil || f.depth >= maxDepth {
		return nil
	}
	var fns []*ssa.Function
	var args []ssa.Value
	switch instr := instr.(type) {
	case *ssa.Call:
		fns, args = s.relevantCallees(f, instr, st), ssautil.Arguments(instr.Common())
	case *ssa.MakeClosure:
		if literal := instr.Fn.(*ssa.Function); runsElsewhere(instr) && writesSubject(literal, st) {
			fns = append(fns, literal)
		}
	case *ssa.RunDefers:
		for _, deferred := range ssautil.Instructions[*ssa.Defer](f.fn) {
			literal := deferred.Call.StaticCallee()
			if literal != nil && writesSubject(literal, st) && deferred.Block().Dominates(instr.Block()) {
				fns = []*ssa.Function{literal}
			}
		}
	}
	var callees []callee
	for _, fn := range fns {
		if !f.runs(fn) {
			callees = append(callees, callee{fn, args})
		}
	}
	return callees
}

func (s *search) relevantCallees(f *frame, call *ssa.Call, st state) []*ssa.Function {
	switch {
	case s.route[call] != nil && st.boxed && st.follows(call):
		return []*ssa.Function{s.route[call]}
	case ssautil.BuiltinName(call.Common()) != "" || isAtomicLoad(call):
		return nil
	case st.follows(call) && !st.boxed:
		return s.producers(call, st)
	case f.depth >= maxSideDepth || call.Call.IsInvoke():
		return nil
	}
	fn := s.ownBody(ssautil.CalledFunction(call.Common()))
	if fn == nil {
		return nil
	}
	if writesSubject(fn, st) || s.maySetSubject(call.Common(), st) || receivesSubject(f, call, st, s.isCheck(fn)) {
		return []*ssa.Function{fn}
	}
	return nil
}

// isCheck reports whether a function is there to stop the program or the test if something is wrong.
func (a *Analysis) isCheck(fn *ssa.Function) bool {
	return a.checks.Get(fn, func() bool {
		return fn.Signature.Results().Len() == 0 && len(fn.Blocks) <= maxCheckBlocks &&
			(ssautil.IsTestCode(fn) || len(ssautil.Instructions[*ssa.Panic](fn)) > 0 || slices.ContainsFunc(fn.Blocks, a.guards.Stops))
	})
}

// receivesSubject reports whether a call is given the subject or its address, or tests or checks what it is part of.
func receivesSubject(f *frame, call *ssa.Call, st state, isCheck bool) bool {
	isTested := isCheck || st.facts.Mention(call)
	if isTested && len(call.Call.Args) == 0 && st.subject.Has(func(t *sym.Term) bool { return t.Kind == sym.Global }) {
		return true
	}
	return slices.ContainsFunc(call.Call.Args, func(arg ssa.Value) bool {
		path := f.path(arg)
		if f.spells(arg, st.subject) || sym.Load(path).Is(st.subject) {
			return true
		}
		return isTested && path.Kind != sym.Number &&
			(st.subjectHas(path) || st.subjectHas(f.term(arg)) || st.subjectHas(sym.Load(path)))
	})
}

// producers gives the functions whose result the subject is, or is part of.
func (s *search) producers(call *ssa.Call, st state) []*ssa.Function {
	fn := ssautil.CalledFunction(call.Common())
	if fn == nil && !s.strict && !s.followsQuestion(call) {
		return s.implementations(call)
	}
	if body := s.ownBody(fn); body != nil {
		return []*ssa.Function{body}
	}
	if fn == nil || isPlace(st.subject) {
		return nil
	}
	// A dependency is trusted to keep the conventions, which saves loading it.
	results := fn.Signature.Results()
	last := results.Len() - 1
	if last > 0 && ssautil.IsError(results.At(last).Type()) && st.facts.About(resultTerm(call, last)).Zero {
		return nil
	}
	if model.Of(ssautil.Callee(call.Common())).Asserts && st.facts.Affirm(resultTerm(call, last)) {
		return nil
	}
	if last == 0 && s.strict && strings.HasPrefix(fn.Name(), "New") {
		return nil
	}
	if body := s.program.Body(fn); body != nil {
		return []*ssa.Function{body}
	}
	return nil
}

// followsQuestion reports whether a call through an interface depends on the answer of another of its methods.
func (a *Analysis) followsQuestion(call *ssa.Call) bool {
	for condition := range a.guards.Conditions(call) {
		for _, input := range inputsOf(condition.Value, maxSpelling) {
			question, ok := input.(*ssa.Call)
			if ok && question.Call.IsInvoke() && question.Call.Value == call.Call.Value && ssautil.BasicInfo(question.Type()) != 0 {
				return true
			}
		}
	}
	return false
}

// enter goes on at each return of a callee.
func (s *search) enter(f *frame, site ssa.Instruction, callee callee, st state) bool {
	call, _ := site.(*ssa.Call)
	ok := true
	if call != nil && st.follows(call) {
		if st, ok = s.expectResults(f, call, st); !ok {
			return false
		}
	}
	// The body of a loop over a function may not run at all.
	if isLoopBody(callee.fn) && s.before(f, site, st) {
		return true
	}
	inner := f.enter(site, callee.fn, callee.args)
	for _, ret := range ssautil.Instructions[*ssa.Return](callee.fn) {
		next := st
		if call != nil {
			next, ok = st.rewritten(returned(inner, call, ret), Source{Return, ret.Pos(), functionName(callee.fn)})
		}
		if ok && s.before(inner, ret, next) {
			return true
		}
	}
	return false
}

// expectResults prepares the facts about a call that gives the subject. A nil error or a true flag beside it
// promises a value, so the callee must be seen to break that promise.
func (s *search) expectResults(f *frame, call *ssa.Call, st state) (state, bool) {
	results, isTuple := call.Type().(*types.Tuple)
	if !isTuple {
		if same := s.repeatedCall(f, call); same != nil && st.subject.Value == call && !st.boxed {
			return st.assume(sym.Fact{Term: same, Zero: true})
		}
		return st, true
	}
	st.facts = slices.Clone(st.facts)
	for i, fact := range st.facts {
		if fact.Term.Kind == sym.Result && fact.Term.X.Value == call {
			t := results.At(int(fact.Term.N)).Type()
			st.facts[i].Owed = ssautil.IsError(t) && fact.Zero || ssautil.IsBool(t) && !fact.Zero
		}
	}
	return st, true
}

func returned(inner *frame, call *ssa.Call, ret *ssa.Return) sym.Rewrite {
	return func(t *sym.Term) *sym.Term {
		switch {
		case t.Kind == sym.Result && t.X.Value == call:
			return inner.term(ret.Results[t.N])
		case t.Value == call && len(ret.Results) == 1:
			return inner.term(ret.Results[0])
		}
		return nil
	}
}
