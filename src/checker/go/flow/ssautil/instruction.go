// Package ssautil holds what the SSA analyses share: path conditions, what holds when a call returns, local
// variables, and the way from SSA back to source.
package ssautil

import (
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"
)

// Instructions gives the instructions of one kind in a function, without those that run after a recovered panic.
func Instructions[Kind ssa.Instruction](fn *ssa.Function) []Kind {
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

// Referrers gives the instructions that use a value when the program runs.
func Referrers(value ssa.Value) []ssa.Instruction {
	if value.Referrers() == nil {
		return nil
	}
	return slices.Compact(slices.DeleteFunc(slices.Clone(*value.Referrers()), Is[*ssa.DebugRef]))
}

// Is reports whether a value has this dynamic type.
func Is[T any, Value any](value Value) bool {
	_, ok := any(value).(T)
	return ok
}

// Before gives the instructions that precede one in its block.
func Before(instr ssa.Instruction) []ssa.Instruction {
	instrs := instr.Block().Instrs
	return instrs[:slices.Index(instrs, instr)]
}

// Last gives the instruction that ends a block.
func Last(block *ssa.BasicBlock) ssa.Instruction { return block.Instrs[len(block.Instrs)-1] }

// Precedes reports whether the second instruction of a function can run after the first.
func Precedes(first, second ssa.Instruction) bool {
	if first.Block() == second.Block() {
		return slices.Contains(Before(second), first)
	}
	seen := map[*ssa.BasicBlock]bool{}
	var reaches func(*ssa.BasicBlock) bool
	reaches = func(block *ssa.BasicBlock) bool {
		if seen[block] {
			return false
		}
		seen[block] = true
		return block == second.Block() || slices.ContainsFunc(block.Succs, reaches)
	}
	return reaches(first.Block())
}

// Dominates reports whether the first instruction of a function has run whenever the second does.
func Dominates(first, second ssa.Instruction) bool {
	if first.Block() == second.Block() {
		return slices.Contains(Before(second), first)
	}
	return first.Block().Dominates(second.Block())
}

// AsLoad gives a value or instruction as `*address`, or nil.
func AsLoad(node any) *ssa.UnOp {
	if load, ok := node.(*ssa.UnOp); ok && load.Op == token.MUL {
		return load
	}
	return nil
}

// ResultOf gives the value that receives one result of a call, lookup or assertion, or nil if that is dropped.
func ResultOf(tuple ssa.Value, index int) ssa.Value {
	if !Is[*types.Tuple](tuple.Type()) {
		return tuple
	}
	for _, use := range *tuple.Referrers() {
		if extract, ok := use.(*ssa.Extract); ok && extract.Index == index {
			return extract
		}
	}
	return nil
}

// Outermost gives the declared function that a function literal stands in.
func Outermost(fn *ssa.Function) *ssa.Function {
	for fn.Parent() != nil {
		fn = fn.Parent()
	}
	return fn
}

// PackagePath gives the import path of the package that declares a function.
func PackagePath(fn *ssa.Function) string {
	fn = Outermost(fn)
	if object := fn.Object(); object != nil && object.Pkg() != nil {
		return object.Pkg().Path()
	}
	if fn.Pkg != nil {
		return fn.Pkg.Pkg.Path()
	}
	return ""
}

// IsTestCode reports whether a function stands in a test file.
func IsTestCode(fn *ssa.Function) bool {
	file := fn.Prog.Fset.File(fn.Pos())
	return file != nil && strings.HasSuffix(file.Name(), "_test.go")
}
