package typeflow

import (
	"go/types"

	"golang.org/x/tools/go/ssa"
)

// declaration gives the body of one of the repository's methods, or nil.
func (t *tracer) declaration(method *types.Func) *ssa.Function {
	if method == nil || !t.isOwn(pathOf(method)) {
		return nil
	}
	return t.program.BodyOf(method)
}

// dispatchesTo gives the calls that may run a method without naming it.
func (t *tracer) dispatchesTo(method *ssa.Function) []ssa.CallInstruction {
	return t.dispatches.Get(method, func() []ssa.CallInstruction {
		calls := t.graph.DynamicCallers(method)
		if method.Name() != "Push" {
			return calls
		}
		for _, call := range t.callsOf("container/heap", "Push", "") {
			if !call.Common().IsInvoke() && t.heapMethod(call.Common(), "Push") == method {
				calls = append(calls, call)
			}
		}
		return calls
	})
}

// mayGoElsewhere reports whether a call through an interface can run more than one method.
func (t *tracer) mayGoElsewhere(call ssa.CallInstruction) bool {
	return call.Common().IsInvoke() && len(t.graph.Methods(call)) > 1
}
