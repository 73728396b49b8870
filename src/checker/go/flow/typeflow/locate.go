package typeflow

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow/ssautil"
	"typemend/checker/load"
)

// enclosing gives the nodes around a position, innermost first.
func enclosing(decl *load.Decl, pos token.Pos) []ast.Node {
	if decl == nil || decl.Node == nil {
		return nil
	}
	return ssautil.Enclosing(decl.Node, pos)
}

// syntaxOf gives the assertion or call that an instruction stands for or, for a test of a type switch, the listed type.
func (t *tracer) syntaxOf(instr ssa.Instruction) ast.Expr {
	decl := t.program.Decl(instr.Parent())
	for _, node := range enclosing(decl, instr.Pos()) {
		switch node := node.(type) {
		case *ast.TypeAssertExpr, *ast.CallExpr:
			return node.(ast.Expr)
		case *ast.GoStmt:
			return node.Call
		case *ast.DeferStmt:
			return node.Call
		case *ast.CaseClause:
			test, _ := instr.(*ssa.TypeAssert)
			for _, listed := range node.List {
				if test != nil && types.Identical(decl.Info.TypeOf(listed), test.AssertedType) {
					return listed
				}
			}
			return nil
		}
	}
	return nil
}

// expressionOf gives the expression of a source. If it is not `exact`, it is only something on the same line.
func (t *tracer) expressionOf(found source) (node ast.Node, exact bool) {
	decl := t.program.Decl(found.by.Parent())
	if decl == nil {
		return nil, false
	}
	for ref := range ssautil.ReadsOf(found.value, found.by) {
		if ref.Block() == found.by.Block() {
			return ref.Expr, !isAssigned(decl.Info, ref.Expr)
		}
	}
	anchor := enclosing(decl, ssautil.PositionNear(found.by))
	if len(anchor) == 0 {
		return nil, false
	}
	if value, ok := found.value.(*ssa.Const); ok {
		for _, around := range anchor {
			if written := writtenAs(decl.Info, around, value); len(written) > 0 {
				return written[0], len(written) == 1
			} else if ssautil.Is[ast.Stmt](around) {
				break
			}
		}
	}
	return anchor[0], false
}

func isAssigned(info *types.Info, expr ast.Expr) bool {
	name, ok := expr.(*ast.Ident)
	return ok && info.Defs[name] != nil
}

// writtenAs gives the whole expressions in a node that spell a constant. SSA keeps no position for those.
func writtenAs(info *types.Info, node ast.Node, value *ssa.Const) []ast.Expr {
	var written []ast.Expr
	ast.Inspect(node, func(node ast.Node) bool {
		expr, ok := node.(ast.Expr)
		if !ok || ssautil.Is[*ast.FuncLit](expr) {
			return !ok
		}
		facts := info.Types[expr]
		literal, isLiteral := expr.(*ast.CompositeLit)
		isZero := value.Value == nil && isLiteral && len(literal.Elts) == 0
		isEqual := value.Value != nil && facts.Value != nil && types.Identical(types.Default(facts.Type), value.Type()) &&
			constant.Compare(facts.Value, token.EQL, value.Value)
		if isEqual || isZero && types.Identical(facts.Type, value.Type()) {
			written = append(written, expr)
		}
		return facts.Value == nil
	})
	return written
}

// isUntyped reports whether an expression is a constant that has no type until its place gives it one.
func isUntyped(info *types.Info, node ast.Node) bool {
	switch node := node.(type) {
	case *ast.BasicLit:
		return true
	case *ast.ParenExpr:
		return isUntyped(info, node.X)
	case *ast.UnaryExpr:
		return isUntyped(info, node.X)
	case *ast.BinaryExpr:
		return isUntyped(info, node.X) && isUntyped(info, node.Y)
	case *ast.SelectorExpr:
		return isUntyped(info, node.Sel)
	case *ast.Ident:
		named, ok := info.Uses[node].(*types.Const)
		return ok && ssautil.Is[*types.Basic](named.Type()) && named.Type().(*types.Basic).Info()&types.IsUntyped != 0
	}
	return false
}
