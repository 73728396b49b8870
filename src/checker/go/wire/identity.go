package wire

import (
	"fmt"
	"go/types"
	"strings"
)

// Identity is equal for identical types, even when they come from different checks of their package.
// Types declared inside functions are told apart by name and shape only.
func Identity(t types.Type) string {
	var b strings.Builder
	writeIdentity(&b, t, false)
	return b.String()
}

func writeIdentity(b *strings.Builder, t types.Type, insideLocal bool) {
	write := func(prefix string, t types.Type) {
		b.WriteString(prefix)
		writeIdentity(b, t, insideLocal)
	}
	switch t := types.Unalias(t).(type) {
	case *types.Basic:
		b.WriteString(types.Typ[t.Kind()].Name())
	case *types.Named:
		b.WriteString(qualifiedName(t.Obj()))
		for argument := range t.TypeArgs().Types() {
			write("[", argument)
			b.WriteString("]")
		}
		if isLocal(t.Obj()) && !insideLocal {
			b.WriteString("=")
			writeIdentity(b, t.Underlying(), true)
		}
	case *types.TypeParam:
		b.WriteString("$" + t.Obj().Name())
	case *types.Pointer:
		write("*", t.Elem())
	case *types.Slice:
		write("[]", t.Elem())
	case *types.Array:
		write(fmt.Sprintf("[%d]", t.Len()), t.Elem())
	case *types.Map:
		write("map[", t.Key())
		write("]", t.Elem())
	case *types.Chan:
		write(fmt.Sprintf("chan%d ", t.Dir()), t.Elem())
	case *types.Tuple:
		b.WriteString("(")
		for member := range t.Variables() {
			write("", member.Type())
			b.WriteString(",")
		}
		b.WriteString(")")
	case *types.Signature:
		write("func", t.Params())
		if t.Variadic() {
			b.WriteString("...")
		}
		write("", t.Results())
	case *types.Struct:
		b.WriteString("struct{")
		for i := range t.NumFields() {
			write(fmt.Sprintf("%s %t %q ", t.Field(i).Id(), t.Field(i).Embedded(), t.Tag(i)), t.Field(i).Type())
			b.WriteString(";")
		}
		b.WriteString("}")
	case *types.Interface:
		if !t.IsMethodSet() {
			b.WriteString(t.String())
			return
		}
		b.WriteString("interface{")
		for method := range t.Methods() {
			// Printed, because an interface can reach itself through an embedded one.
			b.WriteString(method.Id() + unnamed(method.Signature()).String() + ";")
		}
		b.WriteString("}")
	default:
		fmt.Fprint(b, t)
	}
}

func unnamed(signature *types.Signature) *types.Signature {
	strip := func(tuple *types.Tuple) *types.Tuple {
		var members []*types.Var
		for member := range tuple.Variables() {
			members = append(members, types.NewParam(0, nil, "", member.Type()))
		}
		return types.NewTuple(members...)
	}
	return types.NewSignatureType(nil, nil, nil, strip(signature.Params()), strip(signature.Results()), signature.Variadic())
}

func qualifiedName(object types.Object) string {
	if object.Pkg() == nil {
		return object.Name()
	}
	return object.Pkg().Path() + "." + object.Name()
}

func isLocal(object types.Object) bool {
	return object.Pkg() != nil && object.Parent() != nil && object.Parent() != object.Pkg().Scope()
}
