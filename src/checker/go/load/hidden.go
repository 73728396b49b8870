package load

import (
	"go/ast"
	"go/types"
	"slices"

	"typemend/checker/wire"
)

// wasHidden is true if the code at a span could not be checked for such an error, since another error came first.
func (p *Program) wasHidden(code string, at wire.Span, before []*Error) bool {
	place, ok := p.Locate(at)
	if !ok || code == "Syntax" || code == "UnusedImport" || code == "NoNewVar" {
		return false
	}
	if name, ok := place.Expression().(*ast.Ident); ok && code == "UndeclaredName" && place.Info.ObjectOf(name) != nil {
		// It had a declaration, whatever its type was.
		return false
	}
	if code == "UnusedVar" || code == lateUnusedImport {
		return code == lateUnusedImport || place.isNeverUsed()
	}
	hidden := false
	check := func(node ast.Node) {
		switch node := node.(type) {
		case *ast.Ident:
			variable, isVariable := place.Info.Uses[node].(*types.Var)
			hidden = hidden || (isVariable && !IsValid(variable.Type()))
		case *ast.CallExpr, *ast.BinaryExpr, *ast.UnaryExpr, *ast.StarExpr, *ast.SelectorExpr, *ast.IndexExpr, *ast.SliceExpr, *ast.CompositeLit:
			hidden = hidden || !IsValid(place.Info.TypeOf(node.(ast.Expr)))
		case *ast.TypeAssertExpr:
			hidden = hidden || (node.Type != nil && !IsValid(place.Info.TypeOf(node)))
		}
	}
	statement := place.Statement()
	InspectHead(statement, check)
	if _, isCase := statement.(*ast.CaseClause); isCase {
		// A case is checked against the head of its switch, two nodes up.
		InspectHead(place.Path[slices.Index(place.Path, statement)+2], check)
	}
	// An error in a count keeps the single values from being checked.
	return hidden || slices.ContainsFunc(before, func(err *Error) bool {
		isCount := err.Code == "WrongResultCount" || err.Code == "WrongArgCount" || err.Code == "WrongAssignCount"
		return isCount && p.SpanOf(statement).Contains(err.At)
	})
}

func (place Place) isNeverUsed() bool {
	name, ok := place.Expression().(*ast.Ident)
	if !ok || place.Info.Defs[name] == nil {
		return false
	}
	for _, object := range place.Info.Uses {
		if object == place.Info.Defs[name] {
			return false
		}
	}
	return true
}
