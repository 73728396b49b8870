package receivers

import (
	"go/token"
	"slices"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow"
	"typemend/checker/flow/ssautil"
)

// isLostCache tells whether a write fills a cache that can never be warm, however it is read afterwards:
//
//	if p.area == nil { p.area = measure(p) }
func (a *Analysis) isLostCache(l *liveness, write access) bool {
	store, ok := write.at.(*ssa.Store)
	if !ok || !a.fillsCache(store) {
		return false
	}
	// An empty map that is only read is a default.
	if ssautil.Is[*ssa.MakeMap](store.Val) && !slices.ContainsFunc(l.accesses, func(other access) bool { return other.kind == fillsMap && other.path == write.path }) {
		return false
	}
	// A copy that is handed on, as in a recursion, takes the cache along.
	if slices.ContainsFunc(l.accesses, func(other access) bool {
		return other.kind == escapes || other.kind.isRead() && other.path == whole && l.order.mayPrecede(write, other)
	}) {
		return false
	}
	field := store.Addr.(*ssa.FieldAddr)
	return !slices.ContainsFunc(a.program.FieldAddrs(flow.FieldKey(field.X.Type(), field.Field)), a.maySet)
}

// fillsCache tells whether a value method stores a new map, or what a call has made, in an unexported field that it found empty.
func (a *Analysis) fillsCache(store *ssa.Store) bool {
	field, ok := store.Addr.(*ssa.FieldAddr)
	if fn := store.Parent(); !ok || ssautil.FieldOf(field).Exported() || !isMethod(fn) || baseOf(field) != memoryOf(fn.Params[0]) {
		return false
	}
	for condition := range a.guards.Conditions(store) {
		if tested, ok := foundEmpty(condition).(*ssa.FieldAddr); ok && tested.Field == field.Field && baseOf(tested) == baseOf(field) {
			return ssautil.FieldOf(tested) == ssautil.FieldOf(field) && (ssautil.Is[*ssa.MakeMap](store.Val) || comesFromCall(store.Val))
		}
	}
	return false
}

// maySet tells whether the address of a field can serve to give it a value that lasts.
func (a *Analysis) maySet(field *ssa.FieldAddr) bool {
	return slices.ContainsFunc(ssautil.Referrers(field), func(use ssa.Instruction) bool {
		store, ok := use.(*ssa.Store)
		if ok && store.Addr == field && isZero(store.Val) {
			return false
		}
		if !ok || store.Addr != field || !a.fillsCache(store) {
			return ssautil.AsLoad(use) == nil
		}
		receiver := parameterVariable(store.Parent().Params[0])
		accesses := a.accessesOf(receiver)
		return returnsChangedCopy(receiver, accesses) || len(ofKind(accesses, escapes)) > 0
	})
}

// foundEmpty gives the address whose content a condition found to be zero, or of length zero.
func foundEmpty(condition ssautil.Condition) ssa.Value {
	test, ok := condition.Value.(*ssa.BinOp)
	if !ok || !isZero(test.Y) || (test.Op == token.EQL) != condition.Holds || !slices.Contains([]token.Token{token.EQL, token.NEQ, token.GTR}, test.Op) {
		return nil
	}
	tested := test.X
	if length, ok := tested.(*ssa.Call); ok && ssautil.BuiltinName(length.Common()) == "len" {
		tested = length.Call.Args[0]
	}
	if read := ssautil.AsLoad(tested); read != nil {
		return read.X
	}
	return nil
}

func isZero(value ssa.Value) bool {
	known, ok := value.(*ssa.Const)
	return ok && (known.Value == nil || known.Value.ExactString() == "0" || known.Value.ExactString() == `""`)
}

// comesFromCall tells a result that took work from a default, such as a constant or a package's variable.
func comesFromCall(value ssa.Value) bool {
	queue := []ssa.Value{value}
	for next := 0; next < min(len(queue), maxComputation); next++ {
		switch value := queue[next].(type) {
		case *ssa.Call:
			if ssautil.BuiltinName(value.Common()) == "" && len(ssautil.Arguments(value.Common())) > 0 || value.Call.StaticCallee() == nil {
				return true
			}
		case *ssa.Alloc:
			for _, use := range ssautil.Referrers(value) {
				if store, ok := use.(*ssa.Store); ok && store.Addr == value {
					queue = append(queue, store.Val)
				}
			}
		case *ssa.MakeClosure:
		case ssa.Instruction:
			for _, operand := range value.Operands(nil) {
				queue = append(queue, *operand)
			}
		}
	}
	return false
}
