package ssautil

import (
	"go/types"
	"slices"

	"typemend/checker/wire"
)

var errorType = types.Universe.Lookup("error").Type()

func IsError(t types.Type) bool { return types.Identical(t, errorType) }

func IsEmptyInterface(t types.Type) bool {
	iface, ok := t.Underlying().(*types.Interface)
	return ok && iface.Empty()
}

func IsPointer(t types.Type) bool { return Is[*types.Pointer](t.Underlying()) }

func IsBool(t types.Type) bool { return BasicInfo(t)&types.IsBoolean != 0 }

func IsInteger(t types.Type) bool { return BasicInfo(t)&types.IsInteger != 0 }

// BasicInfo is 0 for a type that is not basic.
func BasicInfo(t types.Type) types.BasicInfo {
	if basic, ok := t.Underlying().(*types.Basic); ok {
		return basic.Info()
	}
	return 0
}

// Pointee gives what a pointer type points to, and any other type as it is.
func Pointee(t types.Type) types.Type {
	if pointer, ok := t.Underlying().(*types.Pointer); ok {
		return pointer.Elem()
	}
	return t
}

// Identical also holds across packages that were checked apart.
func Identical(a, b types.Type) bool {
	return types.Identical(a, b) || wire.Identity(a) == wire.Identity(b)
}

// IsGeneric reports whether a type mentions a type parameter, so that it stands for many types.
func IsGeneric(t types.Type) bool {
	switch t := types.Unalias(t).(type) {
	case *types.TypeParam:
		return true
	case *types.Named:
		return slices.ContainsFunc(slices.Collect(t.TypeArgs().Types()), IsGeneric)
	case *types.Map:
		return IsGeneric(t.Key()) || IsGeneric(t.Elem())
	case interface{ Elem() types.Type }:
		return IsGeneric(t.Elem())
	case *types.Signature:
		return slices.ContainsFunc(slices.AppendSeq(slices.Collect(t.Params().Variables()), t.Results().Variables()), hasGenericType)
	case *types.Struct:
		return slices.ContainsFunc(slices.Collect(t.Fields()), hasGenericType)
	}
	return false
}

func hasGenericType(variable *types.Var) bool { return IsGeneric(variable.Type()) }

// Implements also holds across packages that were checked apart. A generic parameter or result agrees with any.
func Implements(t, iface types.Type) bool {
	wanted, ok := iface.Underlying().(*types.Interface)
	return ok && !slices.ContainsFunc(slices.Collect(wanted.Methods()), func(method *types.Func) bool {
		given := MethodOf(t, method)
		return given == nil || !agree(given.Signature().Params(), method.Signature().Params()) ||
			!agree(given.Signature().Results(), method.Signature().Results())
	})
}

// MethodOf gives the method in a type's method set that has the name of another, or nil.
func MethodOf(t types.Type, like *types.Func) *types.Func {
	found, _, _ := types.LookupFieldOrMethod(t, false, like.Pkg(), like.Name())
	method, _ := found.(*types.Func)
	return method
}

func agree(a, b *types.Tuple) bool {
	return slices.EqualFunc(slices.Collect(a.Variables()), slices.Collect(b.Variables()), func(a, b *types.Var) bool {
		return Identical(a.Type(), b.Type()) || IsGeneric(a.Type()) || IsGeneric(b.Type())
	})
}
