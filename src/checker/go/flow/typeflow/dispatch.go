package typeflow

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"
)

// declaration gives the body of one of the repository's methods, or nil.
func (t *tracer) declaration(method *types.Func) *ssa.Function {
	if method == nil {
		return nil
	}
	for _, candidate := range t.repository().methods[method.Name()] {
		if declares(candidate, method) {
			return candidate
		}
	}
	return nil
}

func declares(fn *ssa.Function, object types.Object) bool {
	method, ok := object.(*types.Func)
	return ok && method.Origin().FullName() == fn.Object().(*types.Func).FullName()
}

// implementations gives the methods that a call through an interface may run, as far as the caller can see.
func (t *tracer) implementations(call ssa.CallInstruction) []*ssa.Function {
	if methods, isKnown := t.dispatches[call]; isKnown {
		return methods
	}
	var methods []*ssa.Function
	for _, x := range t.scope(packageOf(call.Parent())) {
		for _, method := range x.methods[call.Common().Method.Name()] {
			if t.mayRun(call.Common(), method) {
				methods = append(methods, method)
			}
		}
	}
	t.dispatches[call] = methods
	return methods
}

func (t *tracer) mayRun(invoke *ssa.CallCommon, method *ssa.Function) bool {
	selects := func(receiver types.Type) bool {
		selected, _, _ := types.LookupFieldOrMethod(receiver, true, invoke.Method.Pkg(), invoke.Method.Name())
		return declares(method, selected)
	}
	if boxed, ok := invoke.Value.(*ssa.MakeInterface); ok && !types.IsInterface(boxed.X.Type()) {
		return selects(boxed.X.Type())
	}
	receiver := definedType(method.Signature.Recv().Type())
	if receiver == nil {
		return false
	}
	return implements(types.NewPointer(receiver), invoke.Value.Type()) ||
		slices.ContainsFunc(t.repository().embedders[receiver.Obj().Name()], func(outer types.Type) bool {
			return selects(outer) && implements(types.NewPointer(outer), invoke.Value.Type())
		})
}

// dispatchesTo gives the calls that may run a method without naming it.
func (t *tracer) dispatchesTo(method *ssa.Function) []ssa.CallInstruction {
	var calls []ssa.CallInstruction
	for _, x := range t.scope(packageOf(method)) {
		for _, call := range x.invokes[method.Name()] {
			if t.mayRun(call.Common(), method) {
				calls = append(calls, call)
			}
		}
	}
	if method.Name() == "Push" {
		for _, call := range t.repository().callsOf("container/heap.Push") {
			if t.heapMethod(call.Common(), "Push") == method {
				calls = append(calls, call)
			}
		}
	}
	return calls
}
