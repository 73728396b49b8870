package receivers

import (
	"go/ast"
	"go/token"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/wire"
)

// assignedPositions finds where a name is the whole target of an assignment.
func assignedPositions(function ast.Node, name string) map[token.Pos]bool {
	positions := map[token.Pos]bool{}
	for node := range ast.Preorder(function) {
		for _, target := range targetsOf(node) {
			if identifier, ok := ast.Unparen(target).(*ast.Ident); ok && identifier.Name == name {
				positions[identifier.Pos()] = true
			}
		}
	}
	return positions
}

func targetsOf(node ast.Node) []ast.Expr {
	switch node := node.(type) {
	case *ast.AssignStmt:
		return node.Lhs
	case *ast.IncDecStmt:
		return []ast.Expr{node.X}
	case *ast.RangeStmt:
		return []ast.Expr{node.Key, node.Value}
	}
	return nil
}

// accessSpan is the call that makes an access, the target of its assignment, or else its statement.
func (a *Analysis) accessSpan(access access) wire.Span {
	if call, ok := access.at.(ssa.CallInstruction); ok {
		return a.callSpan(call)
	}
	fn, position := access.at.Parent(), access.position()
	if fn.Syntax() == nil {
		return wire.Span{}
	}
	found := fn.Syntax()
	for node := range ast.Preorder(fn.Syntax()) {
		if _, isStatement := node.(ast.Stmt); !isStatement || !covers(node, position) {
			continue
		}
		found = node
		for index, target := range targetsOf(node) {
			if target != nil && (index == 0 || covers(target, position)) {
				found = target
			}
		}
	}
	return a.program.Span(found)
}

func covers(node ast.Node, position token.Pos) bool {
	return node.Pos() <= position && position < node.End()
}

func (a *Analysis) callSpan(call ssa.CallInstruction) wire.Span {
	if syntax := callSyntax(call); syntax != nil {
		return a.program.Span(syntax)
	}
	return a.program.SpanAt(call.Common().Pos())
}

func callSyntax(call ssa.CallInstruction) *ast.CallExpr {
	if call.Parent().Syntax() == nil {
		return nil
	}
	for node := range ast.Preorder(call.Parent().Syntax()) {
		if syntax, ok := node.(*ast.CallExpr); ok && syntax.Lparen == call.Common().Pos() {
			return syntax
		}
	}
	return nil
}
