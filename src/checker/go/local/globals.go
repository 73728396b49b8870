package local

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
)

// initializer gives the value of a package variable that is set nowhere else, such as `io.EOF`, and the declaration
// that has it. Other packages are not searched, so of the exported ones it takes only errors.
func (a *analysis) initializer(variable *types.Var) (*Function, ast.Expr) {
	if variable.Exported() && !isError(variable.Type()) {
		return nil, nil
	}
	checked := a.program.DeclOf(variable)
	if checked == nil || a.visits > maxVisits {
		return nil, nil
	}
	name := variable.Name()
	if len(checked.Unit.Matching([]string{name}, func(d ast.Decl) bool { return maySet(d, name) })) > 0 {
		return nil, nil
	}
	for node := range ast.Preorder(checked.Node) {
		if spec, ok := node.(*ast.ValueSpec); ok && len(spec.Names) == len(spec.Values) {
			if index := slices.IndexFunc(spec.Names, func(other *ast.Ident) bool { return other.Name == name }); index >= 0 {
				return a.declared(checked), spec.Values[index]
			}
		}
	}
	return nil, nil
}

// maySet tells, from syntax alone, whether a declaration assigns to a name or takes its address.
func maySet(declaration ast.Decl, name string) bool {
	isName := func(e ast.Expr) bool { return asName(ast.Unparen(e)) != nil && asName(ast.Unparen(e)).Name == name }
	for node := range ast.Preorder(declaration) {
		var targets []ast.Expr
		switch node := node.(type) {
		case *ast.AssignStmt:
			if node.Tok != token.DEFINE {
				targets = node.Lhs
			}
		case *ast.RangeStmt:
			if node.Tok == token.ASSIGN {
				targets = []ast.Expr{node.Key, node.Value}
			}
		case *ast.UnaryExpr:
			if node.Op == token.AND {
				targets = []ast.Expr{node.X}
			}
		}
		if slices.ContainsFunc(targets, isName) {
			return true
		}
	}
	return false
}
