package guard

import (
	"go/types"
	"regexp"
	"slices"

	"golang.org/x/tools/go/ssa"
)

// Loggers and test helpers are mostly called through interfaces, where only the name tells that they do not return.
var exitName = regexp.MustCompile(`^(?i:fatal|panic|die|exit|goexit|throw|abort|failnow|skipnow)(f|ln|w|At|fAt)?$`)

// EndsProgram reports whether a block has a call that does not return, such as log.Fatal or t.Skip.
func EndsProgram(block *ssa.BasicBlock) bool {
	return slices.ContainsFunc(block.Instrs, func(instr ssa.Instruction) bool {
		call, ok := instr.(*ssa.Call)
		return ok && IsExit(call.Common())
	})
}

// IsExit reports whether a call is, by its name, one that does not return.
func IsExit(call *ssa.CallCommon) bool {
	callee := Callee(call)
	if callee == nil || callee.Signature().Results().Len() > 0 {
		return false
	}
	if callee.Pkg() != nil && callee.Pkg().Path() == "testing" && (callee.Name() == "Skip" || callee.Name() == "Skipf") {
		return true
	}
	return exitName.MatchString(callee.Name())
}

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
