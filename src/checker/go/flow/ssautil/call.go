package ssautil

import (
	"go/types"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/model"
)

// Callee gives the declared function or interface method that a call names, or nil for a function value.
func Callee(call *ssa.CallCommon) *types.Func {
	if call.IsInvoke() {
		return call.Method
	}
	if fn := call.StaticCallee(); fn != nil {
		declared, _ := fn.Object().(*types.Func)
		return declared
	}
	return nil
}

// CalledFunction gives the function that a call runs, also through a variable that is assigned only once.
func CalledFunction(call *ssa.CallCommon) *ssa.Function {
	if load := AsLoad(call.Value); load != nil && !call.IsInvoke() {
		return (&ssa.CallCommon{Value: OnlyValue(load)}).StaticCallee()
	}
	return call.StaticCallee()
}

// Calls reports whether a call names one of these functions, written as `errors.New` or `(*sync.Once).Do`.
func Calls(call *ssa.CallCommon, names ...string) bool { return model.Is(Callee(call), names...) }

// BuiltinName is empty unless the call is of a builtin.
func BuiltinName(call *ssa.CallCommon) string {
	if builtin, ok := call.Value.(*ssa.Builtin); ok {
		return builtin.Name()
	}
	return ""
}

// Arguments gives what a call passes, its receiver first.
func Arguments(call *ssa.CallCommon) []ssa.Value {
	if call.IsInvoke() {
		return append([]ssa.Value{call.Value}, call.Args...)
	}
	return call.Args
}

// Gathered gives the arguments that a call gathered into a slice for a variadic parameter, or nil for any other value.
func Gathered(slice ssa.Value) []ssa.Value {
	whole, ok := slice.(*ssa.Slice)
	if !ok {
		return nil
	}
	array, ok := whole.X.(*ssa.Alloc)
	if !ok || array.Comment != "varargs" {
		return nil
	}
	var elements []ssa.Value
	for _, use := range *array.Referrers() {
		if address, ok := use.(*ssa.IndexAddr); ok {
			elements = append(elements, Referrers(address)[0].(*ssa.Store).Val)
		}
	}
	return elements
}

// GatheringCall gives the call whose variadic arguments are gathered in an array, or nil for any other value.
func GatheringCall(container ssa.Value) ssa.CallInstruction {
	if array, ok := container.(*ssa.Alloc); !ok || array.Comment != "varargs" {
		return nil
	}
	for _, instr := range Referrers(container) {
		if slice, ok := instr.(*ssa.Slice); ok {
			site, _ := Referrers(slice)[0].(ssa.CallInstruction)
			return site
		}
	}
	return nil
}
