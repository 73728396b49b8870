package nilness

import (
	"go/ast"
	"go/token"
	"go/types"
	"iter"
	"slices"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow/guard"
)

// Operands yields the expressions that a conversion's operand was last read from, nearest first.
// An implicit conversion has no position of its own.
func Operands(conversion *ssa.MakeInterface) iter.Seq[*ssa.DebugRef] {
	return func(yield func(*ssa.DebugRef) bool) {
		instrs := guard.Before(conversion)
		for block := conversion.Block(); block != nil; {
			for _, instr := range slices.Backward(instrs) {
				ref, ok := instr.(*ssa.DebugRef)
				if ok && !ref.IsAddr && ref.X == conversion.X && !yield(ref) {
					return
				}
			}
			if block = block.Idom(); block != nil {
				instrs = block.Instrs
			}
		}
	}
}

// Spread gives the call, lookup or assertion that a conversion's operand is one of several values of, if it is.
func Spread(conversion *ssa.MakeInterface) (spread ast.Expr, index int) {
	extract, ok := conversion.X.(*ssa.Extract)
	if !ok || conversion.Parent().Syntax() == nil {
		return nil, 0
	}
	for node := range ast.Preorder(conversion.Parent().Syntax()) {
		if bracket := openingOf(node); bracket.IsValid() && bracket == extract.Tuple.Pos() {
			return node.(ast.Expr), extract.Index
		}
	}
	return nil, 0
}

// openingOf gives the position that SSA has for an expression that can give several values.
func openingOf(node ast.Node) token.Pos {
	switch node := node.(type) {
	case *ast.CallExpr:
		return node.Lparen
	case *ast.IndexExpr:
		return node.Lbrack
	case *ast.TypeAssertExpr:
		return node.Lparen
	}
	return token.NoPos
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
