package main

import (
	"go/ast"
	"go/token"
	"go/types"
	"math/rand/v2"
	"slices"
	"strings"
)

// receiverMutants gives value receivers to methods that change or lock what their pointer receiver points to.
// So that they do not affect each other, a type gets one at most, and none calls another.
func receiverMutants(p *pkg, random *rand.Rand, most int) []mutant {
	methods := map[*types.Func]*method{}
	var order []*method
	for function := range p.functions() {
		if m := newMethod(p, function, methods); m != nil {
			methods[m.object] = m
			order = append(order, m)
		}
	}
	random.Shuffle(len(order), func(i, j int) { order[i], order[j] = order[j], order[i] })

	var chosen []*method
	var mutants []mutant
	for _, m := range order {
		if len(chosen) < most && m.mutates() && !slices.ContainsFunc(chosen, m.interferes) {
			chosen = append(chosen, m)
			mutants = append(mutants, p.mutant("value receiver", m.syntax, m.toValue(), m.excuse()))
		}
	}
	return mutants
}

type method struct {
	*pkg
	syntax   *ast.FuncDecl
	object   *types.Func
	mentions []mention
	siblings map[*types.Func]*method
	visiting bool
}

// A mention is a use of the receiver, taken with the fields and array indexes that stay inside it.
type mention struct {
	// around is the nodes from the body down to the receiver's name.
	around []ast.Node
	// outer is the index in around of the whole expression, and part is that expression without the name.
	outer int
	part  string
}

func (u mention) node() ast.Node   { return u.around[u.outer] }
func (u mention) parent() ast.Node { return u.around[u.outer-1] }

func newMethod(p *pkg, function *ast.FuncDecl, siblings map[*types.Func]*method) *method {
	if function.Recv == nil || len(function.Recv.List[0].Names) == 0 {
		return nil
	}
	if _, isPointer := function.Recv.List[0].Type.(*ast.StarExpr); !isPointer {
		return nil
	}
	m := &method{pkg: p, syntax: function, object: p.info.Defs[function.Name].(*types.Func), siblings: siblings}
	receiver := p.info.Defs[function.Recv.List[0].Names[0]]
	ast.PreorderStack(function.Body, nil, func(node ast.Node, stack []ast.Node) bool {
		if name, ok := node.(*ast.Ident); ok && p.info.Uses[name] == receiver {
			m.mentions = append(m.mentions, m.widen(append(slices.Clone(stack), node)))
		}
		return true
	})
	return m
}

func (m *method) widen(around []ast.Node) mention {
	u := mention{around: around, outer: len(around) - 1}
	for ; ; u.outer-- {
		// Only the receiver's own pointer is followed: any other leads to memory that a copy shares.
		_, isPointer := m.info.TypeOf(u.node().(ast.Expr)).Underlying().(*types.Pointer)
		if isPointer && u.outer < len(around)-1 {
			return u
		}
		switch parent := u.parent().(type) {
		case *ast.ParenExpr, *ast.StarExpr:
			continue
		case *ast.SelectorExpr:
			if selection := m.info.Selections[parent]; selection.Kind() == types.FieldVal {
				fields, inside := fieldsOf(selection)
				if u.part += fields; inside {
					continue
				}
			}
		case *ast.IndexExpr:
			if parent.X == u.node() && isArray(m.info.TypeOf(parent.X)) {
				continue
			}
		}
		return u
	}
}

// fieldsOf spells out the fields that a selection goes through, and tells whether it gets there without an embedded pointer.
func fieldsOf(selection *types.Selection) (fields string, inside bool) {
	t, route := pointee(selection.Recv()), selection.Index()
	if selection.Kind() != types.FieldVal {
		route = route[:len(route)-1]
	}
	for _, index := range route {
		owner, ok := t.Underlying().(*types.Struct)
		if !ok {
			return fields, false
		}
		fields, t = fields+owner.Field(index).Name()+".", owner.Field(index).Type()
	}
	return fields, selection.Kind() == types.FieldVal || pointee(t) == t
}

func pointee(t types.Type) types.Type {
	if pointer, ok := t.Underlying().(*types.Pointer); ok {
		return pointer.Elem()
	}
	return t
}

func isArray(t types.Type) bool {
	_, ok := pointee(t).Underlying().(*types.Array)
	return ok
}

