package load

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
)

// Alterations is what a change did to declarations, field by field and method by method. The graph of declarations
// says which code must be checked again. This says, of that code, which lines mean something else now.
// It is not safe for concurrent use.
type Alterations struct {
	program *Program
	// replaced has the functions, variables, constants and types that are not what they were.
	replaced symbols
	// reshaped has the types that gained, lost or altered a field or a method, and members the names of those.
	reshaped symbols
	members  map[string]bool
	// withOtherMethods has the types whose own methods differ.
	withOtherMethods symbols

	named, held, promoted map[types.Type]bool
}

// Alterations is for a program that is reviewed for a change.
func (p *Program) Alterations() *Alterations {
	a := &Alterations{p, symbols{}, symbols{}, map[string]bool{}, symbols{}, map[types.Type]bool{}, map[types.Type]bool{}, map[types.Type]bool{}}
	sides := map[[2]string][]heading{}
	for _, h := range p.affected().differing {
		for _, name := range h.names {
			if pkg := p.packageOf(h.source); h.method == "" {
				sides[[2]string{pkg, name}] = append(sides[[2]string{pkg, name}], h)
			} else {
				a.members[h.method] = true
				a.reshaped.add(pkg, name)
				a.withOtherMethods.add(pkg, name)
			}
		}
	}
	for declared, headings := range sides {
		a.reshaped.add(declared[0], declared[1])
		if members, ok := p.differingMembers(headings); ok {
			for _, name := range members {
				a.members[name] = true
			}
		} else {
			a.replaced.add(declared[0], declared[1])
		}
	}
	return a
}

// differingMembers compares two versions of a struct or an interface. It fails if more than named members differ.
func (p *Program) differingMembers(sides []heading) (names []string, ok bool) {
	type member struct{ name, text string }
	var members [][]member
	var kinds []token.Token
	for _, h := range sides {
		spec, isType := h.spec.(*ast.TypeSpec)
		if !isType || spec.Assign.IsValid() {
			return nil, false
		}
		var fields []*ast.Field
		switch definition := spec.Type.(type) {
		case *ast.StructType:
			fields, kinds = definition.Fields.List, append(kinds, token.STRUCT)
		case *ast.InterfaceType:
			fields, kinds = definition.Methods.List, append(kinds, token.INTERFACE)
		default:
			return nil, false
		}
		var own []member
		for _, field := range fields {
			text := h.source.outlineText(field.Type.Pos(), field.End()) + p.importsOf(h.source).behind(referencesIn(field))
			if len(field.Names) == 0 {
				own = append(own, member{text: text})
			}
			for _, name := range field.Names {
				own = append(own, member{name.Name, text})
			}
		}
		members = append(members, own)
	}
	if len(sides) != 2 || kinds[0] != kinds[1] {
		return nil, false
	}
	for _, m := range inOnlyOne(members[0], members[1], func(m member) string { return m.name + " " + m.text }) {
		names = append(names, m.name)
	}
	// An embedded type has no name here. It can change what any selector means.
	return names, !slices.Contains(names, "")
}

// linesIn gives the lines that use an altered declaration, or a value of a type that was replaced.
func (a *Alterations) linesIn(d *Decl, file *token.File) map[int]bool {
	lines := map[int]bool{}
	for name, object := range d.Info.Uses {
		if a.isAltered(object) {
			lines[file.PositionFor(name.Pos(), false).Line] = true
		}
	}
	for expression, recorded := range d.Info.Types {
		if a.namesReplaced(recorded.Type) && file.Base() <= int(expression.Pos()) {
			lines[file.PositionFor(expression.Pos(), false).Line] = true
		}
	}
	return lines
}

func (a *Alterations) isAltered(object types.Object) bool {
	pkg := object.Pkg()
	switch {
	case pkg == nil:
		return false
	case a.isInChangedModule(pkg):
		return true
	case object.Parent() == nil:
		return a.members[object.Name()]
	case object.Parent() != pkg.Scope():
		return false
	}
	switch object.(type) {
	case *types.Var, *types.Const:
		// Its type or value may be inferred from an altered declaration.
		return a.program.affected().symbols[pkg.Path()][object.Name()]
	}
	return a.replaced[pkg.Path()][object.Name()]
}

func (a *Alterations) isInChangedModule(pkg *types.Package) bool {
	if len(a.program.scope.Modules) == 0 {
		return false
	}
	u, ok := a.program.Unit(pkg.Path())
	return ok && u.node.Module != nil && slices.Contains(a.program.scope.Modules, u.node.Module.Path)
}

func (a *Alterations) namesReplaced(t types.Type) bool { return a.replaced.areNamedBy(t, a.named) }

