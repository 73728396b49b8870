package concrete

import (
	"slices"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow/guard"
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

// arguments gives a call's arguments, the receiver first, as the callee's parameters are ordered.
func arguments(call *ssa.CallCommon) []ssa.Value {
	if call.IsInvoke() {
		return append([]ssa.Value{call.Value}, call.Args...)
	}
	return call.Args
}

func argumentFor(param *ssa.Parameter, call *ssa.CallCommon) ssa.Value {
	return arguments(call)[slices.Index(param.Parent().Params, param)]
}

func (w *walk) returnedBy(s state, call *ssa.Call, index int) {
	switch {
	case w.libraryResult(s, call, index):
	case call.Call.IsInvoke() || call.Call.StaticCallee() != nil:
		for _, callee := range w.callees(s, call) {
			w.apply(s, w.summary(callee, index, s.path), callee, call)
		}
	default:
		w.pooled = true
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
	methods := w.implementations(call)
	w.pooled = w.pooled || len(methods) > 1
	switch {
	case len(methods) == 1 && is[*ssa.MakeInterface](common.Value):
	case len(methods) == 0 || !w.isOwn(pathOf(common.Method)):
		w.skip(state{value: s.value, path: s.path, floor: s.floor})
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
	w := t.newWalk(fn)
	w.returns(fn, index, at)
	t.summaries[key] = w.summarise()
	t.depth--
	return t.summaries[key]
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
	w.note(summary.reach)
	w.pooled, w.keyed = w.pooled || summary.pooled, w.keyed || summary.keyed
	for _, param := range summary.params {
		param.via, param.path = call, w.bind(param.path, callee, call.Common())
		w.passedBy(param, call, s.via)
	}
	for _, other := range summary.elsewhere {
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

// passedTo follows a parameter to the arguments of its callers.
func (w *walk) passedTo(s state, param *ssa.Parameter) {
	fn := param.Parent()
	switch {
	case s.via != nil && w.isCallOf(s.via, fn):
		w.passedBy(s, s.via, nil)
	case fn == w.owner:
		w.params = append(w.params, s)
	case w.owner != nil:
		w.elsewhere = append(w.elsewhere, s)
	case s.path.starts(pointee) && s.path.rest.starts(field):
		// The methods of a type are too many to follow an object through.
		w.widen(s)
	default:
		w.pooled = true
		for _, call := range w.callers(s, fn) {
			w.passedBy(s, call, nil)
		}
	}
}

func (w *walk) isCallOf(call ssa.CallInstruction, fn *ssa.Function) bool {
	if common := call.Common(); common.IsInvoke() {
		return fn.Signature.Recv() != nil && common.Method.Name() == fn.Name() && w.mayRun(common, fn)
	}
	callee := call.Common().StaticCallee()
	return callee != nil && origin(callee).String() == fn.String()
}

// passedBy follows the state's parameter to its argument in one call, itself reached via another.
func (w *walk) passedBy(s state, call, via ssa.CallInstruction) {
	param := s.value.(*ssa.Parameter)
	next := state{via: via}
	if only := s.only.param; only != nil && only.Parent() == param.Parent() {
		var agrees bool
		if next.only, agrees = w.agree(keyOf(argumentFor(only, call.Common())), s.only); !agrees {
			return
		}
	}
	w.stored(next, argumentFor(param, call.Common()), w.bind(s.path, param.Parent(), call.Common()), call)
}

// agree reports whether the key of a write may be the one asked for. If that is up to the callers, it says how.
func (w *walk) agree(written, asked key) (only key, agrees bool) {
	switch {
	case asked.name == "":
	case written.param != nil:
		if !asked.mayHaveType(written.param.Type()) {
			return only, false
		}
		only = asked
		only.param = written.param
	case written.name != "":
		w.keyed = w.keyed || written.name == asked.name
		return only, written.name == asked.name
	}
	return only, true
}

// callers gives the calls that name a function. Where it is used as a value, the search follows that to its calls.
func (w *walk) callers(s state, fn *ssa.Function) []ssa.CallInstruction {
	var calls []ssa.CallInstruction
	uses := w.uses(fn)
	if closure := guard.Creation(fn); closure != nil {
		uses = w.uses(closure)
	}
	for _, use := range uses {
		if call, ok := use.by.(ssa.CallInstruction); ok && call.Common().Value == use.value {
			calls = append(calls, call)
		} else if param, ok := s.value.(*ssa.Parameter); ok && !s.onward {
			called := w.push(step{kind: argument, index: slices.Index(fn.Params, param)}, s.path)
			w.use(state{value: use.value, path: called, onward: true}, use.by)
		}
	}
	if fn.Object() != nil && fn.Object().Exported() && !s.onward {
		w.note(open)
	}
	if fn.Signature.Recv() == nil {
		return calls
	}
	return append(calls, w.dispatchesTo(fn)...)
}
