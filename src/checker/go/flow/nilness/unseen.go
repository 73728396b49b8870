package nilness

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	sym "typemend/checker/flow/nilness/symbolic"
	"typemend/checker/flow/ssautil"
	"typemend/checker/wire"
)

// testOfPeer finds another call of the same unseen code whose result is tested for nil, which shows that it may be.
// Unseen code is a callback or an interface's method that nothing in the repository supplies.
func (a *Analysis) testOfPeer(result ssa.Value) token.Pos {
	call, index := callOf(result)
	if call == nil || ssautil.CalledFunction(call.Common()) != nil || ssautil.BuiltinName(call.Common()) != "" {
		return token.NoPos
	}
	// A result before the last is mostly vouched for by the error or flag after it.
	if index != call.Call.Signature().Results().Len()-1 || !ssautil.IsPointer(result.Type()) {
		return token.NoPos
	}
	return a.peerTests.Get(invocation{wire.Identity(call.Call.Value.Type()), call.Call.Method}, func() token.Pos {
		if slices.ContainsFunc(a.graph.Callees(call), func(fn *ssa.Function) bool { return !ssautil.IsTestCode(fn) }) {
			return token.NoPos
		}
		for _, peer := range a.peersOf(call) {
			if other, ok := peer.(*ssa.Call); ok && !isInTest(peer) {
				if test := a.optionalTest(ssautil.ResultOf(other, index)); test != nil {
					return ssautil.PositionNear(test)
				}
			}
		}
		return token.NoPos
	})
}

type invocation struct {
	callee string
	method *types.Func
}

// peersOf gives the calls through the same function type, or of the same method of an interface.
func (a *Analysis) peersOf(call *ssa.Call) []ssa.CallInstruction {
	var peers []ssa.CallInstruction
	if call.Call.IsInvoke() {
		peers = a.graph.Invocations(call.Call.Method)
	} else {
		peers = a.graph.CallsOfValues(call.Call.Signature())
	}
	return slices.DeleteFunc(slices.Clone(peers), func(peer ssa.CallInstruction) bool {
		return !ssautil.Identical(peer.Common().Value.Type(), call.Call.Value.Type())
	})
}

// callOf gives the call that a value is a result of, or nil.
func callOf(result ssa.Value) (call *ssa.Call, index int) {
	if extract, ok := result.(*ssa.Extract); ok {
		result, index = extract.Tuple, extract.Index
	}
	call, _ = result.(*ssa.Call)
	return call, index
}

// valueOf gives the value that a term stands for, if it is a whole value or one result.
func valueOf(t *sym.Term) ssa.Value {
	if t.Kind == sym.Result && t.X.Value != nil {
		return ssautil.ResultOf(t.X.Value, int(t.N))
	}
	return t.Value
}