// isBare is true for the pointer itself, which the mutant writes as &r.
func (u mention) isBare() bool {
	_, isSelected := u.parent().(*ast.SelectorExpr)
	return u.outer == len(u.around)-1 && !isSelected
}

func (u mention) isAssigned() bool {
	switch parent := u.parent().(type) {
	case *ast.AssignStmt:
		return slices.Contains(parent.Lhs, u.node().(ast.Expr))
	case *ast.IncDecStmt:
		return true
	}
	return false
}

// pointerMethod is the one that is called on the mention, with an address inside the receiver.
func (m *method) pointerMethod(u mention) *types.Func {
	selector, ok := u.parent().(*ast.SelectorExpr)
	if !ok || m.info.Selections[selector].Kind() != types.MethodVal {
		return nil
	}
	callee := m.info.Selections[selector].Obj().(*types.Func).Origin()
	operand, receiver := m.info.TypeOf(selector.X), callee.Signature().Recv().Type()
	if _, inside := fieldsOf(m.info.Selections[selector]); !inside || pointee(receiver) == receiver || u.part != "" && pointee(operand) != operand {
		return nil
	}
	return callee
}

func (m *method) locks(u mention) bool {
	callee := m.pointerMethod(u)
	return callee != nil && callee.Pkg().Path() == "sync" && strings.HasSuffix(callee.Name(), "Lock")
}

// ask puts a question to the method that is called on a mention. Recursion answers no.
func (m *method) ask(u mention, question func(*method) bool) bool {
	callee := m.siblings[m.pointerMethod(u)]
	if callee == nil || callee.visiting {
		return false
	}
	callee.visiting = true
	defer func() { callee.visiting = false }()
	return question(callee)
}

func (m *method) mutates() bool {
	reassigns := func(u mention) bool { return u.isBare() && u.isAssigned() }
	changes := func(u mention) bool { return u.isAssigned() || m.locks(u) }
	changesThroughCall := func(u mention) bool {
		return m.ask(u, func(callee *method) bool { return slices.ContainsFunc(callee.mentions, mention.isAssigned) })
	}
	return !slices.ContainsFunc(m.mentions, reassigns) && (slices.ContainsFunc(m.mentions, changes) || slices.ContainsFunc(m.mentions, changesThroughCall))
}

func (m *method) interferes(other *method) bool {
	calls := func(caller, callee *method) bool {
		for node := range ast.Preorder(caller.syntax.Body) {
			if call, ok := node.(*ast.CallExpr); ok && m.callee(call) == callee.object {
				return true
			}
		}
		return false
	}
	typeOf := func(m *method) *types.TypeName {
		return types.Unalias(pointee(m.object.Signature().Recv().Type())).(*types.Named).Obj()
	}
	return typeOf(m) == typeOf(other) || calls(m, other) || calls(other, m)
}

// toValue writes the method as someone would have who left out the star.
func (m *method) toValue() []edit {
	star := m.syntax.Recv.List[0].Type.Pos()
	edits := []edit{m.replace(star, star+1, "")}
	for _, u := range m.mentions {
		name := u.around[len(u.around)-1].(*ast.Ident)
		if dereference, ok := u.around[len(u.around)-2].(*ast.StarExpr); ok {
			var whole ast.Node = dereference
			if parentheses, ok := u.around[len(u.around)-3].(*ast.ParenExpr); ok && isPostfix(u.around[len(u.around)-4]) {
				whole = parentheses
			}
			edits = append(edits, m.replace(whole.Pos(), whole.End(), name.Name))
		} else if u.isBare() && !m.followsArrayPointer(u) {
			edits = append(edits, m.replace(name.Pos(), name.Pos(), token.AND.String()))
		}
	}
	return edits
}

// isPostfix tells the parentheses that *r needs from those that its author merely liked.
func isPostfix(node ast.Node) bool {
	switch node.(type) {
	case *ast.IndexExpr, *ast.SliceExpr, *ast.SelectorExpr:
		return true
	}
	return false
}

func (m *method) followsArrayPointer(u mention) bool {
	switch parent := u.parent().(type) {
	case *ast.SliceExpr, *ast.RangeStmt:
		return true
	case *ast.CallExpr:
		return m.info.Types[parent.Fun].IsBuiltin()
	}
	return false
}
