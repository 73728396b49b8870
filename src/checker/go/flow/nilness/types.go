package nilness

import (
	"go/types"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow/ssautil"
	"typemend/checker/model"
)

// canBeNil reports whether a concrete type has a nil. A type parameter is not concrete.
func canBeNil(t types.Type) bool {
	switch t.Underlying().(type) {
	case *types.Pointer, *types.Slice, *types.Map, *types.Signature, *types.Chan:
		return true
	}
	return false
}

func isAtomicLoad(call *ssa.Call) bool {
	return len(call.Call.Args) == 1 && model.Of(ssautil.Callee(call.Common())).Loads
}
