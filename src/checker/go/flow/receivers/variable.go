package receivers

import (
	"go/types"

	"golang.org/x/tools/go/ssa"
)

// receiverAccesses lists what a method does to its receiver variable.
func (a *Analysis) receiverAccesses(method *ssa.Function) []access {
	if variable := variableOf(method.Params[0]); variable != nil {
		accesses := a.accessesThrough(variable)
		for index, access := range accesses {
			accesses[index].kind = choose(access.kind == returns, escapes, access.kind)
		}
		return accesses
	}
	return registerAccesses(method, method.Params[0].Object())
}

// variableOf gives the memory that holds a parameter, or nil if it stays in registers.
func variableOf(parameter *ssa.Parameter) ssa.Value {
	if store, ok := onlyUse(parameter).(*ssa.Store); ok && initializes(store, store.Addr) {
		return store.Addr
	}
	return nil
}

// registerAccesses recovers the accesses to a variable that SSA keeps in registers, where no load or store is left.
func registerAccesses(fn *ssa.Function, variable types.Object) []access {
	assigned := assignedPositions(fn.Syntax(), variable.Name())
	if len(assigned) == 0 {
		return nil
	}
	var accesses []access
	for instruction := range instructions(fn) {
		mention, ok := instruction.(*ssa.DebugRef)
		if !ok || mention.Object() != variable {
			continue
		}
		kind := reads
		if assigned[mention.Pos()] {
			kind = writes
		}
		accesses = append(accesses, access{effect: effect{kind: kind}, at: mention, value: mention.X})
	}
	return accesses
}
