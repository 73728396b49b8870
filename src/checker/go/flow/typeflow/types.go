package typeflow

import (
	"go/types"
	"slices"

	"typemend/checker/wire"
)

var errorType = types.Universe.Lookup("error").Type()

func identical(a, b types.Type) bool {
	return types.Identical(a, b) || wire.Identity(a) == wire.Identity(b)
}

// holds reports whether an assertion to the asked type succeeds on a value of the given one.
func holds(given, asked types.Type) bool {
	return identical(given, asked) || implements(given, asked)
}

// definedType gives T for a defined type T and for *T, and nil for any other type.
func definedType(t types.Type) *types.Named {
	if pointer, ok := types.Unalias(t).(*types.Pointer); ok {
		t = pointer.Elem()
	}
	named, _ := types.Unalias(t).(*types.Named)
	return named
}

// homeOf gives the import path of the package that defines T or the T of *T. It is empty for other types.
func homeOf(t types.Type) string {
	if named := definedType(t); named != nil {
		return pathOf(named.Obj())
	}
	return ""
}

// otherForm gives *T for T, and T for *T.
func otherForm(t types.Type) types.Type {
	if pointer, ok := types.Unalias(t).(*types.Pointer); ok {
		return pointer.Elem()
	}
	return types.NewPointer(t)
}

func isEmptyInterface(t types.Type) bool {
	iface, ok := t.Underlying().(*types.Interface)
	return ok && iface.Empty()
}

// mayBeMeantByConstant reports whether an untyped constant can stand for a value of this type and yet take another.
func mayBeMeantByConstant(t types.Type) bool {
	basic, ok := t.Underlying().(*types.Basic)
	return ok && (basic.Info()&types.IsNumeric != 0 || definedType(t) != nil)
}

func canHoldInterface(t types.Type) bool {
	return !is[*types.Basic](t.Underlying())
}

// isGeneric reports whether a type mentions a type parameter, so that it stands for many types.
func isGeneric(t types.Type) bool {
	switch t := types.Unalias(t).(type) {
	case *types.TypeParam:
		return true
	case *types.Named:
		return slices.ContainsFunc(slices.Collect(t.TypeArgs().Types()), isGeneric)
	case *types.Map:
		return isGeneric(t.Key()) || isGeneric(t.Elem())
	case interface{ Elem() types.Type }:
		return isGeneric(t.Elem())
	case *types.Signature:
		return slices.ContainsFunc(slices.Concat(slices.Collect(t.Params().Variables()), slices.Collect(t.Results().Variables())), hasGenericType)
	case *types.Struct:
		return slices.ContainsFunc(slices.Collect(t.Fields()), hasGenericType)
	}
	return false
}

func hasGenericType(variable *types.Var) bool {
	return isGeneric(variable.Type())
}

// methodOf finds an exported method in the method set of a type.
func methodOf(t types.Type, name string) *types.Func {
	found, _, _ := types.LookupFieldOrMethod(t, false, nil, name)
	method, _ := found.(*types.Func)
	return method
}

// implements also holds across packages that were checked apart. Generic signatures agree if their lengths do.
func implements(t, iface types.Type) bool {
	wanted, ok := iface.Underlying().(*types.Interface)
	return ok && !slices.ContainsFunc(slices.Collect(wanted.Methods()), func(method *types.Func) bool {
		found, _, _ := types.LookupFieldOrMethod(t, false, method.Pkg(), method.Name())
		given, ok := found.(*types.Func)
		return !ok || !sameTypes(given.Signature().Params(), method.Signature().Params()) ||
			!sameTypes(given.Signature().Results(), method.Signature().Results())
	})
}

func sameTypes(a, b *types.Tuple) bool {
	return slices.EqualFunc(slices.Collect(a.Variables()), slices.Collect(b.Variables()), func(a, b *types.Var) bool {
		return identical(a.Type(), b.Type()) || isGeneric(a.Type()) || isGeneric(b.Type())
	})
}
