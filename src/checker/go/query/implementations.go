package query

import (
	"go/types"

	"typemend/checker/wire"
)

func init() {
	register("member", func(p *Program, params memberAt) *object {
		place, ok := p.Locate(params.At)
		if !ok {
			return nil
		}
		member, _, _ := types.LookupFieldOrMethod(params.Type.Type, false, place.Types, params.Name)
		return p.object(member)
	})
	register("implementationsWith", implementationsWith)
	register("interfacesWith", interfacesWith)
	register("comparable", func(_ *Program, params ofType) bool { return types.Comparable(params.Type.Type) })
	register("constraint", func(_ *Program, params ofType) wire.TypeRef {
		if param, ok := params.Type.Type.(*types.TypeParam); ok {
			return wire.Type(param.Constraint())
		}
		return params.Type
	})
}

type memberAt struct {
	typeAt
	Name string
}

// implementationsWith gives the types of this package and of the interface's that implement it and have a member.
// Where T does, *T is left out.
func implementationsWith(p *Program, params memberAt) (out []wire.TypeRef) {
	place, ok := p.Locate(params.At)
	if !ok {
		return nil
	}
	packages := []*types.Package{place.Types}
	if named, ok := types.Unalias(params.Type.Type).(*types.Named); ok && named.Obj().Pkg() != nil && named.Obj().Pkg() != place.Types {
		packages = append(packages, named.Obj().Pkg())
	}
	for _, pkg := range packages {
		for _, name := range pkg.Scope().Names() {
			named, ok := pkg.Scope().Lookup(name).Type().(*types.Named)
			if !ok || named.Obj() != pkg.Scope().Lookup(name) || named.TypeParams() != nil || types.IsInterface(named) {
				continue
			}
			for _, t := range []types.Type{named, types.NewPointer(named)} {
				member, _, _ := types.LookupFieldOrMethod(t, false, place.Types, params.Name)
				if member != nil && types.AssignableTo(t, params.Type.Type) {
					out = append(out, wire.Type(t))
					break
				}
			}
		}
	}
	return out
}

// interfacesWith gives the interfaces of this package that declare a method themselves.
func interfacesWith(p *Program, params struct {
	At   wire.Span
	Name string
}) (out []wire.TypeRef) {
	place, ok := p.Locate(params.At)
	if !ok {
		return nil
	}
	for _, member := range membersOf(place.Types) {
		named, isNamed := member.Type().(*types.Named)
		if !isNamed || named.Obj() != member || named.TypeParams() != nil {
			continue
		}
		if declared, ok := named.Underlying().(*types.Interface); ok && declared.IsMethodSet() {
			for method := range declared.ExplicitMethods() {
				if method.Name() == params.Name {
					out = append(out, wire.Type(named))
				}
			}
		}
	}
	return out
}
