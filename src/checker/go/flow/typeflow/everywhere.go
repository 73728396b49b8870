package typeflow

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow/ssautil"
)

// everywhere answers for a field of any struct, or for a key of any context.
func (w *walk) everywhere(s state) {
	if s.path.starts(context) {
		w.contextValues(s)
		return
	}
	w.mergesCallers = true
	if !w.admits(pathOf(s.path.field), s) {
		return
	}
	addresses := w.program.FieldAddrs(s.path.fieldKey())
	if len(w.seen)+len(addresses) > maxStates {
		w.exhaust()
		return
	}
	for _, address := range addresses {
		w.on(s, address, w.behindPointer(s.path.rest))
	}
	for _, read := range w.program.FieldLoads(s.path.fieldKey()) {
		w.on(s, read, s.path.rest)
	}
	if w.isRecast(s.path.step) {
		w.note(lost)
	}
	if s.path.field.Exported() {
		w.filledByReflection(s.path)
	}
}

// contextValues follows what is stored under a key, in whichever context.
func (w *walk) contextValues(s state) {
	asked := s.path.key
	if asked.name == "" {
		w.note(lost)
		return
	}
	dependency := ""
	if w.admits(asked.home, s) && !w.isOwn(asked.home) {
		dependency = asked.home
	}
	for _, call := range w.callsOf("context", "WithValue", dependency) {
		args := call.Common().Args
		if written := keyOf(args[1]); written != (key{}) {
			w.write(s, args[1], args[2], s.path, call)
		} else if boxed, ok := args[1].(*ssa.MakeInterface); !ok || asked.mayHaveType(boxed.X.Type()) {
			w.note(open)
		}
	}
}

// isRecast reports whether a field is also reached through another type, which its struct converts to.
func (t *tracer) isRecast(selected step) bool {
	own := selected.fieldKey()
	return t.recast.Get(own, func() bool {
		return slices.ContainsFunc(t.program.Mentioning(own.Package, own.Name), func(fn *ssa.Function) bool {
			return slices.ContainsFunc(ssautil.Instructions[*ssa.FieldAddr](fn), func(address *ssa.FieldAddr) bool {
				other, ok := selection(address)
				return ok && other.index == selected.index && other.field.Name() == own.Name && other.fieldKey() != own &&
					types.IdenticalIgnoreTags(other.of.Underlying(), selected.of.Underlying())
			})
		})
	})
}

// keptInContext follows a value that is put into a context, to where it is taken out again.
func (w *walk) keptInContext(s state, stored key) {
	s.via = nil
	for _, call := range w.callsOf("context", "Value", "") {
		if call.Common().IsInvoke() && call.Value() != nil {
			if asked := keyOf(call.Common().Args[0]); asked.name == stored.name || asked.name == "" {
				w.on(s, call.Value(), s.path)
			}
		}
	}
}
