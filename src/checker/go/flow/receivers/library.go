package receivers

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow/ssautil"
	"typemend/checker/model"
)

// libraryEffects is nil unless the model knows what a function does with an address.
func libraryEffects(callee *ssa.Function, index int) *summary {
	declared, _ := callee.Object().(*types.Func)
	switch effect := model.Of(declared).Argument(index); {
	case effect == model.Unknown:
		return nil
	case effect.Has(model.Keeps):
		return unknown
	case effect.Has(model.Locks):
		return locking
	case effect.Has(model.Writes) && declared.Signature().Recv() == nil && !ssautil.IsPointer(declared.Signature().Params().At(0).Type()):
		// An array that is lent as a slice, as to io.ReadFull, is often only room to work in.
		return unknown
	case effect.Has(model.Writes):
		return updating
	case effect.Has(model.Waits):
		return observing
	}
	return reading
}

// builtinEffects is what a builtin does to the array behind a slice.
func builtinEffects(builtin *ssa.Builtin, index int) *summary {
	switch builtin.Name() {
	case "len", "cap":
		return ignoring
	case "copy", "clear":
		return choose(index == 0, updating, observing)
	case "append":
		return choose(index == 0, unknown, reading)
	}
	return unknown
}

// changesThroughInterface tells whether a library changes its first argument through its methods, and does not keep it.
// A writer may only pass on what it is given, unless it is the library's own buffer.
func changesThroughInterface(call ssa.CallInstruction, conversion *ssa.MakeInterface) bool {
	common := call.Common()
	if common.IsInvoke() || len(common.Args) == 0 || common.Args[0] != conversion {
		return false
	}
	if effect := model.Of(ssautil.Callee(common)).Argument(0); !effect.Has(model.Writes) || effect.Has(model.Keeps) {
		return false
	}
	if ssautil.MethodNamed(conversion.Type(), "Write") != nil {
		return model.Of(ssautil.MethodNamed(conversion.X.Type(), "Write")).Receiver.Has(model.Writes) && isLibraryType(conversion.X.Type())
	}
	return ssautil.MethodNamed(conversion.Type(), "Push") != nil
}

// isLibraryType tells a buffer from a struct that embeds a pointer to one.
func isLibraryType(pointer types.Type) bool {
	return model.Uncopyable(ssautil.Pointee(pointer)) == ssautil.Pointee(pointer)
}

// lendsLock tells whether a mutex is given to a function as a sync.Locker, and not kept for later.
func lendsLock(call ssa.CallInstruction, conversion *ssa.MakeInterface) bool {
	return conversion.Type().String() == "sync.Locker" && isLibraryType(conversion.X.Type()) &&
		!model.Of(ssautil.Callee(call.Common())).Param(0).Has(model.Keeps)
}

// isPure tells whether a call does nothing but compute its result.
func isPure(call *ssa.CallCommon) bool {
	return slices.Contains([]string{"append", "len", "cap", "min", "max"}, ssautil.BuiltinName(call)) ||
		model.Of(ssautil.Callee(call)).Pure || ssautil.Calls(call, "slices.Insert", "slices.Delete")
}
