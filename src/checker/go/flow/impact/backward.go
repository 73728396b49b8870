package impact

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow"
	"typemend/checker/flow/ssautil"
	"typemend/checker/model"
)

// backward follows an interface to where a concrete value became it. A test of a pointer is evidence about all
// that come from the same call or field, so those are followed forwards.
func (s *slicer) backward(value ssa.Value, calls int) {
	type step struct{ backward ssa.Value }
	if value == nil {
		return
	}
	isInterface := types.IsInterface(value.Type()) || holdsAnything(value.Type())
	s.visit(step{value}, value.Parent(), func() {
		switch value := value.(type) {
		case *ssa.MakeInterface:
			s.mark(value)
			s.forwardDecoded(value.X)
		case *ssa.ChangeInterface:
			s.backward(value.X, calls)
		case *ssa.Slice:
			for _, element := range ssautil.Gathered(value) {
				s.backward(element, calls)
			}
		case *ssa.Phi:
			for _, edge := range value.Edges {
				s.backward(edge, calls)
			}
		case *ssa.Parameter:
			if isInterface {
				s.eachArgument(value, func(argument ssa.Value) { s.backward(argument, calls) })
			}
		case *ssa.Extract:
			if call, ok := value.Tuple.(*ssa.Call); ok {
				s.backwardResult(call, value.Index, isInterface, calls)
			}
		case *ssa.Call:
			s.backwardResult(value, 0, isInterface, calls)
		case *ssa.UnOp:
			if element, ok := value.X.(*ssa.IndexAddr); ok && isInterface {
				s.backward(element.X, calls)
			} else if isInterface {
				for _, store := range s.storesTo(value.X) {
					s.backward(store.Val, calls)
				}
			}
		}
	})
}

func (s *slicer) backwardResult(call *ssa.Call, index int, isInterface bool, calls int) {
	results := call.Common().Signature().Results()
	if !isInterface {
		s.forwardOtherCalls(call, index)
		return
	}
	if index >= results.Len() || (ssautil.IsError(results.At(index).Type()) && calls >= mostErrorCalls) {
		return
	}
	for _, callee := range s.callees(call) {
		for _, exit := range ssautil.Instructions[*ssa.Return](callee) {
			s.backward(exit.Results[index], calls+1)
		}
	}
}

// forwardOtherCalls is for a function that cannot be seen into, where one caller's nil test is all the evidence.
func (s *slicer) forwardOtherCalls(call *ssa.Call, index int) {
	if call.Common().StaticCallee() != nil {
		return
	}
	others := s.graph.CallsOfValues(call.Common().Signature())
	if method := call.Common().Method; method != nil && method.Pkg() != nil && s.canAfford(method.Pkg().Path(), method.Name()) {
		others = s.graph.Invocations(method)
	}
	for _, other := range others {
		if other.Value() != nil && types.Identical(other.Value().Type(), call.Type()) {
			s.forward(ssautil.ResultOf(other.Value(), index))
		}
	}
}

func (s *slicer) storesTo(address ssa.Value) (stores []*ssa.Store) {
	var uses []ssa.Instruction
	switch address := address.(type) {
	case *ssa.FieldAddr:
		if key := flow.FieldKey(address.X.Type(), address.Field); s.program.InRepository(key.Package) && s.canAfford(key.Package, key.Name) {
			return s.program.FieldStores(key)
		}
	case *ssa.Global:
		if path := address.Pkg.Pkg.Path(); s.program.InRepository(path) && s.canAfford(path, address.Name()) {
			uses = s.program.GlobalUses(address)
		}
	default:
		if variable := ssautil.Variable(address); variable != nil {
			uses = ssautil.Uses(variable)
		}
	}
	for _, use := range uses {
		if store, ok := use.(*ssa.Store); ok {
			stores = append(stores, store)
		}
	}
	return stores
}

func (s *slicer) eachArgument(param *ssa.Parameter, visit func(ssa.Value)) {
	index := slices.Index(param.Parent().Params, param)
	for _, call := range s.callers(param.Parent()) {
		if arguments := ssautil.Arguments(call.Common()); index < len(arguments) {
			visit(arguments[index])
		}
	}
}

// backwardToCopy follows an address that may be written through to the variable that it is the address of.
// If that is a copy, the write may be lost.
func (s *slicer) backwardToCopy(address ssa.Value) {
	type step struct{ address ssa.Value }
	s.visit(step{address}, address.Parent(), func() {
		switch address := address.(type) {
		case *ssa.Alloc:
			s.mark(address)
		case *ssa.FieldAddr:
			s.backwardToCopy(address.X)
		case *ssa.IndexAddr:
			s.backwardToCopy(address.X)
		case *ssa.Parameter:
			if pointee := ssautil.Pointee(address.Type()); ssautil.IsPointer(address.Type()) && isCopied(pointee) {
				s.eachArgument(address, s.backwardToCopy)
			}
		}
	})
}

// isCopied is false for a type that lives behind a pointer: it must not be copied, and no method of it does so.
func isCopied(t types.Type) bool {
	named, ok := types.Unalias(t).(*types.Named)
	return model.Uncopyable(t) == nil || (ok && slices.ContainsFunc(slices.Collect(named.Methods()), func(method *types.Func) bool {
		return !ssautil.IsPointer(method.Signature().Recv().Type())
	}))
}
