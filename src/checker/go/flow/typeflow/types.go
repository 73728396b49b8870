package typeflow

import (
	"go/types"
	"slices"

	"typemend/checker/flow/ssautil"
)

var errorType = types.Universe.Lookup("error").Type()

// homeOf gives the import path of the package that defines T or the T of *T. It is empty for other types.
func homeOf(t types.Type) string {
	if named := ssautil.DefinedType(t); named != nil {
		return pathOf(named.Obj())
	}
	return ""
}

// otherForm gives *T for T, and T for *T.
func otherForm(t types.Type) types.Type {
	if pointer, ok := types.Unalias(t).(*types.Pointer); ok {
		return pointer.Elem()
	}
	return types.NewPointer(t)
}

// mayBeMeantByConstant reports whether an untyped constant can stand for a value of this type and yet take another.
func mayBeMeantByConstant(t types.Type) bool {
	basic, ok := t.Underlying().(*types.Basic)
	return ok && (basic.Info()&types.IsNumeric != 0 || ssautil.DefinedType(t) != nil)
}

func canHoldInterface(t types.Type) bool {
	return !ssautil.Is[*types.Basic](t.Underlying())
}

func isMisfit(given, asked types.Type) bool {
	wanted, ok := asked.Underlying().(*types.Interface)
	return ok && !ssautil.Implements(given, asked) && !slices.ContainsFunc(slices.Collect(wanted.Methods()), func(method *types.Func) bool {
		return ssautil.MethodOf(given, method) == nil
	})
}
