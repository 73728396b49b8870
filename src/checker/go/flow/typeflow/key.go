package typeflow

import (
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/wire"
)

// A key names one entry of a map, slice or context. The zero key stands for any entry.
type key struct {
	name string
	// of is the identity of its type, unless that is an interface.
	of string
	// home is the package that declares the key or its type, and so may use it too.
	home string
	// param is set where each caller decides.
	param *ssa.Parameter
}

// keyOf names a key that is the same wherever it is written: a constant, an empty struct or a global.
func keyOf(value ssa.Value) key {
	if value == nil {
		return key{}
	}
	named := func(name, home string) key {
		if types.IsInterface(value.Type()) {
			return key{name: name, home: home}
		}
		identity := wire.Identity(value.Type())
		return key{name: identity + " " + name, of: identity, home: home}
	}
	if fields, ok := value.Type().Underlying().(*types.Struct); ok && fields.NumFields() == 0 {
		return named("{}", homeOf(value.Type()))
	}
	switch value := value.(type) {
	case *ssa.MakeInterface:
		return keyOf(value.X)
	case *ssa.Parameter:
		return key{param: value}
	case *ssa.Const:
		if value.Value != nil {
			return named(value.Value.ExactString(), homeOf(value.Type()))
		}
	case *ssa.Global:
		return named("&"+value.String(), packageOf(value))
	case *ssa.UnOp:
		if global, ok := value.X.(*ssa.Global); ok && value.Op == token.MUL {
			return named(global.String(), packageOf(global))
		}
	}
	return key{}
}

func (k key) mayHaveType(t types.Type) bool {
	return k.of == "" || types.IsInterface(t) || k.of == wire.Identity(t)
}