// areNamedBy looks at a type as it would be written, and at what a defined type is defined as, apart from members.
func (s symbols) areNamedBy(t types.Type, known map[types.Type]bool) bool {
	return reaches(t, known, func(t types.Type) (parts []types.Type, isFound bool) {
		if name := typeNameOf(t); name != nil && s[name.Pkg().Path()][name.Name()] {
			return nil, true
		}
		if named, ok := t.(*types.Named); ok {
			switch named.Underlying().(type) {
			case *types.Struct, *types.Interface:
				return slices.Collect(named.TypeArgs().Types()), false
			}
		}
		return partsOf(t), false
	})
}

// Holds is true for an altered type, and for one whose values can have a value of an altered type inside them.
// Printers and encoders look that deep.
func (a *Alterations) Holds(t types.Type) bool {
	return reaches(t, a.held, func(t types.Type) (parts []types.Type, isFound bool) {
		if name := typeNameOf(t); name != nil && a.reshaped[name.Pkg().Path()][name.Name()] {
			return nil, true
		} else if named, ok := t.(*types.Named); ok && name != nil && a.program.affected().symbols[name.Pkg().Path()] == nil {
			return slices.Collect(named.TypeArgs().Types()), false
		} else if _, isFunction := t.(*types.Signature); isFunction {
			return nil, false
		}
		return partsOf(t), false
	})
}

// HasOtherMethods is true if the change can decide which interfaces a type implements.
func (a *Alterations) HasOtherMethods(t types.Type) bool {
	return reaches(t, a.promoted, func(t types.Type) (parts []types.Type, isFound bool) {
		if name := typeNameOf(t); name != nil && a.withOtherMethods[name.Pkg().Path()][name.Name()] {
			return nil, true
		}
		switch t := t.(type) {
		case *types.Alias, *types.Named, *types.Pointer:
			return partsOf(t), a.namesReplaced(t)
		case *types.Struct:
			for field := range t.Fields() {
				if field.Embedded() {
					parts = append(parts, field.Type())
				}
			}
		}
		return parts, false
	})
}

// isHandedOnIn is false if all that a declaration does with such values is to select from them.
func (a *Alterations) isHandedOnIn(d *Decl) bool {
	root, selected := ast.Node(d.Node), map[ast.Node]bool{}
	if function, ok := root.(*ast.FuncDecl); ok && function.Body != nil {
		root = function.Body
	}
	for node := range ast.Preorder(root) {
		if selector, ok := node.(*ast.SelectorExpr); ok {
			selected[selector.X], selected[selector.Sel] = true, true
		}
		if expression, ok := node.(ast.Expr); ok && !selected[node] && a.Holds(d.Info.Types[expression].Type) {
			return true
		}
	}
	return false
}

// typeNameOf is nil for a type that no package declares.
func typeNameOf(t types.Type) *types.TypeName {
	if named, ok := t.(interface{ Obj() *types.TypeName }); ok && named.Obj().Pkg() != nil {
		return named.Obj()
	}
	return nil
}

func partsOf(t types.Type) (parts []types.Type) {
	switch t := t.(type) {
	case *types.Alias:
		return []types.Type{t.Rhs()}
	case *types.Named:
		// The generic type's own definition, since an instance can expand without end.
		return append(slices.Collect(t.TypeArgs().Types()), t.Origin().Underlying())
	case *types.Map:
		return []types.Type{t.Key(), t.Elem()}
	case interface{ Elem() types.Type }:
		return []types.Type{t.Elem()}
	case *types.Signature:
		return []types.Type{t.Params(), t.Results()}
	case *types.Interface:
		return slices.Collect(t.EmbeddedTypes())
	case *types.Struct:
		for field := range t.Fields() {
			parts = append(parts, field.Type())
		}
	case *types.Tuple:
		for member := range t.Variables() {
			parts = append(parts, member.Type())
		}
	}
	return parts
}

// reaches searches from a type, one step at a time, and keeps what it learns in `known`.
func reaches(start types.Type, known map[types.Type]bool, step func(types.Type) (parts []types.Type, isFound bool)) bool {
	if answer, ok := known[start]; ok || start == nil {
		return answer
	}
	seen := map[types.Type]bool{start: true}
	for waiting := []types.Type{start}; len(waiting) > 0; waiting = waiting[1:] {
		isFound, isKnown := known[waiting[0]]
		var parts []types.Type
		if !isKnown {
			parts, isFound = step(waiting[0])
		}
		if isFound {
			known[start] = true
			return true
		}
		for _, part := range parts {
			if part != nil && !seen[part] {
				seen[part], waiting = true, append(waiting, part)
			}
		}
	}
	for t := range seen {
		known[t] = false
	}
	return false
}
