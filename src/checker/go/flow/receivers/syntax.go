package receivers

import (
	"go/ast"
	"go/token"
	"slices"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow/ssautil"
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
		return a.describe.Call(call)
	}
	fn, position := access.at.Parent(), access.position()
	if fn.Syntax() == nil {
		return wire.Span{}
	}
	found := fn.Syntax()
	for _, node := range slices.Backward(ssautil.Enclosing(fn.Syntax(), position)) {
		if !ssautil.Is[ast.Stmt](node) {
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
