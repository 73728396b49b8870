package holders

import (
	"go/ast"
	"slices"

	"typemend/checker/load"
)

var indexes load.Memo[reader, *index]

func indexOf(p *load.Program, declaration *load.Decl) *index {
	r := reader{p, declaration}
	return indexes.Get(r, func() *index { return newIndex(r) })
}

// indexesFor gives the index of each declaration that can reach a holder. There is none for one outside the repository.
func indexesFor(p *load.Program, holder Holder) (found []*index) {
	if unit, ok := p.Unit(holder.pkg); !ok || !unit.InRepository() {
		return nil
	}
	home, ok := p.Locate(holder.At)
	if !ok {
		return nil
	}
	declarations := []*load.Decl{home.Decl}
	if holder.kind != local {
		names := namesFor(holder, home)
		users := p.Users(holder.pkg, true)
		declarations = slices.Concat(load.Parallel(users, func(unit load.Unit) []*load.Decl { return unit.Mentioning(names...) })...)
		if !slices.Contains(declarations, home.Decl) {
			declarations = append(declarations, home.Decl)
		}
	}
	for _, declaration := range declarations {
		found = append(found, indexOf(p, declaration))
	}
	method, ok := home.Node.(*ast.FuncDecl)
	if ok && method.Recv != nil && holder.kind == parameter && slices.ContainsFunc(found, func(x *index) bool { return x.dynamic[method.Name.Name] }) {
		// It may be called through an interface, with anything.
		unseen := emptyIndex(reader{p, home.Decl})
		unseen.add(Transfer{To: holder})
		found = append(found, unseen)
	}
	return found
}

// namesFor gives the names by which other declarations get at a holder: its own, or its function's, or that of its
// struct in a literal without keys.
func namesFor(holder Holder, home load.Place) (names []string) {
	if holder.kind == shared {
		names = append(names, holder.name)
	}
	for _, node := range home.Path {
		switch node := node.(type) {
		case *ast.FuncDecl:
			names = append(names, node.Name.Name)
		case *ast.TypeSpec:
			names = append(names, node.Name.Name)
		case *ast.StructType:
			if holder.kind == shared && ast.IsExported(holder.name) {
				names = append(names, decoderNames...)
			}
		case *ast.Field:
			if _, isFunction := node.Type.(*ast.FuncType); isFunction && len(node.Names) > 0 {
				names = append(names, node.Names[0].Name)
			}
		}
	}
	return names
}
