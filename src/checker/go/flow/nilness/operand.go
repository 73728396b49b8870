package nilness

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow/ssautil"
)

// isDeliberate reports whether the author asked for a typed nil: `(*T)(nil)`, or in a test, a variable that is never set.
func (a *Analysis) isDeliberate(conversion *ssa.MakeInterface) bool {
	if !ssautil.IsNil(conversion.X) {
		return false
	}
	for ref := range ssautil.ReadsOf(conversion.X, conversion) {
		if _, isVariable := ref.Object().(*types.Var); isVariable {
			return ssautil.IsTestCode(conversion.Parent()) && !slices.ContainsFunc(ssautil.Referrers(conversion), isReturn)
		}
		_, isWritten := ast.Unparen(ref.Expr).(*ast.CallExpr)
		return isWritten
	}
	return true
}

func isReturn(instr ssa.Instruction) bool {
	_, ok := instr.(*ssa.Return)
	return ok
}
