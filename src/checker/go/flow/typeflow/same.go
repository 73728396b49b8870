package typeflow

import (
	"go/token"
	"go/types"
	"reflect"
	"slices"

	"golang.org/x/tools/go/ssa"
)

// isPartOf reports whether one value is another, or is read out of it.
func isPartOf(part, whole ssa.Value) bool {
	instr, ok := part.(ssa.Instruction)
	return sameValue(part, whole, false) || ok && isRead(part) && isPartOf(*instr.Operands(nil)[0], whole)
}

func isRead(value ssa.Value) bool {
	switch value := value.(type) {
	case *ssa.UnOp:
		return value.Op == token.MUL
	case *ssa.Field, *ssa.FieldAddr, *ssa.Index, *ssa.IndexAddr, *ssa.Lookup, *ssa.Extract, *ssa.TypeAssert,
		*ssa.MakeInterface, *ssa.ChangeInterface, *ssa.ChangeType:
		return true
	}
	return false
}

// sameValue reports whether two values are the same expression. Calls count as such only if `throughCalls` says so.
func sameValue(a, b ssa.Value, throughCalls bool) bool {
	if a == b || a == nil || b == nil || reflect.TypeOf(a) != reflect.TypeOf(b) || !types.Identical(a.Type(), b.Type()) {
		return a == b && a != nil
	}
	switch a := a.(type) {
	case *ssa.Const:
		return a.String() == b.String()
	case *ssa.Field:
		if a.Field != b.(*ssa.Field).Field {
			return false
		}
	case *ssa.FieldAddr:
		if a.Field != b.(*ssa.FieldAddr).Field {
			return false
		}
	case *ssa.Extract:
		if a.Index != b.(*ssa.Extract).Index {
			return false
		}
	case *ssa.Call:
		if !throughCalls || a.Call.Method != b.(*ssa.Call).Call.Method {
			return false
		}
	default:
		if !isRead(a) || !isRead(b) {
			return false
		}
	}
	return slices.EqualFunc(a.(ssa.Instruction).Operands(nil), b.(ssa.Instruction).Operands(nil), func(a, b *ssa.Value) bool {
		return sameValue(*a, *b, throughCalls)
	})
}
