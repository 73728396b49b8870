package local

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
)

// A path is an access path: a variable and the steps from it, with nothing left implicit.
// So `p.x` is p, dereference, field x, and `xs[i]` of a slice or a map is xs, dereference, element i.
type path struct {
	// root is nil if the path starts at another value, such as a call's result.
	root  *types.Var
	base  types.Type
	steps []step
}

type stepKind uint8

const (
	field stepKind = iota
	element
	dereference
	// address only ever ends a path, since a dereference cancels it.
	address
)

type step struct {
	kind stepKind
	// name is a field's name, or the value of a constant index.
	name string
	// key is an index that is itself a path.
	key *path
	// typ is the type that the step leads to, if that is known.
	typ types.Type
}

func (f *Function) pathOf(e ast.Expr) path {
	switch e := e.(type) {
	case *ast.ParenExpr:
		return f.pathOf(e.X)
	case *ast.Ident:
		if variable, ok := f.info.ObjectOf(e).(*types.Var); ok && !variable.IsField() && e.Name != "_" {
			return pathOfVariable(variable)
		}
	case *ast.SelectorExpr:
		if variable, ok := f.info.Uses[e.Sel].(*types.Var); ok && isGlobal(variable) {
			return pathOfVariable(variable)
		}
		if steps, method, ok := f.member(e); ok && method == nil {
			return f.pathOf(e.X).extend(steps...)
		}
	case *ast.StarExpr:
		return f.pathOf(e.X).extend(step{kind: dereference, typ: f.info.TypeOf(e)})
	case *ast.IndexExpr:
		return f.pathOf(e.X).extend(f.indexSteps(e)...)
	case *ast.UnaryExpr:
		if e.Op == token.AND {
			return f.pathOf(e.X).extend(step{kind: address, typ: f.info.TypeOf(e)})
		}
	}
	return path{base: f.info.TypeOf(e)}
}

func pathOfVariable(variable *types.Var) path { return path{root: variable, base: variable.Type()} }

// member gives the steps to a field, or to what a method gets as its receiver. It looks the name up itself,
// since go/types records no selection where the operand lacks an address.
func (f *Function) member(e *ast.SelectorExpr) (steps []step, method *types.Func, ok bool) {
	t := f.info.TypeOf(e.X)
	if underlying(t) == types.Typ[types.Invalid] || f.info.Types[e.X].IsType() {
		name, isName := e.X.(*ast.Ident)
		// A field of a variable whose definition failed is still a part of it.
		isValue := !f.info.Types[e.X].IsType() && !(isName && is[*types.PkgName](f.info.Uses[name]))
		return []step{{kind: dereference}, {kind: field, name: e.Sel.Name}}, nil, isValue
	}
	object, indices, _ := types.LookupFieldOrMethod(t, true, f.pkg(), e.Sel.Name)
	if object == nil {
		return nil, nil, false
	}
	if method, _ = object.(*types.Func); method != nil {
		indices = indices[:len(indices)-1]
	}
	for _, index := range indices {
		if pointer, ok := t.Underlying().(*types.Pointer); ok {
			t = pointer.Elem()
			steps = append(steps, step{kind: dereference, typ: t})
		}
		structure, ok := t.Underlying().(*types.Struct)
		if !ok {
			return nil, nil, false
		}
		t = structure.Field(index).Type()
		steps = append(steps, step{kind: field, name: structure.Field(index).Name(), typ: t})
	}
	if method != nil && !isAbstract(method) {
		pointer, hasPointer := t.Underlying().(*types.Pointer)
		if wantsPointer := is[*types.Pointer](method.Signature().Recv().Type().Underlying()); wantsPointer && !hasPointer {
			steps = append(steps, step{kind: address, typ: types.NewPointer(t)})
		} else if hasPointer && !wantsPointer {
			steps = append(steps, step{kind: dereference, typ: pointer.Elem()})
		}
	}
	return steps, method, true
}

func (f *Function) pkg() *types.Package {
	for node := range ast.Preorder(f.declaration) {
		if name, ok := node.(*ast.Ident); ok && f.info.Defs[name] != nil {
			return f.info.Defs[name].Pkg()
		}
	}
	return nil
}

func (f *Function) indexSteps(e *ast.IndexExpr) []step {
	index := step{kind: element, typ: f.info.TypeOf(e)}
	if value := f.info.Types[e.Index].Value; value != nil {
		index.name = value.ExactString()
	} else if key := f.pathOf(e.Index); key.isExact() {
		index.key = &key
	}
	return elementSteps(f.underlying(e.X), index)
}

func elementSteps(container types.Type, index step) []step {
	if is[*types.Array](container) {
		return []step{index}
	}
	return []step{{kind: dereference}, index}
}

func (p path) extend(steps ...step) path {
	p.steps = join(p.steps, steps)
	return p
}

func join(first, second []step) []step {
	if endsInAddress(first) && len(second) > 0 && second[0].kind == dereference {
		return slices.Concat(first[:len(first)-1], second[1:])
	}
	return slices.Concat(first, second)
}

func endsInAddress(steps []step) bool { return len(steps) > 0 && steps[len(steps)-1].kind == address }

func withoutAddress(steps []step) []step {
	if endsInAddress(steps) {
		return steps[:len(steps)-1]
	}
	return steps
}

// level counts the pointers that the steps follow, less the one that they make.
func level(steps []step) (n int) {
	for _, s := range steps {
		switch s.kind {
		case dereference:
			n++
		case address:
			n--
		}
	}
	return n
}

func isIndirect(steps []step) bool { return level(withoutAddress(steps)) > 0 }

func (p path) prefix(length int) path {
	p.steps = p.steps[:length]
	return p
}

func (p path) typ() types.Type {
	if len(p.steps) == 0 {
		return p.base
	}
	return p.steps[len(p.steps)-1].typ
}

// isExact is false for a path that may mean another place each time, such as `xs[next()]`.
func (p path) isExact() bool {
	return p.root != nil && !slices.ContainsFunc(p.steps, func(s step) bool { return s.kind == element && s.name == "" && s.key == nil })
}

func (p path) isMapElement() bool {
	n := len(p.steps)
	return n >= 2 && p.steps[n-1].kind == element && is[*types.Map](underlying(p.prefix(n-2).typ()))
}

func (p path) equals(q path) bool { return len(p.steps) == len(q.steps) && p.leadsTo(q) == Yes }

// leadsTo tells whether q is p, or goes on from it.
func (p path) leadsTo(q path) Answer {
	if p.root == nil || p.root != q.root || len(p.steps) > len(q.steps) {
		return No
	}
	answer := Yes
	for i, s := range p.steps {
		t := q.steps[i]
		switch {
		case s.kind != t.kind, s.name != t.name && s.name != "" && t.name != "":
			return No
		case s.kind == element && (s.name == "" || t.name == "") && (s.key == nil || t.key == nil || !s.key.equals(*t.key)):
			answer = Unknown
		}
	}
	return answer
}

// holds tells whether q is p, or lies in p's own memory.
func (p path) holds(q path) Answer {
	if answer := p.leadsTo(q); answer != No && !isIndirect(q.steps[len(p.steps):]) {
		return answer
	}
	return No
}

// String is a key for maps.
func (p path) String() string {
	text := fmt.Sprintf("%p", p.root)
	for _, s := range p.steps {
		text += fmt.Sprint(" ", s.kind, s.name, s.key)
	}
	return text
}
