package local

import (
	"go/ast"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/cfg"
)

// A graph is the control flow of one function or function literal, with one event at each point.
// It refines go/cfg's blocks with the order inside expressions, `&&` and `||`, and the outcome of each test.
type graph struct {
	owner   ast.Node
	entry   *point
	returns []*point
	// before and after give the last point that has run when a node starts, and when it ends.
	before, after map[ast.Node]*point
}

type event uint8

const (
	merges event = iota
	enters
	reads
	writes
	calls
	// receives is an operation on a channel, after which another goroutine's writes are seen.
	receives
	closes
	assumes
	returns
)

type point struct {
	event
	graph        *graph
	preds, succs []*point
	node         ast.Node
	// path is what is read or written. For `&x`, it ends in an address.
	path       path
	definition Definition
	test       test
}

// A test is the outcome of a branch.
type test struct {
	// Of `switch tag { case condition:`, or of a type switch, whose conditions are types. A tag alone is compared with nil.
	tag, condition ast.Expr
	typeSwitch     *ast.TypeSwitchStmt
	holds          bool
}

type builder struct {
	*Function
	*graph
	current *point
	// casesSeen counts the types of each clause of a type switch that have been tested.
	casesSeen map[ast.Stmt]int
}

func (f *Function) graphOf(owner ast.Node) *graph {
	if known := f.graphs[owner]; known != nil {
		return known
	}
	g := &graph{owner: owner, before: map[ast.Node]*point{}, after: map[ast.Node]*point{}}
	g.entry = &point{event: enters, graph: g, node: owner}
	b := builder{Function: f, graph: g, casesSeen: map[ast.Stmt]int{}}
	blocks := cfg.New(bodyOf(owner), f.mayReturn).Blocks
	starts := make([]*point, len(blocks))
	for i := range blocks {
		starts[i] = &point{graph: g}
	}
	link(g.entry, starts[0])
	for i, block := range blocks {
		if block.Live {
			b.current = starts[i]
			for j, end := range b.block(block) {
				link(end, starts[block.Succs[j].Index])
			}
		}
	}
	f.graphs[owner] = g
	return g
}

func bodyOf(owner ast.Node) *ast.BlockStmt {
	switch owner := owner.(type) {
	case *ast.FuncLit:
		return owner.Body
	case *ast.FuncDecl:
		if owner.Body != nil {
			return owner.Body
		}
	case *ast.GenDecl:
		return &ast.BlockStmt{List: []ast.Stmt{&ast.DeclStmt{Decl: owner}}}
	}
	return &ast.BlockStmt{}
}

func link(from, to *point) {
	from.succs, to.preds = append(from.succs, to), append(to.preds, from)
}

func (b *builder) add(p point) *point {
	p.graph = b.graph
	link(b.current, &p)
	b.current = &p
	return &p
}

func (b *builder) merge(points ...*point) *point {
	b.current = &point{graph: b.graph}
	for _, p := range points {
		link(p, b.current)
	}
	return b.current
}

// block adds a block's events, and gives the point that leads to each of its successors.
func (b *builder) block(block *cfg.Block) []*point {
	b.bindOnEntry(block)
	nodes := block.Nodes
	var branch test
	if len(block.Succs) == 2 {
		branch = b.branchTo(block.Succs[0])
		if branch.typeSwitch == nil && block.Succs[0].Kind != cfg.KindRangeBody && block.Succs[0].Kind != cfg.KindSelectCaseBody {
			nodes, branch.condition = nodes[:len(nodes)-1], nodes[len(nodes)-1].(ast.Expr)
		}
	}
	for _, node := range nodes {
		b.node(node)
	}
	if branch.condition == nil {
		return []*point{b.current, b.current}[:len(block.Succs)]
	}
	if branch.tag == nil {
		yes, no := b.condition(branch.condition)
		return []*point{yes, no}
	}
	if branch.typeSwitch == nil {
		b.expression(branch.condition)
	}
	yes, no := b.fork(branch)
	return []*point{yes, no}
}

