package typeflow

import (
	"slices"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow/ssautil"
)

// passedTo follows a parameter to the arguments of its callers.
func (w *walk) passedTo(s state, param *ssa.Parameter) {
	fn := param.Parent()
	switch {
	case s.via != nil && w.graph.MayRun(s.via, fn):
		w.passedBy(s, s.via, nil)
	case fn == w.owner:
		w.params = append(w.params, s)
	case w.owner != nil:
		w.elsewhere = append(w.elsewhere, s)
	case s.path.starts(pointee) && s.path.rest.starts(field):
		// The methods of a type are too many to follow an object through.
		w.widen(s)
	default:
		w.mergesCallers = true
		calls := w.callers(s, fn)
		// A method that only libraries call, such as Unwrap, may get any value of its type.
		if len(calls) == 0 && !(fn.Signature.Recv() != nil && param == fn.Params[0] && w.widen(s)) {
			w.gaps |= uncalled
		}
		for _, call := range calls {
			if w.admitsCaller == nil || w.admitsCaller(call) {
				w.passedBy(s, call, nil)
			}
		}
	}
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
	if closure := ssautil.Creation(fn); closure != nil {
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
		// One dependency's calls of another are not looked for.
		if home := packageOf(fn); !w.isOwn(home) && slices.ContainsFunc(w.entered, func(other string) bool { return w.imports(other, home) }) {
			w.note(foreign)
		}
	}
	if fn.Signature.Recv() == nil {
		return calls
	}
	return append(calls, w.dispatchesTo(fn)...)
}
