package query

import (
	"cmp"
	"go/types"
	"maps"
	"slices"

	"typemend/checker/load"
	"typemend/checker/wire"
)

func init() {
	register("sliceOf", func(_ *Program, params ofType) wire.TypeRef { return wire.Type(types.NewSlice(params.Type.Type)) })
	register("adapters", adapters)
	register("parsers", parsers)
	register("pointerMakers", pointerMakers)
}

// adapters gives the defined types that a value converts to in order to implement an interface,
// from the interface's package and the package at a place.
func adapters(p *Program, params struct {
	At            wire.Span
	Given, Wanted wire.TypeRef
}) (found []wire.TypeRef) {
	place, ok := p.Locate(params.At)
	if !ok {
		return nil
	}
	for _, member := range membersOf(place.Types, definingPackage(params.Wanted.Type)) {
		named, ok := member.Type().(*types.Named)
		if _, isType := member.(*types.TypeName); !ok || !isType || named.TypeParams() != nil {
			continue
		}
		if types.Identical(named.Underlying(), types.Default(params.Given.Type).Underlying()) && types.AssignableTo(named, params.Wanted.Type) {
			found = append(found, wire.Type(named))
		}
	}
	return found
}

// parsers gives the functions of a type's package that make it, and an error, from one string.
func parsers(p *Program, params ofType) (found []*object) {
	for _, member := range membersOf(definingPackage(params.Type.Type)) {
		signature := unarySignature(member, 2)
		if signature != nil && signature.TypeParams() == nil &&
			types.Identical(signature.Params().At(0).Type(), types.Typ[types.String]) &&
			types.Identical(signature.Results().At(0).Type(), params.Type.Type) &&
			types.Identical(signature.Results().At(1).Type(), types.Universe.Lookup("error").Type()) {
			found = append(found, p.object(member))
		}
	}
	return found
}

// pointerMakers gives the functions from T to *T that the package at a place declares or uses.
func pointerMakers(p *Program, params at) (found []*object) {
	place, ok := p.Locate(params.At)
	if !ok {
		return nil
	}
	known := slices.DeleteFunc(membersOf(append([]*types.Package{place.Types}, place.Unit.Imported()...)...), func(member types.Object) bool {
		signature := unarySignature(member, 1)
		if signature == nil || !types.Identical(types.NewPointer(signature.Params().At(0).Type()), signature.Results().At(0).Type()) {
			return true
		}
		return member.Pkg() != place.Types && !slices.ContainsFunc(place.Unit.Mentioning(member.Name()), func(d *load.Decl) bool {
			return slices.Contains(slices.Collect(maps.Values(d.Info.Uses)), member)
		})
	})
	slices.SortFunc(known, func(a, b types.Object) int {
		return cmp.Or(cmp.Compare(a.Name(), b.Name()), cmp.Compare(a.Pkg().Path(), b.Pkg().Path()))
	})
	for _, maker := range slices.Compact(known) {
		found = append(found, p.object(maker))
	}
	return found
}

// unarySignature gives the signature of a plain function with one parameter and so many results, or nil.
func unarySignature(member types.Object, results int) *types.Signature {
	function, ok := member.(*types.Func)
	if !ok {
		return nil
	}
	signature := function.Signature()
	if signature.Recv() != nil || signature.Variadic() || signature.Params().Len() != 1 || signature.Results().Len() != results {
		return nil
	}
	return signature
}

// definingPackage gives the package of T, for T or *T. It is nil for any other type.
func definingPackage(t types.Type) *types.Package {
	if pointer, ok := types.Unalias(t).(*types.Pointer); ok {
		t = pointer.Elem()
	}
	if named, ok := types.Unalias(t).(*types.Named); ok {
		return named.Obj().Pkg()
	}
	return nil
}

func membersOf(packages ...*types.Package) (members []types.Object) {
	for _, pkg := range slices.Compact(packages) {
		if pkg == nil {
			continue
		}
		for _, name := range pkg.Scope().Names() {
			members = append(members, pkg.Scope().Lookup(name))
		}
	}
	return members
}
