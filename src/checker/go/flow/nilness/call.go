package nilness

import (
	"go/types"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	sym "typemend/checker/flow/nilness/symbolic"
	"typemend/checker/flow/ssautil"
	"typemend/checker/model"
)

// The names of assertions that end a test or a program when their argument is nil or is an error.
var assertionName = regexp.MustCompile(`(?i)^(require|assert|must|check|ensure|expect)|NotNil|NoError|NilError`)

// call passes a call without looking into it, by what calls of its shape usually mean.
func (s *search) call(f *frame, call *ssa.Call, st state) (state, bool) {
	if s.guards.NeverReturns(call) || isEmptySplit(call, st) {
		return st, false
	}
	if name := ssautil.BuiltinName(call.Common()); name == "append" {
		return s.appended(f, call, st)
	} else if name != "" {
		return s.forget(call, st)
	}
	if s.vouchesForSubject(f, call, st) || s.maySetSubject(call.Common(), st) {
		return st, false
	}
	st, ok := s.assumeReturned(f, call, st)
	if ok && ssautil.IsError(call.Type()) && st.facts.About(sym.Opaque(call)).Zero {
		st, ok = s.assumeSuccess(f, call, st)
	}
	if ok && isErrorTest(call) && st.facts.Affirm(sym.Opaque(call)) {
		st, ok = st.assume(sym.Fact{Term: f.term(call.Call.Args[0])})
	}
	if same := s.repeatedCall(f, call); ok && same != nil && !st.follows(call) {
		st, ok = st.rewritten(sym.Replace(sym.Opaque(call), same), Source{})
	}
	if !ok {
		return st, false
	}
	return s.forget(call, st)
}

// appended notes that append gives nil, or nothing, only if both its operands are empty.
func (s *search) appended(f *frame, call *ssa.Call, st state) (state, bool) {
	result, ok := sym.Opaque(call), true
	if needsEmpty(call, st) {
		for _, arg := range call.Call.Args {
			if ok {
				st, ok = st.assume(sym.Fact{Term: f.length(arg), Zero: true})
			}
		}
	}
	if ok && st.facts.About(result).Zero {
		st, ok = st.rewritten(sym.Replace(result, f.term(call.Call.Args[0])), Source{})
	}
	if !ok {
		return st, false
	}
	return s.forget(call, st)
}

// vouchesForSubject reports whether a call that is not looked into would have noticed that the subject is nil.
func (s *search) vouchesForSubject(f *frame, call *ssa.Call, st state) bool {
	if st.subject == nil || st.boxed {
		return false
	}
	for i, arg := range call.Call.Args {
		boxed, isBoxed := arg.(*ssa.MakeInterface)
		if isBoxed {
			arg = boxed.X
		}
		if !f.spells(arg, st.subject) {
			continue
		}
		isReceiver := i == 0 && !call.Call.IsInvoke() && call.Call.Signature().Recv() != nil && ssautil.IsPointer(arg.Type())
		if isReceiver || isAssertion(call) || isReflection(call.Common()) {
			return true
		}
		if st.facts.Mention(call) && !st.follows(call) && (!isBoxed || ssautil.IsBool(call.Type())) {
			return true
		}
	}
	return false
}

func isAssertion(call *ssa.Call) bool {
	callee := ssautil.Callee(call.Common())
	if callee == nil || callee.Pkg() == nil {
		return false
	}
	results := callee.Signature().Results()
	return (results.Len() == 0 || ssautil.IsBool(call.Type())) && len(ssautil.Referrers(call)) == 0 &&
		(assertionName.MatchString(callee.Name()) || assertionName.MatchString(callee.Pkg().Name()))
}

// isErrorTest reports whether a call is like errors.Is or os.IsNotExist, which are false for nil.
func isErrorTest(call *ssa.Call) bool {
	return ssautil.IsBool(call.Type()) && len(call.Call.Args) > 0 && ssautil.IsError(call.Call.Args[0].Type())
}

// assumeReturned notes what holds of a call's arguments, given that it has returned: after `must(err)`, err is nil.
func (s *search) assumeReturned(f *frame, call *ssa.Call, st state) (state, bool) {
	ok, isKnown := true, false
	for _, arg := range ssautil.Passed(call.Common()) {
		isOutcome := (ssautil.IsBool(arg.Type()) || ssautil.IsError(arg.Type())) && len(ssautil.Referrers(call)) == 0
		if ssautil.Is[*ssa.Const](arg) || !isOutcome && !f.knowsNil(arg, st) {
			continue
		}
		for _, zero := range []bool{true, false} {
			if ok && s.guards.RulesOut(call, arg, zero) {
				isKnown = true
				st, ok = st.assume(sym.Fact{Term: f.term(arg), Zero: !zero})
				ok = ok && !(zero && f.knowsNil(arg, st))
			}
		}
	}
	if isKnown || !ok {
		return st, ok
	}
	return assumeAsserted(f, call, st)
}

