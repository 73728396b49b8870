package nilness

import (
	"go/types"
	"iter"
	"slices"

	"golang.org/x/tools/go/ssa"

	sym "typemend/checker/flow/nilness/symbolic"
	"typemend/checker/flow/ssautil"
)

// A use is an instruction that takes an interface value, other than to keep it within the function.
type use struct {
	instr ssa.Instruction
	value ssa.Value
}

// usesOf follows an interface value through a function's variables and closures.
func usesOf(origin ssa.Value) []use {
	var uses []use
	holders := []ssa.Value{origin}
	seen := map[ssa.Value]bool{origin: true}
	for i := 0; i < len(holders); i++ {
		for _, instr := range ssautil.Referrers(holders[i]) {
			next, isKept := holdersAfter(instr)
			if !isKept || isReadAsWords(instr) {
				uses = append(uses, use{instr, holders[i]})
			}
			for _, holder := range next {
				if !seen[holder] {
					seen[holder] = true
					holders = append(holders, holder)
				}
			}
		}
	}
	return uses
}

// holdersAfter gives the values that an instruction's interface operand lives on in, if that is all it does.
func holdersAfter(instr ssa.Instruction) ([]ssa.Value, bool) {
	switch instr := instr.(type) {
	case *ssa.Phi, *ssa.ChangeInterface, *ssa.ChangeType:
		return []ssa.Value{instr.(ssa.Value)}, true
	case *ssa.Store:
		variable := ssautil.Variable(instr.Addr)
		if variable == nil {
			break
		}
		var loads []ssa.Value
		for _, access := range ssautil.Uses(variable) {
			if load := ssautil.AsLoad(access); load != nil && load.Block() != load.Parent().Recover {
				loads = append(loads, load)
			}
		}
		return loads, true
	}
	return nil, false
}

// isReadAsWords reports whether an instruction stores an interface in a variable that `unsafe` then takes apart.
func isReadAsWords(instr ssa.Instruction) bool {
	store, ok := instr.(*ssa.Store)
	if !ok || ssautil.Variable(store.Addr) == nil {
		return false
	}
	return slices.ContainsFunc(ssautil.Uses(ssautil.Variable(store.Addr)), ssautil.Is[*ssa.Convert])
}

// mayMatter rules out, at no cost, the uses that can do no harm.
func (a *Analysis) mayMatter(use use) bool {
	switch instr := use.instr.(type) {
	case *ssa.BinOp:
		return ssautil.ComparedWithNil(instr) != nil
	case *ssa.MapUpdate:
		return !ssautil.IsEmptyInterface(use.value.Type())
	case *ssa.TypeAssert, *ssa.Panic:
		return false
	case *ssa.Store:
		_, isElement := instr.Addr.(*ssa.IndexAddr)
		return ssautil.IsError(use.value.Type()) || !isElement || !ssautil.IsEmptyInterface(use.value.Type())
	case ssa.CallInstruction:
		call := instr.Common()
		if ssautil.Calls(call, "errors.Is") && call.Args[1] == use.value {
			return false
		}
		return !ssautil.IsEmptyInterface(use.value.Type()) || call.IsInvoke() || a.ownBody(ssautil.CalledFunction(call)) != nil
	}
	return ssautil.IsError(use.value.Type()) || isReturn(use.instr)
}

// arrivesAt reports whether the interface can hold the conversion's nil at a use.
func (s *search) arrivesAt(use use) bool {
	f := s.newFrame(use.instr.Parent())
	start := state{subject: f.term(use.value), boxed: true}
	store, isStore := use.instr.(*ssa.Store)
	if !isStore || placeOf(sym.Load(f.term(store.Addr))) == nil {
		return s.before(f, use.instr, start)
	}
	if isUnderConstruction(store.Addr) {
		// A struct that is being built is thrown away if that fails.
		if failure := siblingError(s.conversion.X); failure != nil {
			start, _ = start.assume(sym.Fact{Term: failure, Zero: true})
		}
		return s.before(f, store, start)
	}
	// What counts is what the function leaves behind.
	start.subject = sym.Load(f.path(store.Addr))
	return slices.ContainsFunc(ssautil.Instructions[*ssa.Return](f.fn), func(ret *ssa.Return) bool {
		return s.before(f, ret, start)
	})
}

// isUnderConstruction reports whether an address lies in a struct that the function did not get from outside.
func isUnderConstruction(address ssa.Value) bool {
	switch address := address.(type) {
	case *ssa.FieldAddr:
		return isUnderConstruction(address.X)
	case *ssa.UnOp:
		return ssautil.Variable(address.X) == nil && isUnderConstruction(address.X) || holdsOwnStruct(address)
	case *ssa.Parameter, *ssa.Global, *ssa.FreeVar:
		return false
	}
	return true
}

func holdsOwnStruct(load *ssa.UnOp) bool {
	reaching, ok := ssautil.ReachingStores(load)
	return ok && !slices.ContainsFunc(reaching.Stores, func(store *ssa.Store) bool {
		_, isParameter := store.Val.(*ssa.Parameter)
		return isParameter
	})
}

// siblingError gives the error that a call returned together with a value.
func siblingError(value ssa.Value) *sym.Term {
	extract, ok := value.(*ssa.Extract)
	if !ok {
		return nil
	}
	results := extract.Tuple.Type().(*types.Tuple)
	if last := results.Len() - 1; ssautil.IsError(results.At(last).Type()) {
		return resultTerm(extract.Tuple, last)
	}
	return nil
}

// receivers yields the calls that a returned interface comes out of, and the value that receives it at each.
func (a *Analysis) receivers(use use) iter.Seq2[*ssa.Call, ssa.Value] {
	return func(yield func(*ssa.Call, ssa.Value) bool) {
		ret, ok := use.instr.(*ssa.Return)
		if !ok {
			return
		}
		for _, site := range a.callers(ret.Parent()) {
			call, ok := site.(*ssa.Call)
			if !ok {
				continue
			}
			if received := ssautil.ResultOf(call, slices.Index(ret.Results, use.value)); received != nil && !yield(call, received) {
				return
			}
		}
	}
}
