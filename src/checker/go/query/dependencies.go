package query

import (
	"go/ast"
	"go/types"
	"slices"

	"typemend/checker/load"
	"typemend/checker/wire"
)

func init() {
	register("dependencies", dependencies)
}

// A dependency is a declaration that some code relies on.
type dependency struct {
	Name    string    `json:"name"`
	Package string    `json:"package"`
	At      wire.Span `json:"at"`
}

// maxDependencies bounds the search from one statement. The nearest come first.
const maxDependencies = 200

// dependencies gives the declarations that decide whether the statement at a place compiles:
// what it names, their types with their methods, and what its local variables were made from.
func dependencies(p *Program, params at) []dependency {
	place, ok := p.Locate(params.At)
	if !ok {
		return nil
	}
	if spec, ok := place.Statement().(*ast.ImportSpec); ok {
		return p.packageClauses(load.ImportPath(spec))
	}
	var objects []types.Object
	add := func(object types.Object) {
		if object != nil && len(objects) < maxDependencies && !slices.Contains(objects, object) {
			objects = append(objects, object)
		}
	}
	addNamedIn := func(statement ast.Node) {
		load.InspectHead(statement, func(node ast.Node) {
			if name, ok := node.(*ast.Ident); ok {
				add(place.Info.Uses[name])
			}
		})
	}
	if wanted := p.wanted(place); wanted != nil {
		add(wanted.receiver)
	}
	addNamedIn(place.Path[0])
	addNamedIn(place.Statement())
	if signature, _ := functionAround(place, place.Path); signature != nil {
		if _, returns := place.Statement().(*ast.ReturnStmt); returns {
			eachTypeName(signature.Results(), add)
		}
	}
	var out []dependency
	for i := 0; i < len(objects); i++ {
		object := objects[i]
		at := p.Declaration(object)
		if at == nil {
			continue
		}
		described := p.object(object)
		out = append(out, dependency{described.Name, described.Package, *at})
		eachTypeName(object.Type(), add)
		if described.Kind == "type" {
			eachMethod(object.Type(), add)
		}
		if described.Kind == "local" {
			if definition, ok := p.Locate(*at); ok {
				addNamedIn(definition.Statement())
			}
		}
	}
	return out
}

func (p *Program) packageClauses(path string) (out []dependency) {
	if u, ok := p.Unit(path); ok && u.InRepository() {
		for _, at := range u.PackageClauses() {
			out = append(out, dependency{path, path, at})
		}
	}
	return out
}

func eachTypeName(t types.Type, visit func(types.Object)) {
	switch t := t.(type) {
	case interface{ Obj() *types.TypeName }:
		visit(t.Obj())
	case *types.Map:
		eachTypeName(t.Key(), visit)
		eachTypeName(t.Elem(), visit)
	case interface{ Elem() types.Type }:
		eachTypeName(t.Elem(), visit)
	case *types.Signature:
		eachTypeName(t.Params(), visit)
		eachTypeName(t.Results(), visit)
	case *types.Tuple:
		for member := range t.Variables() {
			eachTypeName(member.Type(), visit)
		}
	}
}

func eachMethod(t types.Type, visit func(types.Object)) {
	if !types.IsInterface(t) {
		t = types.NewPointer(t)
	}
	for method := range types.NewMethodSet(t).Methods() {
		visit(method.Obj())
	}
}
