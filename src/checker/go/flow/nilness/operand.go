package nilness

import (
	"go/ast"
	"go/types"
	"iter"
	"slices"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow/guard"
)

// Operands yields the expressions that a conversion's operand was last read from, nearest first.
// An implicit conversion has no position of its own. For one value out of several, it is the call that gives them.
func Operands(conversion *ssa.MakeInterface) iter.Seq[*ssa.DebugRef] {
	extract, _ := conversion.X.(*ssa.Extract)
	return func(yield func(*ssa.DebugRef) bool) {
		instrs := guard.Before(conversion)
		for block := conversion.Block(); block != nil; {
			for _, instr := range slices.Backward(instrs) {
				ref, ok := instr.(*ssa.DebugRef)
				if ok && !ref.IsAddr && (ref.X == conversion.X || extract != nil && ref.X == extract.Tuple) && !yield(ref) {
					return
				}
			}
			if block = block.Idom(); block != nil {
				instrs = block.Instrs
			}
		}
	}
}

// isDeliberate reports whether the author asked for a typed nil: `(*T)(nil)`, or in a test, a variable that is never set.
func (a *Analysis) isDeliberate(conversion *ssa.MakeInterface) bool {
	if !guard.IsNil(conversion.X) {
		return false
	}
	for ref := range Operands(conversion) {
		if _, isVariable := ref.Object().(*types.Var); isVariable {
			return a.isTestCode(conversion.Parent()) && !slices.ContainsFunc(realUses(conversion), isReturn)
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
