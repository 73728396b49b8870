// Package carriers finds the declarations that can handle a value of some type, without checking any other.
//
// Every expression has its type from a name: of the type itself, or of a variable, field or function that gives it.
// Those names are the type's carriers, and the packages' declarations alone show them.
package carriers

import (
	"go/types"
	"maps"
	"slices"

	"typemend/checker/flow/ssautil"
	"typemend/checker/load"
)

// An Index is not safe for concurrent use.
type Index struct {
	packages ssautil.Memo[string, byType]
}

type typeKey struct{ pkg, name string }

func keyOf(name types.Object) typeKey {
	if name.Pkg() == nil {
		return typeKey{name: name.Name()}
	}
	return typeKey{name.Pkg().Path(), name.Name()}
}

// Declarations gives those of some packages that mention a carrier of one of the types, or one of the other names.
// A struct that embeds a type carries it, as does a type that is defined as a list of it.
func (x *Index) Declarations(units []load.Unit, of []*types.TypeName, others ...string) []*load.Decl {
	names, seen := map[string]bool{}, map[typeKey]bool{}
	for queue := slices.Clone(of); len(queue) > 0; queue = queue[1:] {
		key := keyOf(queue[0])
		if seen[key] {
			continue
		}
		seen[key], names[key.name] = true, true
		for _, carrier := range x.carriers(units, queue[0]) {
			if outer, ok := carrier.Object.(*types.TypeName); ok {
				queue = append(queue, outer)
			}
			names[carrier.Name()] = true
		}
	}
	return Mentioning(units, slices.AppendSeq(others, maps.Keys(names))...)
}

// Containers gives a type, and the types of some packages that lead to it through fields and elements.
func (x *Index) Containers(units []load.Unit, of *types.TypeName) []*types.TypeName {
	found, seen := []*types.TypeName{of}, map[typeKey]bool{keyOf(of): true}
	for next := 0; next < len(found); next++ {
		for _, carrier := range x.carriers(units, found[next]) {
			if outer := carrier.owner; outer != nil && !seen[keyOf(outer)] {
				seen[keyOf(outer)] = true
				found = append(found, outer)
			}
		}
	}
	return found
}

func (x *Index) carriers(units []load.Unit, of *types.TypeName) (found []carrier) {
	for _, u := range units {
		found = append(found, x.packages.Get(u.Path(), func() byType { return carriersIn(u.Types()) })[keyOf(of)]...)
	}
	return found
}

// Mentioning checks the declarations of some packages in which one of these identifiers stands.
func Mentioning(units []load.Unit, names ...string) []*load.Decl {
	return slices.Concat(load.Parallel(units, func(u load.Unit) []*load.Decl { return u.Mentioning(names...) })...)
}

type carrier struct {
	types.Object
	// owner is the type that the carrier is, or is a field of.
	owner *types.TypeName
}

type byType map[typeKey][]carrier

func carriersIn(pkg *types.Package) byType {
	found := byType{}
	for _, name := range pkg.Scope().Names() {
		switch object := pkg.Scope().Lookup(name).(type) {
		case *types.Func:
			found.add(carrier{Object: object}, object.Signature().Results())
		case *types.TypeName:
			found.addType(object)
		default:
			found.add(carrier{Object: object}, object.Type())
		}
	}
	return found
}

func (found byType) addType(name *types.TypeName) {
	named, ok := name.Type().(*types.Named)
	if !ok {
		found.add(carrier{name, name}, name.Type())
		return
	}
	methods := named.Methods()
	switch shape := named.Underlying().(type) {
	case *types.Struct:
		for field := range shape.Fields() {
			found.add(carrier{field, name}, field.Type())
			if field.Embedded() && !ssautil.IsPointer(field.Type()) {
				found.add(carrier{name, name}, field.Type())
			}
		}
	case *types.Interface:
		methods = shape.Methods()
	default:
		found.add(carrier{name, name}, shape)
	}
	for method := range methods {
		found.add(carrier{Object: method}, method.Signature().Results())
	}
}

func (found byType) add(carrier carrier, t types.Type) {
	switch t := types.Unalias(t).(type) {
	case *types.Named:
		found[keyOf(t.Obj())] = append(found[keyOf(t.Obj())], carrier)
		for argument := range t.TypeArgs().Types() {
			found.add(carrier, argument)
		}
	case *types.Map:
		found.add(carrier, t.Key())
		found.add(carrier, t.Elem())
	case interface{ Elem() types.Type }:
		found.add(carrier, t.Elem())
	case *types.Signature:
		found.add(carrier, t.Params())
		found.add(carrier, t.Results())
	case *types.Tuple:
		for member := range t.Variables() {
			found.add(carrier, member.Type())
		}
	case *types.Struct:
		for field := range t.Fields() {
			found.add(carrier, field.Type())
		}
	}
}
