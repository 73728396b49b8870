package ssautil

import (
	"go/ast"
	"go/token"
	"iter"
	"slices"

	"golang.org/x/tools/go/ssa"
)

// Enclosing gives the nodes of a syntax tree that cover a position, innermost first. The root may be nil.
func Enclosing(root ast.Node, pos token.Pos) []ast.Node {
	var nodes []ast.Node
	if root != nil {
		ast.Inspect(root, func(node ast.Node) bool {
			covers := node != nil && node.Pos() <= pos && pos < node.End()
			if covers {
				nodes = append(nodes, node)
			}
			return covers
		})
	}
	slices.Reverse(nodes)
	return nodes
}

// CallSyntax gives the expression of a call, or nil if SSA made the call up.
func CallSyntax(call ssa.CallInstruction) *ast.CallExpr {
	syntax, _ := openedAt(call.Parent(), call.Common().Pos()).(*ast.CallExpr)
	return syntax
}

// TupleSyntax gives the call, lookup or assertion that a value is one of several results of, or nil.
func TupleSyntax(result *ssa.Extract) ast.Expr { return openedAt(result.Parent(), result.Tuple.Pos()) }

// openedAt finds an expression by its bracket, which is the position that SSA has for it.
func openedAt(fn *ssa.Function, bracket token.Pos) ast.Expr {
	for _, node := range Enclosing(fn.Syntax(), bracket) {
		var opening token.Pos
		switch node := node.(type) {
		case *ast.CallExpr:
			opening = node.Lparen
		case *ast.IndexExpr:
			opening = node.Lbrack
		case *ast.TypeAssertExpr:
			opening = node.Lparen
		}
		if opening == bracket {
			return node.(ast.Expr)
		}
	}
	return nil
}

// ReadsOf yields the expressions that gave a value before an instruction, nearest first. It is the way to the
// operand of an implicit conversion, which has no position of its own.
func ReadsOf(value ssa.Value, before ssa.Instruction) iter.Seq[*ssa.DebugRef] {
	return func(yield func(*ssa.DebugRef) bool) {
		instrs := Before(before)
		for block := before.Block(); block != nil; {
			for _, instr := range slices.Backward(instrs) {
				ref, ok := instr.(*ssa.DebugRef)
				if ok && !ref.IsAddr && ref.X == value && !yield(ref) {
					return
				}
			}
			if block = block.Idom(); block != nil {
				instrs = block.Instrs
			}
		}
	}
}

// PositionNear gives an instruction's position. A conversion has none, so it takes that of what uses it,
// and the test that `case nil` makes takes a neighbour's.
func PositionNear(instr ssa.Instruction) token.Pos {
	if instr.Pos().IsValid() {
		return instr.Pos()
	}
	isPlaced := func(other ssa.Instruction) bool { return other.Pos().IsValid() }
	if value, ok := instr.(ssa.Value); ok {
		for _, use := range *value.Referrers() {
			if isPlaced(use) && !Is[*ssa.Phi](use) {
				return use.Pos()
			}
		}
	}
	later := instr.Block().Instrs[len(Before(instr)):]
	if at := slices.IndexFunc(later, isPlaced); at >= 0 {
		return later[at].Pos()
	}
	for block := instr.Block(); block != nil; block = block.Idom() {
		if at := slices.IndexFunc(block.Instrs, isPlaced); at >= 0 {
			return block.Instrs[at].Pos()
		}
	}
	return instr.Parent().Pos()
}