// assumeAsserted goes by a name where no summary tells: the errors given to an assertion were nil, and its conditions true.
func assumeAsserted(f *frame, call *ssa.Call, st state) (state, bool) {
	ok := true
	if !isAssertion(call) {
		return st, ok
	}
	for _, arg := range call.Call.Args {
		if widened, isWidened := arg.(*ssa.ChangeInterface); isWidened {
			arg = widened.X
		}
		if _, isConstant := arg.(*ssa.Const); ok && !isConstant && (ssautil.IsError(arg.Type()) || ssautil.IsBool(arg.Type())) {
			st, ok = st.assume(sym.Fact{Term: f.term(arg), Zero: ssautil.IsError(arg.Type())})
		}
	}
	return st, ok
}

// assumeSuccess notes what it takes for a call to give a nil error: a wrapper does so only for a nil error.
func (s *search) assumeSuccess(f *frame, call *ssa.Call, st state) (state, bool) {
	if isErrorOfDoneContext(call) || s.alwaysFails(call.Common()) {
		return st, false
	}
	if i := slices.IndexFunc(call.Call.Args, func(arg ssa.Value) bool { return ssautil.IsError(arg.Type()) }); i >= 0 {
		return st.assume(sym.Fact{Term: f.term(call.Call.Args[i]), Zero: true})
	}
	return st, true
}

func isErrorOfDoneContext(call *ssa.Call) bool {
	isDone := func(other *ssa.Call) bool { return ssautil.Calls(other.Common(), "(context.Context).Done") }
	return model.Of(ssautil.Callee(call.Common())).FailsWhenDone &&
		slices.ContainsFunc(ssautil.Instructions[*ssa.Call](call.Parent()), isDone)
}

// repeatedCall spells a call so that it looks like the function's other calls with the same arguments,
// as in `if c.Enabled()` twice. It is nil if there are no others.
func (s *search) repeatedCall(f *frame, call *ssa.Call) *sym.Term {
	callee := ssautil.Callee(call.Common())
	if !isQuestion(call) || s.callCounts(f.fn)[callee.Origin()] < 2 {
		return nil
	}
	term := &sym.Term{Kind: sym.Apply, Name: callee.Origin()}
	for _, arg := range ssautil.Arguments(call.Common()) {
		term = &sym.Term{Kind: sym.Apply, X: term, Y: f.term(arg)}
	}
	return term
}

// isQuestion reports whether a call can be expected to give the same when repeated. One that may fail cannot.
func isQuestion(call *ssa.Call) bool {
	callee := ssautil.Callee(call.Common())
	return callee != nil && (!ssautil.IsError(call.Type()) || strings.Contains(callee.Name(), "Err"))
}

func (a *Analysis) callCounts(fn *ssa.Function) map[*types.Func]int {
	return a.callTallies.Get(fn, func() map[*types.Func]int {
		counts := map[*types.Func]int{}
		for _, call := range ssautil.Instructions[*ssa.Call](fn) {
			if callee := ssautil.Callee(call.Common()); callee != nil {
				counts[callee.Origin()]++
			}
		}
		return counts
	})
}

// alwaysFails reports whether a call makes a new error. A dependency's function is judged by its name.
func (a *Analysis) alwaysFails(call *ssa.CallCommon) bool {
	fn := call.StaticCallee()
	if fn == nil {
		return false
	}
	if body := a.ownBody(fn); body != nil {
		return a.resultNeverNil(body, 0)
	}
	return model.Of(ssautil.Callee(call)).NeverNil || model.ByConvention(ssautil.Callee(call)).MakesError
}

// isEmptySplit reports whether the state needs strings.Split to give no parts, which it never does.
func isEmptySplit(call *ssa.Call, st state) bool {
	return model.Of(ssautil.Callee(call.Common())).NeverEmpty && needsEmpty(call, st)
}

func needsEmpty(slice ssa.Value, st state) bool {
	length := &sym.Term{Kind: sym.Len, X: sym.Opaque(slice)}
	return !st.facts.Admit(length, 1) && st.facts.Admit(length, 0)
}
