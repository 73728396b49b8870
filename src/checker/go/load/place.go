package load

import (
	"go/ast"
	"go/token"
	"slices"

	"typemend/checker/wire"
)

// A Place is a span in a checked declaration, or in the head of a file.
type Place struct {
	*Decl
	Start, End token.Pos
	// Path is the nodes that cover the span, innermost first.
	Path []ast.Node
}

// Locate finds a span. It fails for a file that this program does not have.
func (p *Program) Locate(at wire.Span) (Place, bool) {
	s, ok := p.siteAt(at.Path, at.Start)
	if !ok {
		return Place{}, false
	}
	place := Place{Decl: s.check()}
	file := place.Syntax
	place.Start, place.End = file.FileStart+token.Pos(at.Start), file.FileStart+token.Pos(at.End)
	ast.Inspect(file, func(node ast.Node) bool {
		covers := node == file || (node != nil && max(place.End, place.Start+1) <= node.End() && place.startsBy(node))
		// A declared function's type starts at `func`, but the receiver and the name are no part of it.
		if covers && len(place.Path) > 1 {
			function, ok := place.Path[1].(*ast.FuncDecl)
			covers = !ok || node != function.Type || place.Start >= function.Name.End()
		}
		if covers {
			place.Path = append(place.Path, node)
		}
		return covers
	})
	slices.Reverse(place.Path)
	return place, true
}

// startsBy is true if a child of the path's last node starts no later than the place. A left operand starts where its
// parent does, and asking it would walk down a whole chain of them.
func (place Place) startsBy(child ast.Node) bool {
	operation, ok := place.Path[len(place.Path)-1].(*ast.BinaryExpr)
	return (ok && operation.X == child) || child.Pos() <= place.Start
}

// Expression is the expression that has exactly this span, or nil.
func (place Place) Expression() ast.Expr {
	if expression, ok := place.Path[0].(ast.Expr); ok && expression.Pos() == place.Start && expression.End() == place.End {
		return expression
	}
	return nil
}

// Statement is the innermost statement, specification or declaration around the place.
func (place Place) Statement() ast.Node {
	for _, node := range place.Path {
		switch node.(type) {
		case ast.Stmt, ast.Spec, ast.Decl:
			return node
		}
	}
	return place.Syntax.Name
}

// InspectHead visits a statement's own nodes, without the statements nested in it.
func InspectHead(statement ast.Node, visit func(ast.Node)) {
	ast.Inspect(statement, func(node ast.Node) bool {
		if _, nested := node.(ast.Stmt); node == nil || (nested && node != statement) {
			return false
		}
		visit(node)
		return true
	})
}
