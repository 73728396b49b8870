// Package guard tells what a function's own branches and stores establish at a point in it.
package guard

import (
	"go/token"
	"iter"

	"golang.org/x/tools/go/ssa"
)

// A Condition is a boolean value and the outcome that it had. The value is never a negation.
type Condition struct {
	Value ssa.Value
	Holds bool
}

// OnEdge gives the condition under which control goes from a block to its successor, if there is one.
func OnEdge(from, to *ssa.BasicBlock) (Condition, bool) {
	branch, ok := from.Instrs[len(from.Instrs)-1].(*ssa.If)
	if !ok || from.Succs[0] == from.Succs[1] {
		return Condition{}, false
	}
	condition := Condition{branch.Cond, to == from.Succs[0]}
	for {
		not, ok := condition.Value.(*ssa.UnOp)
		if !ok || not.Op != token.NOT {
			return condition, true
		}
		condition = Condition{not.X, !condition.Holds}
	}
}

// Conditions yields what holds on every way to a block, nearest first.
func Conditions(block *ssa.BasicBlock) iter.Seq[Condition] {
	return func(yield func(Condition) bool) {
		for b := block; b != nil; b = b.Idom() {
			if entry := onlyEntry(b); entry != nil {
				if condition, ok := OnEdge(entry, b); ok && !yield(condition) {
					return
				}
			}
		}
	}
}

// onlyEntry gives the one predecessor through which a block is first reached, if there is only one.
func onlyEntry(block *ssa.BasicBlock) *ssa.BasicBlock {
	var entry *ssa.BasicBlock
	for _, pred := range block.Preds {
		if block.Dominates(pred) || EndsProgram(pred) {
			continue
		}
		if entry != nil {
			return nil
		}
		entry = pred
	}
	return entry
}

// NilTest gives the value that the condition compares with nil, and whether it found it nil.
func (c Condition) NilTest() (tested ssa.Value, isNil, ok bool) {
	comparison, _ := c.Value.(*ssa.BinOp)
	if tested = ComparedWithNil(comparison); tested == nil {
		return nil, false, false
	}
	return tested, (comparison.Op == token.EQL) == c.Holds, true
}

// ComparedWithNil gives the other operand if the instruction is a comparison with nil.
func ComparedWithNil(instr ssa.Instruction) ssa.Value {
	comparison, _ := instr.(*ssa.BinOp)
	switch {
	case comparison == nil || comparison.Op != token.EQL && comparison.Op != token.NEQ:
		return nil
	case IsNil(comparison.Y):
		return comparison.X
	case IsNil(comparison.X):
		return comparison.Y
	}
	return nil
}

// IsNil reports whether a value is the constant nil.
func IsNil(value ssa.Value) bool {
	constant, ok := value.(*ssa.Const)
	return ok && constant.IsNil()
}
