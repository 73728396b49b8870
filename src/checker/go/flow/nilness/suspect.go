package nilness

import (
	"slices"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow/guard"
)

func (a *Analysis) mayHideNil(conversion *ssa.MakeInterface) bool {
	return canBeNil(conversion.X.Type()) && a.isSuspect(conversion.X, conversion.Block())
}

// isSuspect reports whether any source of nil leads to a value, whatever the order of statements and all but the
// plainest guards. It sums up each value once, and rules out most conversions before a search starts.
func (a *Analysis) isSuspect(value ssa.Value, at *ssa.BasicBlock) bool {
	return !isGuarded(value, at) && !a.isTrustedResult(value, at) &&
		a.suspects.get(value, func() bool { return a.comesFromSource(value) })
}

func (a *Analysis) comesFromSource(value ssa.Value) bool {
	switch value := value.(type) {
	case *ssa.Const:
		return value.Value == nil
	case *ssa.Lookup:
		return true
	case *ssa.Phi:
		for i, edge := range value.Edges {
			if a.isSuspect(edge, value.Block().Preds[i]) {
				return true
			}
		}
	case *ssa.ChangeType:
		return a.isSuspect(value.X, value.Block())
	case *ssa.Field:
		return a.mayHoldNil(a.field(value.X.Type(), value.Field))
	case *ssa.UnOp:
		if asLoad(value) != nil {
			return a.loadsSuspect(value)
		}
		return slices.ContainsFunc(sendsTo(value), func(send *ssa.Send) bool { return a.isSuspect(send.X, send.Block()) })
	case *ssa.Call:
		return a.returnsSuspect(value, 0)
	case *ssa.Extract:
		switch tuple := value.Tuple.(type) {
		case *ssa.Call:
			return a.returnsSuspect(tuple, value.Index)
		case *ssa.Lookup, *ssa.TypeAssert:
			ok := resultOf(tuple, 1)
			return ok == nil || len(realUses(ok)) == 0 || isComparedWithNil(value)
		}
	case *ssa.Parameter:
		return isComparedWithNil(value) || a.receivesSuspect(value)
	}
	return false
}

func (a *Analysis) loadsSuspect(load *ssa.UnOp) bool {
	if reaching, ok := guard.ReachingStores(load); ok {
		variable := guard.Variable(load.X)
		isCapturedUnset := load.Parent() != variable.Parent() && !isInitialised(variable)
		return reaching.Zero || isCapturedUnset || a.storeSuspects(reaching.Stores)
	}
	switch address := load.X.(type) {
	case *ssa.FieldAddr:
		return a.mayHoldNil(a.field(address.X.Type(), address.Field))
	case *ssa.Global:
		return a.isOwn(address) && (a.startsOutNil(a.global(address)) || a.storeSuspects(a.storesTo(a.global(address))))
	}
	return false
}

// isInitialised reports whether a variable is assigned where it is declared.
func isInitialised(variable *ssa.Alloc) bool {
	return slices.ContainsFunc(*variable.Referrers(), func(use ssa.Instruction) bool {
		store, ok := use.(*ssa.Store)
		return ok && store.Addr == variable && store.Block() == variable.Block()
	})
}

func (a *Analysis) mayHoldNil(field *field) bool {
	return a.suspectFields.get(field, func() bool {
		return !a.isOwn(field) || len(a.constructions(field)) == 0 || a.isOptional(field) || a.timesLeftUnset(field) > 0 ||
			a.storeSuspects(a.storesTo(field))
	})
}

func (a *Analysis) storeSuspects(stores []*ssa.Store) bool {
	return slices.ContainsFunc(stores, func(store *ssa.Store) bool { return a.isSuspect(store.Val, store.Block()) })
}

func (a *Analysis) returnsSuspect(call *ssa.Call, index int) bool {
	if builtinName(call.Common()) == "append" {
		_, grows := literalLength(call.Call.Args[1])
		return !grows && a.isSuspect(call.Call.Args[0], call.Block())
	}
	if isComparedWithNil(resultOf(call, index)) {
		return true
	}
	fn := calledFunction(call.Common())
	callees := []*ssa.Function{a.ownBody(fn)}
	if fn == nil {
		callees = a.implementations(call.Common())
	} else if callees[0] == nil || isAtomicLoad(call) {
		return true
	}
	return slices.ContainsFunc(callees, func(fn *ssa.Function) bool {
		return a.suspectResults.get(resultOfFunction{fn, index}, func() bool {
			return slices.ContainsFunc(instructions[*ssa.Return](fn), func(ret *ssa.Return) bool {
				return a.isSuspect(ret.Results[index], ret.Block())
			})
		})
	})
}

func (a *Analysis) receivesSuspect(param *ssa.Parameter) bool {
	fn := param.Parent()
	index := slices.Index(fn.Params, param)
	return slices.ContainsFunc(a.callers(fn), func(site ssa.CallInstruction) bool {
		args := site.Common().Args
		return len(args) == len(fn.Params) && a.speaksFor(site.Parent(), fn) && a.isSuspect(args[index], site.Block())
	})
}

// isTrustedResult reports whether a value is from a dependency's call whose error has been checked.
func (a *Analysis) isTrustedResult(value ssa.Value, at *ssa.BasicBlock) bool {
	extract, ok := value.(*ssa.Extract)
	if !ok {
		return false
	}
	call, ok := extract.Tuple.(*ssa.Call)
	if !ok || call.Call.IsInvoke() || a.ownBody(calledFunction(call.Common())) != nil || isComparedWithNil(value) {
		return false
	}
	for condition := range guard.Conditions(at) {
		tested, isNil, _ := condition.NilTest()
		if sibling, ok := tested.(*ssa.Extract); ok && sibling.Tuple == call && isError(sibling.Type()) {
			return isNil
		}
	}
	return false
}
