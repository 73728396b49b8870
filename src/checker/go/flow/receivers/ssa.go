package receivers

import (
	"go/types"
	"iter"
	"strings"

	"golang.org/x/tools/go/ssa"
)

func instructions(fn *ssa.Function) iter.Seq[ssa.Instruction] {
	return func(yield func(ssa.Instruction) bool) {
		for _, block := range fn.Blocks {
			for _, instruction := range block.Instrs {
				if !yield(instruction) {
					return
				}
			}
		}
	}
}

func last(block *ssa.BasicBlock) ssa.Instruction {
	return block.Instrs[len(block.Instrs)-1]
}

// usesOf lists the instructions that use a value when the program runs.
func usesOf(value ssa.Value) []ssa.Instruction {
	if value.Referrers() == nil {
		return nil
	}
	var uses []ssa.Instruction
	for _, use := range *value.Referrers() {
		if _, debug := use.(*ssa.DebugRef); !debug && (len(uses) == 0 || uses[len(uses)-1] != use) {
			uses = append(uses, use)
		}
	}
	return uses
}

func onlyUse(value ssa.Value) ssa.Instruction {
	if uses := usesOf(value); len(uses) == 1 {
		return uses[0]
	}
	return nil
}

// baseOf is the address of the variable that has the field or element at an address.
func baseOf(address ssa.Value) ssa.Value {
	switch address := address.(type) {
	case *ssa.FieldAddr:
		return baseOf(address.X)
	case *ssa.IndexAddr:
		return baseOf(address.X)
	}
	return address
}

func fieldOf(structPointer types.Type, index int) *types.Var {
	return coreType(coreType(structPointer).(*types.Pointer).Elem()).(*types.Struct).Field(index)
}

// coreType is the underlying type, or for a type parameter that of the first type which it lists.
func coreType(t types.Type) types.Type {
	switch underlying := t.Underlying().(type) {
	case *types.Union:
		return coreType(underlying.Term(0).Type())
	case *types.Interface:
		for embedded := range underlying.EmbeddedTypes() {
			if core := coreType(embedded); !types.IsInterface(core) {
				return core
			}
		}
	}
	return t.Underlying()
}

// ownerAndName names a function by its package's path, and a method by its type: "sync.Mutex" and "Lock".
func ownerAndName(fn *ssa.Function) (owner, name string) {
	object, ok := fn.Object().(*types.Func)
	if !ok {
		return "", fn.Name()
	}
	return ownerOf(object), object.Name()
}

func ownerOf(fn *types.Func) string {
	if fn.Pkg() == nil {
		return ""
	}
	if named := receiverType(fn); named != nil {
		return fn.Pkg().Path() + "." + named.Obj().Name()
	}
	return fn.Pkg().Path()
}

// receiverType is the type that declares a method.
func receiverType(method *types.Func) *types.Named {
	receiver := method.Signature().Recv()
	if receiver == nil {
		return nil
	}
	t := types.Unalias(receiver.Type())
	if pointer, ok := t.(*types.Pointer); ok {
		t = types.Unalias(pointer.Elem())
	}
	named, _ := t.(*types.Named)
	return named
}

func isPointer(t types.Type) bool {
	_, ok := t.Underlying().(*types.Pointer)
	return ok
}

func isTypeParameter(t types.Type) bool {
	_, ok := types.Unalias(t).(*types.TypeParam)
	return ok
}

func isAny(t types.Type) bool {
	anything, ok := t.Underlying().(*types.Interface)
	return ok && anything.Empty()
}

func isString(t types.Type) bool {
	basic, ok := t.Underlying().(*types.Basic)
	return ok && basic.Info()&types.IsString != 0
}

func isError(t types.Type) bool {
	return types.Identical(t, types.Universe.Lookup("error").Type())
}

// givesStatus tells whether a call's results only say how it went: an error, or a count and an error.
func givesStatus(call *ssa.Call) bool {
	results := call.Call.Signature().Results()
	switch results.Len() {
	case 1:
		return isError(results.At(0).Type())
	case 2:
		_, name := ownerAndName(call.Parent())
		return isError(results.At(1).Type()) && (strings.HasPrefix(name, "Write") || name == "Read")
	}
	return false
}

func areNamesakes(a, b *ssa.Function) bool {
	_, first := ownerAndName(a)
	_, second := ownerAndName(b)
	return strings.EqualFold(first, second)
}

// holdsOwnData tells whether a decoder that fills a value of this type changes the value itself,
// rather than only what it refers to.
func holdsOwnData(t types.Type) bool {
	switch t := t.Underlying().(type) {
	case *types.Basic, *types.Slice, *types.Array:
		return true
	case *types.Struct:
		for field := range t.Fields() {
			if holdsOwnData(field.Type()) {
				return true
			}
		}
	}
	return false
}
