package main

import (
	"go/ast"
	"go/token"
	"slices"
	"strings"
)

// excuse reads the lost-write rule to the letter: the copy is locked, or some write to it is followed by no read
// and no address of it escapes. "Followed" goes by the order of the source, in which a loop comes round again.
func (m *method) excuse() string {
	if slices.ContainsFunc(m.mentions, m.locks) {
		return ""
	}
	excuse := "read afterwards"
	for _, write := range m.mentions {
		if !write.isAssigned() && !m.isMutatingStatement(write) {
			continue
		}
		overlapping := slices.DeleteFunc(slices.Clone(m.mentions), func(other mention) bool {
			return !strings.HasPrefix(other.part, write.part) && !strings.HasPrefix(write.part, other.part)
		})
		if slices.ContainsFunc(overlapping, m.escapes) {
			excuse = "address escapes"
		} else if !slices.ContainsFunc(overlapping, func(read mention) bool { return m.readsAfter(read, write) }) {
			return ""
		}
	}
	return excuse
}

// isMutatingStatement finds a call, with no result in use, of a method that would lose a write itself.
func (m *method) isMutatingStatement(u mention) bool {
	_, isStatement := u.around[max(u.outer-3, 0)].(*ast.ExprStmt)
	return isStatement && m.ask(u, func(callee *method) bool { return callee.excuse() == "" })
}

func (m *method) escapes(u mention) bool {
	switch parent := u.parent().(type) {
	case *ast.UnaryExpr:
		return parent.Op == token.AND
	case *ast.SliceExpr:
		return parent.X == u.node() && isArray(m.info.TypeOf(parent.X))
	case *ast.BinaryExpr:
		return false
	}
	return u.isBare() || m.ask(u, func(callee *method) bool { return slices.ContainsFunc(callee.mentions, callee.escapes) })
}

func (m *method) readsAfter(read, write mention) bool {
	statement := write.statement()
	switch {
	case read.node() == write.node() && !write.isAssigned():
		return false
	case read.isAssigned() || m.onlyFeedsWrite(read):
		return false
	case read.node().Pos() >= statement.End():
		return true
	}
	return slices.ContainsFunc(read.around, func(node ast.Node) bool {
		switch node.(type) {
		case *ast.FuncLit, *ast.DeferStmt, *ast.GoStmt:
			return true
		case *ast.ForStmt, *ast.RangeStmt:
			return slices.Contains(write.around, node)
		}
		return false
	})
}

// onlyFeedsWrite finds a read in a statement that does nothing but assign to the same part of the receiver.
func (m *method) onlyFeedsWrite(read mention) bool {
	assignment, ok := read.statement().(*ast.AssignStmt)
	if !ok || len(assignment.Lhs) > 1 {
		return false
	}
	for node := range ast.Preorder(assignment) {
		if call, ok := node.(*ast.CallExpr); ok && !m.info.Types[call.Fun].IsBuiltin() && !m.info.Types[call.Fun].IsType() {
			return false
		}
	}
	return slices.ContainsFunc(m.mentions, func(target mention) bool { return target.node() == assignment.Lhs[0] && target.part == read.part })
}

func (u mention) statement() ast.Node {
	for _, node := range slices.Backward(u.around) {
		if _, ok := node.(ast.Stmt); ok {
			return node
		}
	}
	return u.around[0]
}
