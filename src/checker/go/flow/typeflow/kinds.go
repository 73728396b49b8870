package typeflow

import (
	"go/types"
	"reflect"
	"slices"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow/ssautil"
)

// isKindTest reports whether a condition compares a reflect.Kind, which many types share.
func isKindTest(condition ssa.Value) bool {
	test, ok := condition.(*ssa.BinOp)
	return ok && test.X.Type().String() == "reflect.Kind"
}

// testsKind reports whether the site's function sorts its operand by reflect.Kind.
func testsKind(s site) bool {
	return slices.ContainsFunc(ssautil.Instructions[*ssa.BinOp](s.instr.Parent()), func(test *ssa.BinOp) bool {
		return isKindTest(test) && examines(test, s.operand, false, 0)
	})
}

func sameKind(a, b types.Type) bool {
	if basic, ok := a.Underlying().(*types.Basic); ok {
		return types.Identical(basic, b.Underlying())
	}
	return reflect.TypeOf(a.Underlying()) == reflect.TypeOf(b.Underlying())
}
