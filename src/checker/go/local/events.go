package local

import (
	"go/ast"
	"go/token"
	"go/types"
)

// node adds the events of one of go/cfg's nodes.
func (b *builder) node(node ast.Node) {
	if e, ok := node.(ast.Expr); ok {
		// go/cfg lists these where they are declared, which is not when they are assigned.
		loop, isRange := b.parent[e].(*ast.RangeStmt)
		if !(isRange && e != loop.X) && !is[*ast.AssignStmt](b.parent[e]) {
			b.expression(e)
		}
		return
	}
	b.before[node] = b.current
	switch node := node.(type) {
	case *ast.AssignStmt:
		b.assignment(node)
	case *ast.ValueSpec:
		targets := make([]ast.Expr, len(node.Names))
		for i, name := range node.Names {
			targets[i] = name
			b.operands(name)
		}
		b.expressions(node.Values...)
		b.assign(targets, node.Values)
	case *ast.IncDecStmt:
		b.expression(node.X)
		b.write(Definition{Kind: Updated, Target: node.X})
	case *ast.ReturnStmt:
		b.expressions(node.Results...)
		b.returns = append(b.returns, b.add(point{event: returns, node: node}))
	case *ast.SendStmt:
		b.expressions(node.Chan, node.Value)
		b.add(point{event: receives, node: node})
	case *ast.DeferStmt:
		b.expression(node.Call.Fun)
		b.expressions(node.Call.Args...)
	case *ast.GoStmt:
		b.expression(node.Call)
	case *ast.ExprStmt:
		b.expression(node.X)
	}
	b.after[node] = b.current
}

func (b *builder) assignment(statement *ast.AssignStmt) {
	if statement.Tok != token.ASSIGN && statement.Tok != token.DEFINE {
		b.expressions(statement.Lhs...)
		b.expressions(statement.Rhs...)
		b.write(Definition{Kind: Updated, Target: statement.Lhs[0]})
		return
	}
	if clause, ok := b.parent[statement].(*ast.CommClause); ok && clause.Comm == statement {
		b.expressions(statement.Rhs...)
		return
	}
	for _, target := range statement.Lhs {
		b.operands(target)
	}
	b.expressions(statement.Rhs...)
	if typeSwitch, ok := b.parent[statement].(*ast.TypeSwitchStmt); ok && typeSwitch.Assign == statement {
		for _, alias := range b.aliasesOf(typeSwitch) {
			definition := Definition{Kind: Switched, Target: statement.Lhs[0], Value: switchedOn(typeSwitch)}
			b.after[definition.Target] = b.add(point{event: writes, node: definition.Target, path: pathOfVariable(alias), definition: definition})
		}
		return
	}
	b.assign(statement.Lhs, statement.Rhs)
}

func (b *builder) assign(targets, values []ast.Expr) {
	for index, target := range targets {
		switch len(values) {
		case len(targets):
			b.write(Definition{Kind: Assigned, Target: target, Value: values[index]})
		case 0:
			b.write(Definition{Kind: Zeroed, Target: target})
		case 1:
			b.write(Definition{Kind: Received, Target: target, Value: values[0], Index: index, last: targets[len(targets)-1]})
		default:
			b.write(Definition{Kind: Hidden, Target: target})
		}
	}
}

func (b *builder) write(definition Definition) {
	target := definition.Target
	written := b.pathOf(target)
	// No repair of `p++` moves a pointer.
	if pointer, ok := b.underlying(target).(*types.Pointer); ok && definition.Kind == Updated {
		written = written.extend(step{kind: dereference, typ: pointer.Elem()})
	}
	p := b.add(point{event: writes, node: target, path: written, definition: definition})
	b.after[target], b.after[ast.Unparen(target)] = p, p
}

func (b *builder) expressions(list ...ast.Expr) {
	for _, e := range list {
		b.expression(e)
	}
}

func (b *builder) expression(e ast.Expr) {
	b.operands(e)
	accessed := b.pathOf(e)
	if selector, ok := ast.Unparen(e).(*ast.SelectorExpr); ok {
		if steps, method, _ := b.member(selector); method != nil {
			accessed = b.pathOf(selector.X).extend(steps...)
		} else if accessed.root == nil {
			accessed = b.pathOf(selector.X)
		}
	}
	if accessed.root != nil {
		b.add(point{event: reads, node: e, path: accessed})
	}
	b.after[e] = b.current
}

// operands adds what has to run to find a place, without reading it. For any other expression, that is all of it.
func (b *builder) operands(e ast.Expr) {
	b.before[e] = b.current
	switch e := e.(type) {
	case *ast.ParenExpr:
		b.operands(e.X)
	case *ast.SelectorExpr:
		b.operands(e.X)
	case *ast.StarExpr:
		b.operands(e.X)
	case *ast.IndexExpr:
		b.operands(e.X)
		b.expression(e.Index)
	case *ast.FuncLit:
		b.add(point{event: closes, node: e})
	case *ast.UnaryExpr:
		if e.Op == token.AND {
			b.operands(e.X)
		} else if b.expression(e.X); e.Op == token.ARROW {
			b.add(point{event: receives, node: e})
		}
	case *ast.CallExpr:
		b.expression(e.Fun)
		b.expressions(e.Args...)
		if !b.info.Types[e.Fun].IsType() {
			b.add(point{event: calls, node: e})
		}
	case *ast.BinaryExpr:
		if e.Op == token.LAND || e.Op == token.LOR {
			b.merge(b.condition(e))
		} else {
			b.expressions(e.X, e.Y)
		}
	default:
		ast.Inspect(e, func(node ast.Node) bool {
			part, ok := node.(ast.Expr)
			if ok && part != e {
				b.expression(part)
			}
			return part == e
		})
	}
	b.after[e] = b.current
}
