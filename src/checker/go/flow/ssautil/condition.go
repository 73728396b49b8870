package ssautil

import (
	"go/token"

	"golang.org/x/tools/go/ssa"
)

// A Condition is a value and the outcome that it had: true or, if it is not a boolean, other than nil.
// The value is never a negation.
type Condition struct {
	Value ssa.Value
	Holds bool
}

func conditionOf(value ssa.Value, holds bool) Condition {
	if not, ok := value.(*ssa.UnOp); ok && not.Op == token.NOT {
		return conditionOf(not.X, !holds)
	}
	return Condition{value, holds}
}

// OnEdge gives the condition under which control goes from a block to its successor, if there is one.
func OnEdge(from, to *ssa.BasicBlock) (Condition, bool) {
	branch, ok := Last(from).(*ssa.If)
	if !ok || from.Succs[0] == from.Succs[1] {
		return Condition{}, false
	}
	return conditionOf(branch.Cond, to == from.Succs[0]), true
}

// NilTest gives the value that the condition compares with nil, and whether it found it nil.
func (c Condition) NilTest() (tested ssa.Value, isNil, ok bool) {
	if !IsBool(c.Value.Type()) {
		return c.Value, !c.Holds, true
	}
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
