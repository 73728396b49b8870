package nilness

import (
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow/guard"
)

var errorType = types.Universe.Lookup("error").Type()

func isError(t types.Type) bool { return types.Identical(t, errorType) }

func isEmptyInterface(t types.Type) bool {
	iface, ok := t.Underlying().(*types.Interface)
	return ok && iface.Empty()
}

func isInteger(t types.Type) bool { return basicInfo(t)&types.IsInteger != 0 }

func isPointer(t types.Type) bool {
	_, ok := t.Underlying().(*types.Pointer)
	return ok
}

func isBool(t types.Type) bool { return basicInfo(t)&types.IsBoolean != 0 }

func basicInfo(t types.Type) types.BasicInfo {
	if basic, ok := t.Underlying().(*types.Basic); ok {
		return basic.Info()
	}
	return 0
}

// canBeNil reports whether a concrete type has a nil. A type parameter is not concrete.
func canBeNil(t types.Type) bool {
	switch t.Underlying().(type) {
	case *types.Pointer, *types.Slice, *types.Map, *types.Signature, *types.Chan:
		return true
	}
	return false
}

// pointee gives what a pointer type points to, and any other type as it is.
func pointee(t types.Type) types.Type {
	if pointer, ok := t.Underlying().(*types.Pointer); ok {
		return pointer.Elem()
	}
	return t
}

func builtinName(call *ssa.CallCommon) string {
	if builtin, ok := call.Value.(*ssa.Builtin); ok {
		return builtin.Name()
	}
	return ""
}

// calls reports whether a call names one of these functions, written as `errors.New` or `(*sync.Once).Do`.
func calls(call *ssa.CallCommon, names ...string) bool {
	callee := guard.Callee(call)
	return callee != nil && slices.ContainsFunc(names, func(name string) bool {
		return strings.HasSuffix(name, callee.Name()) && name == callee.Origin().FullName()
	})
}

func isAtomicLoad(call *ssa.Call) bool {
	return len(call.Call.Args) == 1 && calls(call.Common(), "(*sync/atomic.Pointer[T]).Load")
}

// arguments gives what a call passes, its receiver first.
func arguments(call *ssa.CallCommon) []ssa.Value {
	if call.IsInvoke() {
		return append([]ssa.Value{call.Value}, call.Args...)
	}
	return call.Args
}

// resultOf gives the value that receives one result of a call, or nil if that is dropped.
func resultOf(call ssa.Value, index int) ssa.Value {
	if _, ok := call.Type().(*types.Tuple); !ok {
		return call
	}
	for _, use := range *call.Referrers() {
		if extract, ok := use.(*ssa.Extract); ok && extract.Index == index {
			return extract
		}
	}
	return nil
}

func asLoad(node any) *ssa.UnOp {
	if load, ok := node.(*ssa.UnOp); ok && load.Op == token.MUL {
		return load
	}
	return nil
}

// instructions gives the instructions of one kind in a function.
func instructions[Kind ssa.Instruction](fn *ssa.Function) []Kind {
	var found []Kind
	for _, block := range fn.Blocks {
		if block == fn.Recover {
			continue
		}
		for _, instr := range block.Instrs {
			if instr, ok := instr.(Kind); ok {
				found = append(found, instr)
			}
		}
	}
	return found
}

// outermost gives the declared function that a function literal stands in.
func outermost(fn *ssa.Function) *ssa.Function {
	for fn.Parent() != nil {
		fn = fn.Parent()
	}
	return fn
}

// A memo remembers answers. While one is being worked out it is the zero value, which ends recursion.
type memo[Key comparable, Answer any] map[Key]Answer

func (m *memo[Key, Answer]) get(key Key, compute func() Answer) Answer {
	if answer, ok := (*m)[key]; ok {
		return answer
	}
	if *m == nil {
		*m = memo[Key, Answer]{}
	}
	var pending Answer
	(*m)[key] = pending
	answer := compute()
	(*m)[key] = answer
	return answer
}
