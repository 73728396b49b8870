package callgraph

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/load"
	"typemend/checker/wire"
)

// An index is made from declarations alone, so it costs no function's body.
type index struct {
	// receivers has the pointers to defined types, by the ids of their methods, promoted ones too.
	receivers map[string][]types.Type
	// holders has the names of the types, fields, variables and functions that give a function, by its signature.
	holders map[string][]string
}

// dependency is empty for a package of the repository.
func (g *Graph) dependency(path string) string {
	if g.program.InRepository(path) {
		return ""
	}
	return path
}

// units gives the repository's packages, and a dependency if one is named.
func (g *Graph) units(dependency string) []load.Unit {
	units := slices.Clone(g.program.Loaded.Repository())
	if u, ok := g.program.Loaded.Unit(dependency); ok {
		units = append(units, u)
	}
	return units
}

func (g *Graph) scope(dependency string) []*index {
	scope := []*index{g.indexes.Get("", func() *index { return newIndex(g.units("")...) })}
	if u, ok := g.program.Loaded.Unit(dependency); ok {
		scope = append(scope, g.indexes.Get(dependency, func() *index { return newIndex(u) }))
	}
	return scope
}

func (g *Graph) mentioning(units []load.Unit, names ...string) []*ssa.Function {
	return g.program.FunctionsOf(slices.Concat(load.Parallel(units, func(u load.Unit) []*load.Decl { return u.Mentioning(names...) })...))
}

func newIndex(units ...load.Unit) *index {
	x := &index{map[string][]types.Type{}, map[string][]string{}}
	for _, pkg := range load.Parallel(units, load.Unit.Types) {
		for _, name := range pkg.Scope().Names() {
			object := pkg.Scope().Lookup(name)
			x.addHolder(name, object.Type())
			if declared, ok := object.(*types.TypeName); ok && !declared.IsAlias() {
				x.addType(declared.Type())
			}
		}
	}
	return x
}

func (x *index) addType(t types.Type) {
	if structure, ok := t.Underlying().(*types.Struct); ok {
		for field := range structure.Fields() {
			x.addHolder(field.Name(), field.Type())
		}
	}
	pointer := types.NewPointer(t)
	for method := range types.NewMethodSet(pointer).Methods() {
		x.receivers[method.Obj().Id()] = append(x.receivers[method.Obj().Id()], pointer)
		x.addHolder(method.Obj().Name(), method.Type())
	}
}

// addHolder looks one step into a slice, a map or a function's results.
func (x *index) addHolder(name string, t types.Type) {
	parts := []types.Type{t}
	switch t := t.Underlying().(type) {
	case interface{ Elem() types.Type }:
		parts = append(parts, t.Elem())
	case *types.Signature:
		for result := range t.Results().Variables() {
			parts = append(parts, result.Type())
		}
	}
	for _, part := range parts {
		if signature, ok := part.Underlying().(*types.Signature); ok && signature.Recv() == nil && signature.Results().Len() > 0 {
			identity := wire.Identity(signature)
			x.holders[identity] = append(x.holders[identity], name)
		}
	}
}
