package typeflow

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/astutil"
	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow"
	"typemend/checker/flow/guard"
)

// enclosing gives the nodes around a position, innermost first.
func enclosing(pkg *flow.Package, pos token.Pos) []ast.Node {
	for _, file := range pkg.Files {
		if file.FileStart <= pos && pos < file.FileEnd {
			nodes, _ := astutil.PathEnclosingInterval(file, pos, pos+1)
			return nodes
		}
	}
	return nil
}

func (t *tracer) packageAround(instr ssa.Instruction) *flow.Package {
	return t.program.PackageOf(instr.Parent())
}

// syntaxOf gives the assertion or call that an instruction stands for or, for a test of a type switch, the listed type.
func (t *tracer) syntaxOf(instr ssa.Instruction) ast.Expr {
	pkg := t.packageAround(instr)
	for _, node := range enclosing(pkg, instr.Pos()) {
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
				if test != nil && types.Identical(pkg.Info.TypeOf(listed), test.AssertedType) {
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
	for _, instr := range slices.Backward(guard.Before(found.by)) {
		if ref, ok := instr.(*ssa.DebugRef); ok && ref.X == found.value && !ref.IsAddr {
			return ref.Expr, !isAssigned(t.packageAround(found.by), ref.Expr)
		}
	}
	pkg := t.packageAround(found.by)
	anchor := enclosing(pkg, positionNear(found.by))
	if len(anchor) == 0 {
		return nil, false
	}
	if value, ok := found.value.(*ssa.Const); ok {
		for _, around := range anchor {
			if written := writtenAs(pkg.Info, around, value); len(written) > 0 {
				return written[0], len(written) == 1
			} else if is[ast.Stmt](around) {
				break
			}
		}
	}
	return anchor[0], false
}

func isAssigned(pkg *flow.Package, expr ast.Expr) bool {
	name, ok := expr.(*ast.Ident)
	return ok && pkg.Info.Defs[name] != nil
}

// positionNear gives an instruction's position. A conversion has none, so it takes that of what uses it.
func positionNear(instr ssa.Instruction) token.Pos {
	if instr.Pos().IsValid() {
		return instr.Pos()
	}
	var near []ssa.Instruction
	if value, ok := instr.(ssa.Value); ok {
		near = slices.DeleteFunc(slices.Clone(*value.Referrers()), func(use ssa.Instruction) bool { return is[*ssa.Phi](use) })
	}
	for _, other := range append(near, instr.Block().Instrs[len(guard.Before(instr)):]...) {
		if other.Pos().IsValid() {
			return other.Pos()
		}
	}
	return instr.Parent().Pos()
}

// writtenAs gives the whole expressions in a node that spell a constant. SSA keeps no position for those.
func writtenAs(info *types.Info, node ast.Node, value *ssa.Const) []ast.Expr {
	var written []ast.Expr
	ast.Inspect(node, func(node ast.Node) bool {
		expr, ok := node.(ast.Expr)
		if !ok || is[*ast.FuncLit](expr) {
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
		return ok && is[*types.Basic](named.Type()) && named.Type().(*types.Basic).Info()&types.IsUntyped != 0
	}
	return false
}
