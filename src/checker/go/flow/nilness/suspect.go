package nilness

import (
	"slices"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow/ssautil"
)

func (a *Analysis) mayHideNil(conversion *ssa.MakeInterface) bool {
	return canBeNil(conversion.X.Type()) && a.isSuspect(conversion.X, conversion)
}

// isSuspect reports whether any source of nil leads to a value, whatever the order of statements and all but the
// plainest guards. It sums up each value once, and rules out most conversions before a search starts.
func (a *Analysis) isSuspect(value ssa.Value, at ssa.Instruction) bool {
	return !a.isGuarded(value, at) && !a.isTrustedResult(value, at) &&
		a.suspects.Get(value, func() bool { return a.comesFromSource(value) })
}

func (a *Analysis) comesFromSource(value ssa.Value) bool {
	switch value := value.(type) {
	case *ssa.Const:
		return value.Value == nil
	case *ssa.Lookup:
		return true
	case *ssa.Phi:
		for i, edge := range value.Edges {
			if a.isSuspect(edge, ssautil.Last(value.Block().Preds[i])) {
				return true
			}
		}
	case *ssa.ChangeType:
		return a.isSuspect(value.X, value)
	case *ssa.Field:
		return a.mayHoldNil(a.field(value.X.Type(), value.Field))
	case *ssa.UnOp:
		if ssautil.AsLoad(value) != nil {
			return a.loadsSuspect(value)
		}
		return slices.ContainsFunc(sendsTo(value), func(send *ssa.Send) bool { return a.isSuspect(send.X, send) })
	case *ssa.Call:
		return a.returnsSuspect(value, 0)
	case *ssa.Extract:
		switch tuple := value.Tuple.(type) {
		case *ssa.Call:
			return a.returnsSuspect(tuple, value.Index)
		case *ssa.Lookup, *ssa.TypeAssert:
			ok := ssautil.ResultOf(tuple, 1)
			return ok == nil || len(ssautil.Referrers(ok)) == 0 || isComparedWithNil(value)
		}
	case *ssa.Parameter:
		return isComparedWithNil(value) || a.receivesSuspect(value)
	}
	return false
}

func (a *Analysis) loadsSuspect(load *ssa.UnOp) bool {
	if reaching, ok := ssautil.ReachingStores(load); ok {
		variable := ssautil.Variable(load.X)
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
	return a.suspectFields.Get(field, func() bool {
		return !a.isOwn(field) || len(a.constructions(field)) == 0 || a.isOptional(field) || a.timesLeftUnset(field) > 0 ||
			a.storeSuspects(a.storesTo(field))
	})
}

func (a *Analysis) storeSuspects(stores []*ssa.Store) bool {
	return slices.ContainsFunc(stores, func(store *ssa.Store) bool { return a.isSuspect(store.Val, store) })
}

func (a *Analysis) returnsSuspect(call *ssa.Call, index int) bool {
	if ssautil.BuiltinName(call.Common()) == "append" {
		_, grows := literalLength(call.Call.Args[1])
		return !grows && a.isSuspect(call.Call.Args[0], call)
	}
	if result := ssautil.ResultOf(call, index); isComparedWithNil(result) || a.testOfPeer(result).IsValid() {
		return true
	}
	fn := ssautil.CalledFunction(call.Common())
	callees := []*ssa.Function{a.ownBody(fn)}
	if fn == nil {
		callees = a.implementations(call)
	} else if callees[0] == nil || isAtomicLoad(call) {
		return true
	}
	return slices.ContainsFunc(callees, func(fn *ssa.Function) bool {
		return a.suspectResults.Get(resultOfFunction{fn, index}, func() bool {
			return slices.ContainsFunc(ssautil.Instructions[*ssa.Return](fn), func(ret *ssa.Return) bool {
				return a.isSuspect(ret.Results[index], ret)
			})
		})
	})
}

func (a *Analysis) receivesSuspect(param *ssa.Parameter) bool {
	fn := param.Parent()
	index := slices.Index(fn.Params, param)
	return slices.ContainsFunc(a.callers(fn), func(site ssa.CallInstruction) bool {
		args := site.Common().Args
		return len(args) == len(fn.Params) && a.speaksFor(site.Parent(), fn) && a.isSuspect(args[index], site)
	})
}

// isTrustedResult reports whether a value is from a dependency's call whose error has been checked.
func (a *Analysis) isTrustedResult(value ssa.Value, at ssa.Instruction) bool {
	extract, ok := value.(*ssa.Extract)
	if !ok {
		return false
	}
	call, ok := extract.Tuple.(*ssa.Call)
	if !ok || call.Call.IsInvoke() || a.ownBody(ssautil.CalledFunction(call.Common())) != nil || isComparedWithNil(value) {
		return false
	}
	for condition := range a.guards.Conditions(at) {
		tested, isNil, _ := condition.NilTest()
		if sibling, ok := tested.(*ssa.Extract); ok && sibling.Tuple == call && ssautil.IsError(sibling.Type()) {
			return isNil
		}
	}
	return false
}
