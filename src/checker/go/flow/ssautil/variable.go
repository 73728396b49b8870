package ssautil

import (
	"slices"

	"golang.org/x/tools/go/ssa"
)

// Variable gives the local variable that an address stands for, seen from its own function or from a closure.
// It is nil for any other address.
func Variable(address ssa.Value) *ssa.Alloc {
	switch address := address.(type) {
	case *ssa.Alloc:
		return address
	case *ssa.FreeVar:
		if closure := Creation(address.Parent()); closure != nil {
			return Variable(closure.Bindings[slices.Index(address.Parent().FreeVars, address)])
		}
	}
	return nil
}

// Creation gives the instruction that binds a function literal to the variables that it captures, if it captures any.
func Creation(literal *ssa.Function) *ssa.MakeClosure {
	if literal.Parent() == nil {
		return nil
	}
	for _, use := range *literal.Referrers() {
		if closure, ok := use.(*ssa.MakeClosure); ok && closure.Fn == literal {
			return closure
		}
	}
	return nil
}

// Uses gives the instructions that use a variable's address, in its function and in the closures that capture it.
func Uses(variable ssa.Value) []ssa.Instruction {
	var uses []ssa.Instruction
	for _, use := range *variable.Referrers() {
		switch use := use.(type) {
		case *ssa.DebugRef:
		case *ssa.MakeClosure:
			uses = append(uses, Uses(use.Fn.(*ssa.Function).FreeVars[slices.Index(use.Bindings, variable)])...)
		default:
			uses = append(uses, use)
		}
	}
	return uses
}

// Reaching is what a load of a local variable may read.
type Reaching struct {
	Stores []*ssa.Store
	// Zero means that the variable may not have been assigned yet.
	Zero bool
	// Escapes means that its address is used for more than loads and stores, so something else may write it.
	Escapes bool
}

// ReachingStores gives what a load may read, unless it is not the load of a local or captured variable.
// A store in another function than the load's may run at any time, so it always reaches.
func ReachingStores(load *ssa.UnOp) (Reaching, bool) {
	variable := Variable(load.X)
	if variable == nil {
		return Reaching{}, false
	}
	var reaching Reaching
	for _, use := range Uses(variable) {
		if store, ok := use.(*ssa.Store); ok && Variable(store.Addr) == variable {
			if store.Parent() != load.Parent() {
				reaching.Stores = append(reaching.Stores, store)
			}
		} else if _, isLoad := use.(*ssa.UnOp); !isLoad {
			reaching.Escapes = true
		}
	}
	seen := map[*ssa.BasicBlock]bool{}
	var search func(block *ssa.BasicBlock, instrs []ssa.Instruction)
	search = func(block *ssa.BasicBlock, instrs []ssa.Instruction) {
		for _, instr := range slices.Backward(instrs) {
			if store, ok := instr.(*ssa.Store); ok && store.Addr == load.X {
				if !slices.Contains(reaching.Stores, store) {
					reaching.Stores = append(reaching.Stores, store)
				}
				return
			}
			if instr == ssa.Instruction(variable) {
				reaching.Zero = true
				return
			}
		}
		for _, pred := range block.Preds {
			if !seen[pred] {
				seen[pred] = true
				search(pred, pred.Instrs)
			}
		}
	}
	search(load.Block(), Before(load))
	return reaching, true
}

// OnlyValue gives what a load reads if that is a local variable which is assigned once and only read otherwise.
func OnlyValue(load *ssa.UnOp) ssa.Value {
	variable := Variable(load.X)
	if variable == nil {
		return nil
	}
	var value ssa.Value
	for _, use := range Uses(variable) {
		if store, ok := use.(*ssa.Store); ok && value == nil && Variable(store.Addr) == variable {
			value = store.Val
		} else if AsLoad(use) == nil {
			return nil
		}
	}
	return value
}
