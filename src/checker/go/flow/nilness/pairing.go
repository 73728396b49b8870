package nilness

import (
	"slices"

	"golang.org/x/tools/go/ssa"

	sym "typemend/checker/flow/nilness/symbolic"
	"typemend/checker/flow/ssautil"
)

// A Pairing says how a result goes together with the error that its call returns beside it.
type Pairing struct {
	// SetOnSuccess means that no source of nil is in sight while the error is nil.
	SetOnSuccess bool `json:"setOnSuccess"`
	// NilOnFailure means that every return with an error gives nil for it.
	NilOnFailure bool `json:"nilOnFailure"`
}

// PairingOf is the zero Pairing unless a conversion's operand is such a result.
func (a *Analysis) PairingOf(conversion *ssa.MakeInterface) Pairing {
	failure := siblingError(conversion.X)
	call, index := callOf(conversion.X)
	if failure == nil || call == nil {
		return Pairing{}
	}
	s, f := a.newSearch(conversion), a.newFrame(conversion.Parent())
	start, _ := state{}.assume(sym.Fact{Term: failure, Zero: true, Kept: true})
	start, _ = start.unboxed(f.term(conversion.X))
	return Pairing{!s.before(f, conversion, start) && s.stepsLeft >= 0, a.failsWithNil(call, index, maxSideDepth)}
}

func (a *Analysis) failsWithNil(call *ssa.Call, index, depth int) bool {
	body := a.program.Body(ssautil.CalledFunction(call.Common()))
	if body == nil || depth == 0 {
		return false
	}
	return !slices.ContainsFunc(ssautil.Instructions[*ssa.Return](body), func(ret *ssa.Return) bool {
		value, failure := returnedValue(ret.Results[index]), returnedValue(ret.Results[len(ret.Results)-1])
		if ssautil.IsNil(value) || ssautil.IsNil(failure) || a.isKnownNil(failure, ret) {
			return false
		}
		inner, position := callOf(value)
		sibling, _ := callOf(failure)
		return inner == nil || inner != sibling || !a.failsWithNil(inner, position, depth-1)
	})
}

// returnedValue looks through the variable that a result passes through in a function with a `defer`.
func returnedValue(result ssa.Value) ssa.Value {
	if load := ssautil.AsLoad(result); load != nil {
		if reaching, ok := ssautil.ReachingStores(load); ok && len(reaching.Stores) == 1 && !reaching.Zero && !reaching.Escapes {
			return reaching.Stores[0].Val
		}
	}
	return result
}
