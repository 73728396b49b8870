package nilness

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow/ssautil"
	"typemend/checker/wire"
)

// A Comparison is a test of an interface against nil.
type Comparison struct {
	Pos token.Pos
	// Library is the function or field through which the value enters the dependency that has the test.
	Library string

	in      *ssa.Function
	operand types.Type
	// returned means that the function with the conversion hands the value straight to the one with the test.
	returned bool
	// stored means that the value gets there through a field or package variable, which others share.
	stored bool
	// crowded means that so much is stored there that the test is probably about other values.
	crowded bool
	// givesUp means that the test is a precondition: nil ends in a panic whether or not it is caught.
	givesUp bool
	// distance grows with each call, return and field on the way there, and with it the doubt that this value takes it.
	distance int
}

// nearer prefers the first of two comparisons that are equally far.
func nearer(first, second Comparison) Comparison {
	if first.in == nil || second.in != nil && second.distance < first.distance {
		return second
	}
	return first
}

// A useSummary says what becomes of an interface value.
type useSummary struct {
	comparison Comparison
	// reflects means that reflection or `unsafe` looks inside it, as a test for a typed nil must.
	reflects bool
	// unwrapped has the identities of the types that it is asserted to and then tested as.
	unwrapped []string
}

func (f useSummary) further(distance int) useSummary {
	f.comparison.distance += distance
	return f
}

func (f useSummary) copesWith(concrete types.Type) bool {
	return f.reflects || len(f.unwrapped) > 0 && slices.Contains(f.unwrapped, wire.Identity(concrete))
}

// A carrier is a parameter, a field's key, a package variable, a call's result, or the elements of one of these.
type carrier any

// An origin says how far the summary of a value is followed.
type origin int

const (
	// valueOrigin stops at returns, since only the call that gave the value gets it back.
	valueOrigin origin = iota
	// sharedOrigin goes on in all callers, as for a field's getter.
	sharedOrigin
)

func (a *Analysis) summarize(value ssa.Value, from origin) useSummary {
	uses := usesOf(value)
	total := a.looksInside(uses)
	for _, use := range uses {
		if total.reflects || total.comparison.in != nil && total.comparison.distance == 0 {
			break
		}
		if next := a.summarizeUse(use, from); !next.reflects {
			total.comparison = nearer(total.comparison, next.comparison)
			total.unwrapped = append(total.unwrapped, next.unwrapped...)
		}
	}
	return total
}

func (a *Analysis) summarizeUse(use use, from origin) useSummary {
	if !a.mayMatter(use) {
		return useSummary{}
	}
	switch instr := use.instr.(type) {
	case *ssa.BinOp:
		return useSummary{comparison: Comparison{Pos: ssautil.PositionNear(instr), in: instr.Parent(), givesUp: a.givesUp(instr), operand: use.value.Type()}}
	case ssa.CallInstruction:
		return a.usesAsArgument(instr, use.value).further(1)
	case *ssa.Store:
		if element, ok := instr.Addr.(*ssa.IndexAddr); ok {
			return a.usesAsElement(element.X)
		}
		return a.usesThroughAddress(instr.Addr).further(storeDistance)
	case *ssa.MapUpdate:
		if instr.Value == use.value {
			return a.usesAsElement(instr.Map)
		}
	case *ssa.Return:
		if from != sharedOrigin || ssautil.IsEmptyInterface(use.value.Type()) || a.ownBody(instr.Parent()) == nil {
			break
		}
		for _, received := range a.receivers(use) {
			next := a.useSummaries.Get(received, func() useSummary { return a.summarize(received, from) })
			if next.comparison.Pos.IsValid() {
				return useSummary{comparison: next.comparison}.further(1)
			}
		}
	}
	return useSummary{}
}

func (a *Analysis) usesAsArgument(site ssa.CallInstruction, value ssa.Value) useSummary {
	call := site.Common()
	if !slices.Contains(call.Args, value) {
		return useSummary{}
	}
	index := slices.Index(call.Args, value) + len(ssautil.Arguments(call)) - len(call.Args)
	for _, fn := range a.calleesWithin(site) {
		if len(fn.Params) != len(ssautil.Arguments(call)) {
			continue
		}
		next := a.usesOfParameter(fn.Params[index])
		if a.ownBody(fn) == nil {
			next.comparison.Library = qualifiedName(fn)
		}
		if !call.IsInvoke() {
			return next
		}
		if next.comparison.Pos.IsValid() {
			return next.further(2)
		}
	}
	return useSummary{}
}

func (a *Analysis) usesOfParameter(param *ssa.Parameter) useSummary {
	return a.useSummaries.Get(param, func() useSummary { return a.summarize(param, valueOrigin) })
}

// calleesWithin gives the bodies that a call may run. Within a dependency it keeps to that one package.
func (a *Analysis) calleesWithin(site ssa.CallInstruction) []*ssa.Function {
	call, isOwn := site.Common(), a.ownBody(site.Parent()) != nil
	if call.IsInvoke() && isOwn {
		return a.implementations(site)
	}
	fn := ssautil.CalledFunction(call)
	if fn == nil || !isOwn && ssautil.PackagePath(fn) != ssautil.PackagePath(site.Parent()) {
		return nil
	}
	if body := a.program.Body(fn); body != nil {
		return []*ssa.Function{body}
	}
	return nil
}

func (a *Analysis) usesThroughAddress(address ssa.Value) useSummary {
	p := a.placeAt(address)
	if p == nil || !a.isOwn(p) && !a.isWorthLoading(address) {
		return useSummary{}
	}
	next := a.useSummaries.Get(p, func() useSummary { return a.usesOfReads(a.readsOf(p)) })
	next.comparison.stored = true
	next.comparison.crowded = next.comparison.crowded || len(a.storesTo(p)) > maxStores
	if test := next.comparison.in; test != nil && !a.isOwn(p) && a.ownBody(test) == nil {
		next.comparison.Library = fieldName(address.(*ssa.FieldAddr))
	}
	return next
}

// isWorthLoading reports whether a store to a dependency's field may meet a nil test there.
// As with calls, an `any` is not followed, and neither is a store by one dependency to another's field.
func (a *Analysis) isWorthLoading(address ssa.Value) bool {
	selected, ok := address.(*ssa.FieldAddr)
	if !ok || ssautil.IsEmptyInterface(ssautil.Pointee(selected.Type())) {
		return false
	}
	owner := a.field(selected.X.Type(), selected.Field).Package
	return owner != "" && (a.ownBody(selected.Parent()) != nil || owner == ssautil.PackagePath(selected.Parent()))
}

// usesOfReads joins the summaries of what is read from one place. A test with reflection anywhere covers them all,
// since each use of a field reads it anew.
func (a *Analysis) usesOfReads(reads []ssa.Value) useSummary {
	var total useSummary
	for _, read := range reads {
		if ssautil.IsTestCode(read.Parent()) {
			continue
		}
		next := a.summarize(read, sharedOrigin)
		total.reflects = total.reflects || next.reflects
		total.unwrapped = append(total.unwrapped, next.unwrapped...)
		total.comparison = nearer(total.comparison, next.comparison)
	}
	return total
}

func loadsAmong(instrs []ssa.Instruction) []ssa.Value {
	var loads []ssa.Value
	for _, instr := range instrs {
		if load := ssautil.AsLoad(instr); load != nil {
			loads = append(loads, load)
		}
	}
	return loads
}
