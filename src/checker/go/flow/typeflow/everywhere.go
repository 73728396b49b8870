package typeflow

import (
	"golang.org/x/tools/go/ssa"

	"typemend/checker/wire"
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
		w.note(lost)
		return
	}
	for _, address := range addresses {
		w.on(s, address, w.behindPointer(s.path.rest))
	}
	for _, read := range w.program.FieldLoads(s.path.fieldKey()) {
		w.on(s, read, s.path.rest)
	}
	if w.repository().recast[wire.Identity(s.path.of)] {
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
	scope := []*index{w.repository()}
	if w.admits(asked.home, s) {
		scope = w.scope(asked.home)
	}
	for _, x := range scope {
		for _, call := range x.callsOf("context.WithValue") {
			args := call.Common().Args
			if written := keyOf(args[1]); written != (key{}) {
				w.write(s, args[1], args[2], s.path, call)
			} else if boxed, ok := args[1].(*ssa.MakeInterface); !ok || asked.mayHaveType(boxed.X.Type()) {
				w.note(open)
			}
		}
	}
}

// keptInContext follows a value that is put into a context, to where it is taken out again.
func (w *walk) keptInContext(s state, stored key) {
	s.via = nil
	for _, call := range w.repository().invokes["Value"] {
		if calleeName(call.Common()) == "(context.Context).Value" && call.Value() != nil {
			if asked := keyOf(call.Common().Args[0]); asked.name == stored.name || asked.name == "" {
				w.on(s, call.Value(), s.path)
			}
		}
	}
}
