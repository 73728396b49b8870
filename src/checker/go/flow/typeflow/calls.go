package typeflow

import (
	"slices"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow/ssautil"
)

type summaryKey struct {
	fn     *ssa.Function
	result int
	path   *path
}

// resultOf gives the call that a value is a result of, if any, and which result it is.
func resultOf(value ssa.Value) (*ssa.Call, int) {
	index := 0
	if part, ok := value.(*ssa.Extract); ok {
		value, index = part.Tuple, part.Index
	}
	call, _ := value.(*ssa.Call)
	return call, index
}

func argumentFor(param *ssa.Parameter, call *ssa.CallCommon) ssa.Value {
	return ssautil.Arguments(call)[slices.Index(param.Parent().Params, param)]
}

func (w *walk) returnedBy(s state, call *ssa.Call, index int) {
	switch {
	case w.libraryResult(s, call, index):
	case call.Call.IsInvoke() || call.Call.StaticCallee() != nil:
		for _, callee := range w.callees(s, call) {
			w.apply(s, w.summary(callee, index, s.path), callee, call)
		}
	default:
		w.mergesCallers = true
		w.back(s, call.Call.Value, w.push(step{kind: result, index: index}, s.path))
	}
}

// callees gives the bodies that a static call or a call through an interface may run, and notes what else it may.
func (w *walk) callees(s state, call ssa.CallInstruction) []*ssa.Function {
	common := call.Common()
	if !common.IsInvoke() {
		if !w.admits(packageOf(common.StaticCallee()), s) {
			return nil
		}
		if body := w.program.Body(common.StaticCallee()); body != nil {
			return []*ssa.Function{body}
		}
		w.lose(s)
		return nil
	}
	methods := w.graph.Callees(call)
	w.mergesCallers = w.mergesCallers || len(methods) > 1
	switch {
	case len(methods) == 1 && ssautil.Is[*ssa.MakeInterface](common.Value):
	case len(methods) == 0 || !w.isOwn(pathOf(common.Method)):
		s.admitted = ""
		w.skip(s)
	case common.Method.Exported():
		w.note(open)
	}
	return methods
}

// summary tells what is at a path from one result of a function, in terms of its parameters.
func (t *tracer) summary(fn *ssa.Function, index int, at *path) *outcome {
	key := summaryKey{fn, index, at}
	if known, isStarted := t.summaries[key]; known != nil {
		return known
	} else if isStarted || t.depth == maxCallDepth {
		// Recursion ends here: the search itself asks what the function returns to any caller.
		return &outcome{elsewhere: []state{{value: fn, path: t.push(step{kind: result, index: index}, at), admitted: packageOf(fn)}}}
	}
	t.summaries[key] = nil
	t.depth++
	defer func() { t.depth-- }()
	w := t.newWalk(fn)
	w.returns(fn, index, at)
	made := w.summarise()
	if t.summaries[key] = made; t.work > maxWork {
		// It was cut short for this search's sake. The next one may get further.
		delete(t.summaries, key)
	}
	return made
}

func (w *walk) summarise() *outcome {
	w.drain(withinRepository.settled)
	summary := w.outcome
	summary.elsewhere = append(summary.elsewhere, w.waiting...)
	return &summary
}

// apply adds a summary to the search, for one call.
func (w *walk) apply(s state, summary *outcome, callee *ssa.Function, call ssa.CallInstruction) {
	for _, found := range summary.sources {
		w.found(found.value, found.by)
	}
	for _, decode := range summary.decodes {
		w.foundDecode(decode)
	}
	w.reach, w.gaps = max(w.reach, summary.reach), w.gaps|summary.gaps
	for _, wrapper := range summary.wrappers {
		w.foundWrapper(wrapper)
	}
	w.mergesCallers, w.keyed = w.mergesCallers || summary.mergesCallers, w.keyed || summary.keyed
	for _, param := range summary.params {
		param.via, param.path = call, w.bind(param.path, callee, call.Common())
		w.passedBy(param, call, s.via)
	}
	// A summary hands on the open questions of all that it calls, so they count against the budget like any other.
	for _, other := range summary.elsewhere {
		if !w.mayGoOn() {
			return
		}
		other.path = w.bind(other.path, callee, call.Common())
		w.resume(other)
	}
}

// resume takes up a question that a summary could not answer by itself.
func (w *walk) resume(s state) {
	switch {
	case w.seen[s]:
	case w.owner != nil:
		w.seen[s] = true
		w.elsewhere = append(w.elsewhere, s)
	case !w.isOwn(s.admitted):
		w.seen[s] = true
		w.waiting = append(w.waiting, s)
	default:
		w.add(s)
	}
}

func (w *walk) returned(s state, exit *ssa.Return) {
	fn := exit.Parent()
	index := slices.Index(exit.Results, s.value)
	calls := []ssa.CallInstruction{s.via}
	switch {
	case fn == w.owner:
		return // The caller has followed the result.
	case s.via != nil && w.graph.MayRun(s.via, fn):
	case s.path.starts(pointee) && s.path.rest.starts(field) && w.widen(s):
		return
	default:
		calls = w.callers(state{onward: true}, fn)
	}
	s.via = nil
	for _, call := range calls {
		if call.Value() != nil {
			w.onResult(s, call.Value(), index, s.path)
		}
	}
}

// passed follows a value into a call.
func (w *walk) passed(s state, call ssa.CallInstruction) {
	common := call.Common()
	switch {
	case common.Value == s.value && !common.IsInvoke():
		w.called(s, call)
	case w.libraryUse(s, call):
	case !common.IsInvoke() && common.StaticCallee() == nil:
		w.lose(s)
	default:
		asked := s
		asked.onward = true
		for _, callee := range w.callees(asked, call) {
			for at, arg := range ssautil.Arguments(common) {
				if arg == s.value && s.path.fits(callee.Params[at].Type()) {
					w.add(state{value: callee.Params[at], path: s.path, onward: true, floor: s.floor, via: call})
				}
			}
		}
	}
}

// called follows a function value to one of its calls.
func (w *walk) called(s state, call ssa.CallInstruction) {
	args := call.Common().Args
	if s.path.starts(argument) && s.path.index < len(args) {
		w.stored(state{via: s.via}, args[s.path.index], s.path.rest, call)
	} else if s.path.starts(result) && call.Value() != nil {
		w.onResult(s, call.Value(), s.path.index, s.path.rest)
	}
}