// branchTo gives what go/cfg leaves out of the test before a `case`.
func (b *builder) branchTo(body *cfg.Block) test {
	if body.Kind != cfg.KindSwitchCaseBody {
		return test{}
	}
	switch statement := b.parent[b.parent[body.Stmt]].(type) {
	case *ast.SwitchStmt:
		return test{tag: statement.Tag}
	case *ast.TypeSwitchStmt:
		index := b.casesSeen[body.Stmt]
		b.casesSeen[body.Stmt]++
		return test{tag: switchedOn(statement), condition: body.Stmt.(*ast.CaseClause).List[index], typeSwitch: statement}
	}
	return test{}
}

func switchedOn(statement *ast.TypeSwitchStmt) ast.Expr {
	for node := range ast.Preorder(statement.Assign) {
		if assertion, ok := node.(*ast.TypeAssertExpr); ok {
			return assertion.X
		}
	}
	return nil
}

// bindOnEntry assigns the variables of a `range` in each round, and those of a `select` once their case is chosen.
func (b *builder) bindOnEntry(block *cfg.Block) {
	switch block.Kind {
	case cfg.KindRangeBody:
		loop := block.Stmt.(*ast.RangeStmt)
		for index, target := range []ast.Expr{loop.Key, loop.Value} {
			if target != nil {
				b.operands(target)
				b.write(Definition{Kind: Ranged, Target: target, Value: loop.X, Index: index})
			}
		}
	case cfg.KindSelectCaseBody:
		if assignment, ok := block.Stmt.(*ast.CommClause).Comm.(*ast.AssignStmt); ok {
			for _, target := range assignment.Lhs {
				b.operands(target)
			}
			b.assign(assignment.Lhs, assignment.Rhs)
		}
	}
}

func (b *builder) condition(e ast.Expr) (yes, no *point) {
	b.before[e] = b.current
	switch e := e.(type) {
	case *ast.ParenExpr:
		return b.condition(e.X)
	case *ast.UnaryExpr:
		if e.Op == token.NOT {
			no, yes = b.condition(e.X)
			return yes, no
		}
	case *ast.BinaryExpr:
		if e.Op == token.LAND {
			b.current, no = b.condition(e.X)
			yes, second := b.condition(e.Y)
			return yes, b.merge(no, second)
		}
		if e.Op == token.LOR {
			yes, b.current = b.condition(e.X)
			second, no := b.condition(e.Y)
			return b.merge(yes, second), no
		}
	}
	b.expression(e)
	return b.fork(test{condition: e})
}

func (b *builder) fork(t test) (yes, no *point) {
	start := b.current
	no = b.add(point{event: assumes, node: t.condition, test: t})
	b.current, t.holds = start, true
	return b.add(point{event: assumes, node: t.condition, test: t}), no
}

// pointBefore gives the last point that has run when a node starts, or nil for code that cannot be reached.
func (f *Function) pointBefore(node ast.Node) *point {
	g := f.graphOf(f.owner(node))
	// A compound statement starts with the first of its parts.
	for inner := range ast.Preorder(node) {
		if p := g.before[inner]; p != nil {
			return p
		}
	}
	// A type, or the name after a dot, stands where its expression does.
	if parent := f.parent[node]; !is[ast.Stmt](node) && parent != nil && parent != g.owner {
		return f.pointBefore(parent)
	}
	if within(bodyOf(g.owner), node.Pos()) {
		return nil
	}
	return g.entry
}

// pointAfter gives the point at which a node ends. What is assigned ends with its assignment.
func (f *Function) pointAfter(node ast.Node) *point {
	if p := f.graphOf(f.owner(node)).after[node]; p != nil {
		return p
	}
	if is[*ast.Field](f.parent[node]) {
		return f.pointBefore(node)
	}
	if declaration, ok := node.(*ast.DeclStmt); ok {
		if specs := declaration.Decl.(*ast.GenDecl).Specs; len(specs) > 0 {
			return f.pointAfter(specs[len(specs)-1])
		}
	}
	return nil
}

// aliasesOf gives the variables that `switch v := x.(type)` declares, one for each clause.
func (f *Function) aliasesOf(statement *ast.TypeSwitchStmt) (aliases []*types.Var) {
	for _, clause := range statement.Body.List {
		if alias, ok := f.info.Implicits[clause].(*types.Var); ok {
			aliases = append(aliases, alias)
		}
	}
	return aliases
}
