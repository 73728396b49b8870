package typeflow

import (
	"slices"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow/ssautil"
	"typemend/checker/model"
)

// search answers all that the repository can before it loads any dependency.
func (w *walk) search(wanted goal) *outcome {
	for {
		w.drain(wanted.settled)
		if len(w.waiting) == 0 || w.reach == lost || wanted.settled(&w.outcome) {
			return &w.outcome
		}
		s := w.waiting[0]
		w.waiting = w.waiting[1:]
		switch {
		case slices.Contains(w.entered, s.admitted):
			w.queue = append(w.queue, s)
		case len(w.entered) < maxDependencies && !model.IsOpaque(s.admitted) && wanted.enters(s.admitted):
			w.entered = append(w.entered, s.admitted)
			w.queue = append(w.queue, s)
		default:
			w.skip(s)
		}
	}
}

// admits reports whether a package's bodies are at hand. If not, the state is asked again once they are.
func (w *walk) admits(pkgPath string, s state) bool {
	if w.isOwn(pkgPath) || s.admitted == pkgPath || s.value != nil && s.value.Parent() != nil && packageOf(s.value) == pkgPath {
		return true
	}
	s.admitted = pkgPath
	if !w.seen[s] {
		w.seen[s] = true
		w.waiting = append(w.waiting, s)
	}
	return false
}

// skip passes over a dependency, which hands back values of its own or, like any function that wraps, those it was given.
func (w *walk) skip(s state) {
	if s.value != nil && !s.isOpenToReflection() && w.widen(s) {
		return
	}
	call, _ := resultOf(s.value)
	if model.IsOpaque(s.admitted) {
		w.gaps |= reflection
	}
	if s.path.isShared() || model.IsOpaque(s.admitted) {
		w.note(lost)
		return
	}
	w.note(foreign)
	w.gaps |= dependency
	if call == nil || slices.ContainsFunc(ssautil.Arguments(&call.Call), func(arg ssa.Value) bool { return canHoldInterface(arg.Type()) }) {
		w.gaps |= passedThrough
	}
	if call != nil && s.path.starts(chain) {
		for _, arg := range call.Call.Args {
			if ssautil.Implements(arg.Type(), errorType) {
				w.back(s, arg, s.path)
			}
		}
	}
}

func (t *tracer) imports(importer, imported string) bool {
	return slices.Contains(t.program.Loaded.Imports(importer), imported)
}
