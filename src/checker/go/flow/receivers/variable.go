package receivers

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow/ssautil"
)

// A variable holds a copy that dies with the call, or with one turn of a loop.
type variable struct {
	fn     *ssa.Function
	object types.Object
	// memory is nil if the variable stays in registers.
	memory ssa.Value
	// renewal is the block in which a loop gives it its next value.
	renewal *ssa.BasicBlock
}

func parameterVariable(parameter *ssa.Parameter) variable {
	return variable{fn: parameter.Parent(), object: parameter.Object(), memory: memoryOf(parameter)}
}

// memoryOf gives the memory that holds a parameter, or nil if it stays in registers.
func memoryOf(parameter *ssa.Parameter) ssa.Value {
	if store, ok := ssautil.OnlyUse(parameter).(*ssa.Store); ok && initializes(store, store.Addr) {
		return store.Addr
	}
	return nil
}

// accessesOf lists what a function does to a variable.
func (a *Analysis) accessesOf(v variable) []access {
	if v.memory == nil {
		return registerAccesses(v)
	}
	accesses := a.accessesThrough(v.memory)
	for index, access := range accesses {
		accesses[index].kind = choose(access.kind == returns, escapes, access.kind)
	}
	return accesses
}

// isOnlyRead spares loading the callees of the great majority of variables.
func (v variable) isOnlyRead() bool { return v.memory != nil && isOnlyLoaded(v.memory) }

func isOnlyLoaded(address ssa.Value) bool {
	return !slices.ContainsFunc(ssautil.Uses(address), func(use ssa.Instruction) bool {
		switch use := use.(type) {
		case *ssa.FieldAddr, *ssa.IndexAddr:
			return !isOnlyLoaded(use.(ssa.Value))
		case *ssa.Store:
			return !initializes(use, address)
		}
		return ssautil.AsLoad(use) == nil
	})
}

// registerAccesses recovers the accesses to a variable that SSA keeps in registers, where no load or store is left.
func registerAccesses(v variable) []access {
	assigned := assignedPositions(v.fn.Syntax(), v.object.Name())
	if delete(assigned, v.object.Pos()); len(assigned) == 0 {
		return nil
	}
	var accesses []access
	for _, mention := range ssautil.Instructions[*ssa.DebugRef](v.fn) {
		if mention.Object() == v.object && mention.Pos() != v.object.Pos() {
			accesses = append(accesses, access{effect: effect{kind: choose(assigned[mention.Pos()], writes, reads)}, at: mention, value: mention.X})
		}
	}
	return accesses
}
