package flow

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"typemend/checker/load"
)

// unnamedUsers is the declarations that can select a field or give it a value without its name. A literal without
// keys names only the type, and a promoted member is reached without the embedded field's name.
func (p *Program) unnamedUsers(key Key) []*load.Decl {
	return p.fieldUsers.Get(key, func() []*load.Decl {
		var promoted, literals []string
		if u, ok := p.Loaded.Unit(key.Package); ok {
			owner, _, _ := strings.Cut(strings.ReplaceAll(key.Owner, "=", "["), "[")
			owner = owner[strings.LastIndexByte(owner, '.')+1:]
			if declared, ok := u.Types().Scope().Lookup(owner).(*types.TypeName); ok {
				literals = p.literalNames(u)[declared]
				if field, _, _ := types.LookupFieldOrMethod(declared.Type(), true, u.Types(), key.Name); isEmbedded(field) {
					promoted = membersOf(field.Type(), map[types.Type]bool{})
				}
			}
			literals = append(slices.Clone(literals), owner)
		}
		units := p.unitsSeeing(key.Package, append(promoted, key.Name))
		found := slices.Concat(load.Parallel(units, func(u load.Unit) []*load.Decl {
			return append(u.Mentioning(promoted...), u.Matching(literals, func(d ast.Decl) bool { return hasUnkeyedLiteral(d, literals) })...)
		})...)
		seen := map[*load.Decl]bool{}
		return slices.DeleteFunc(found, func(d *load.Decl) bool {
			isRepeat := seen[d]
			seen[d] = true
			// An unexported name means nothing in another package, so those that have it there were not looked at.
			return isRepeat || ((token.IsExported(key.Name) || d.Unit.Path() == key.Package) && d.Selects(key.Name))
		})
	})
}

// literalNames gives, for each type of a package, the other types whose literals can hold one of it without its name.
func (p *Program) literalNames(u load.Unit) map[*types.TypeName][]string {
	return p.holders.Get(u, func() map[*types.TypeName][]string {
		names, scope := map[*types.TypeName][]string{}, u.Types().Scope()
		for _, name := range scope.Names() {
			declared, ok := scope.Lookup(name).(*types.TypeName)
			if !ok {
				continue
			}
			t := types.Unalias(declared.Type())
			if !declared.IsAlias() {
				t = t.Underlying()
			}
			for container, ok := t.(hasElem); ok; container, ok = t.(hasElem) {
				t = types.Unalias(container.Elem())
			}
			if named, ok := t.(*types.Named); ok {
				names[named.Obj()] = append(names[named.Obj()], name)
			}
		}
		return names
	})
}

type hasElem interface{ Elem() types.Type }

func hasUnkeyedLiteral(declaration ast.Decl, typeNames []string) bool {
	for node := range ast.Preorder(declaration) {
		literal, ok := node.(*ast.CompositeLit)
		if !ok || len(literal.Elts) == 0 {
			continue
		}
		if _, isKeyed := literal.Elts[0].(*ast.KeyValueExpr); isKeyed {
			continue
		}
		if literal.Type == nil {
			return true
		}
		for part := range ast.Preorder(literal.Type) {
			if name, ok := part.(*ast.Ident); ok && slices.Contains(typeNames, name.Name) {
				return true
			}
		}
	}
	return false
}

func isEmbedded(object types.Object) bool {
	field, ok := object.(*types.Var)
	return ok && field.Embedded()
}

// membersOf gives the names of a type's fields and methods, promoted ones too.
func membersOf(t types.Type, seen map[types.Type]bool) (names []string) {
	if pointer, ok := t.Underlying().(*types.Pointer); ok {
		t = pointer.Elem()
	}
	if seen[t] {
		return nil
	}
	seen[t] = true
	for _, receiver := range []types.Type{t, types.NewPointer(t)} {
		for method := range types.NewMethodSet(receiver).Methods() {
			names = append(names, method.Obj().Name())
		}
	}
	if structure, ok := t.Underlying().(*types.Struct); ok {
		for field := range structure.Fields() {
			if names = append(names, field.Name()); field.Embedded() {
				names = append(names, membersOf(field.Type(), seen)...)
			}
		}
	}
	return names
}
