package ssautil

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"
)

// OnlyUse gives the one instruction that uses a value, or nil.
func OnlyUse(value ssa.Value) ssa.Instruction {
	if uses := Referrers(value); len(uses) == 1 {
		return uses[0]
	}
	return nil
}

// CoreType is the underlying type, or for a type parameter that of the first type which it lists.
func CoreType(t types.Type) types.Type {
	switch underlying := t.Underlying().(type) {
	case *types.Union:
		return CoreType(underlying.Term(0).Type())
	case *types.Interface:
		for embedded := range underlying.EmbeddedTypes() {
			if core := CoreType(embedded); !types.IsInterface(core) {
				return core
			}
		}
	}
	return t.Underlying()
}

// StructOf gives the struct that an address selects a field from.
func StructOf(address *ssa.FieldAddr) *types.Struct {
	return CoreType(CoreType(address.X.Type()).(*types.Pointer).Elem()).(*types.Struct)
}

func FieldOf(address *ssa.FieldAddr) *types.Var { return StructOf(address).Field(address.Field) }

func IsTypeParameter(t types.Type) bool { return Is[*types.TypeParam](types.Unalias(t)) }

func IsString(t types.Type) bool { return BasicInfo(t)&types.IsString != 0 }

// DefinedType gives T for a defined type T and for *T, and nil for any other type.
func DefinedType(t types.Type) *types.Named {
	if pointer, ok := types.Unalias(t).(*types.Pointer); ok {
		t = pointer.Elem()
	}
	named, _ := types.Unalias(t).(*types.Named)
	return named
}

// MethodNamed finds an exported method in the method set of a type.
func MethodNamed(t types.Type, name string) *types.Func {
	found, _, _ := types.LookupFieldOrMethod(t, false, nil, name)
	method, _ := found.(*types.Func)
	return method
}

// Holds reports whether an assertion to the asked type succeeds on a value of the given one.
// A generic type stands for all its instances.
func Holds(given, asked types.Type) bool {
	if from, to := DefinedType(given), DefinedType(asked); from != nil && to != nil && IsGeneric(from) && !types.IsInterface(to) {
		return IsPointer(given) == IsPointer(asked) && Identical(from.Origin(), to.Origin())
	}
	return Identical(given, asked) || Implements(given, asked)
}

// DeclaredName is a function's name without type arguments or the marks of a wrapper.
func DeclaredName(fn *ssa.Function) string {
	if object := fn.Object(); object != nil {
		return object.Name()
	}
	return fn.Name()
}

// Dereferences reports whether an instruction panics if a value that it uses is nil.
func Dereferences(instr ssa.Instruction, value ssa.Value) bool {
	switch instr := instr.(type) {
	case *ssa.FieldAddr:
		return instr.X == value
	case *ssa.IndexAddr:
		return instr.X == value && IsPointer(value.Type())
	case *ssa.Store:
		return instr.Addr == value
	case *ssa.MapUpdate:
		return instr.Map == value
	case ssa.CallInstruction:
		return instr.Common().Value == value
	}
	return AsLoad(instr) != nil && AsLoad(instr).X == value
}

// AlwaysDereferences reports whether a function goes through a parameter before its first branch.
func AlwaysDereferences(parameter *ssa.Parameter) bool {
	return slices.ContainsFunc(parameter.Parent().Blocks[0].Instrs, func(instr ssa.Instruction) bool { return Dereferences(instr, parameter) })
}
