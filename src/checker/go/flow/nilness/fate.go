package nilness

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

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

// A fate sums up what becomes of an interface value.
type fate struct {
	comparison Comparison
	// reflects means that reflection looks inside it, as a test for a typed nil must.
	reflects bool
	// unwrapped has the identities of the types that it is asserted to and then tested as.
	unwrapped []string
}

func (f fate) further(distance int) fate {
	f.comparison.distance += distance
	return f
}

func (f fate) copesWith(concrete types.Type) bool {
	return f.reflects || len(f.unwrapped) > 0 && slices.Contains(f.unwrapped, wire.Identity(concrete))
}

// A carrier is a parameter, a field's key, a package variable, a call's result, or the elements of one of these.
type carrier any

// An origin says how far the fate of a value is followed.
type origin int

const (
	// valueOrigin stops at returns, since only the call that gave the value gets it back.
	valueOrigin origin = iota
	// sharedOrigin goes on in all callers, as for a field's getter.
	sharedOrigin
)

func (a *Analysis) fateOf(value ssa.Value, from origin) fate {
	uses := usesOf(value)
	total := a.looksInside(uses)
	for _, use := range uses {
		if total.reflects || total.comparison.in != nil && total.comparison.distance == 0 {
			break
		}
		if next := a.fateAt(use, from); !next.reflects {
			total.comparison = nearer(total.comparison, next.comparison)
			total.unwrapped = append(total.unwrapped, next.unwrapped...)
		}
	}
	return total
}

func (a *Analysis) fateAt(use use, from origin) fate {
	if !a.mayMatter(use) {
		return fate{}
	}
	switch instr := use.instr.(type) {
	case *ssa.BinOp:
		return fate{comparison: Comparison{Pos: positionOf(instr), in: instr.Parent(), givesUp: givesUp(instr), operand: use.value.Type()}}
	case ssa.CallInstruction:
		return a.fateAsArgument(instr, use.value).further(1)
	case *ssa.Store:
		if element, ok := instr.Addr.(*ssa.IndexAddr); ok {
			return a.fateAsElement(element.X)
		}
		return a.fateAtAddress(instr.Addr).further(storeDistance)
	case *ssa.MapUpdate:
		if instr.Value == use.value {
			return a.fateAsElement(instr.Map)
		}
	case *ssa.Return:
		if from != sharedOrigin || isEmptyInterface(use.value.Type()) || a.ownBody(instr.Parent()) == nil {
			break
		}
		for _, received := range a.receivers(use) {
			next := a.fates.get(received, func() fate { return a.fateOf(received, from) })
			if next.comparison.Pos.IsValid() {
				return fate{comparison: next.comparison}.further(1)
			}
		}
	}
	return fate{}
}

func (a *Analysis) fateAsArgument(site ssa.CallInstruction, value ssa.Value) fate {
	call := site.Common()
	if !slices.Contains(call.Args, value) {
		return fate{}
	}
	index := slices.Index(call.Args, value) + len(arguments(call)) - len(call.Args)
	for _, fn := range a.calleesWithin(site) {
		if len(fn.Params) != len(arguments(call)) {
			continue
		}
		next := a.fateOfParameter(fn.Params[index])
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
	return fate{}
}

func (a *Analysis) fateOfParameter(param *ssa.Parameter) fate {
	return a.fates.get(param, func() fate { return a.fateOf(param, valueOrigin) })
}

// calleesWithin gives the bodies that a call may run. Within a dependency it keeps to that one package.
func (a *Analysis) calleesWithin(site ssa.CallInstruction) []*ssa.Function {
	call, isOwn := site.Common(), a.ownBody(site.Parent()) != nil
	if call.IsInvoke() && isOwn {
		return a.implementations(call)
	}
	fn := calledFunction(call)
	if fn == nil || !isOwn && packagePath(fn) != packagePath(site.Parent()) {
		return nil
	}
	if body := a.program.Body(fn); body != nil {
		return []*ssa.Function{body}
	}
	return nil
}

func (a *Analysis) fateAtAddress(address ssa.Value) fate {
	p := a.placeAt(address)
	if p == nil || !a.isOwn(p) && !a.isWorthLoading(address) {
		return fate{}
	}
	next := a.fates.get(p, func() fate { return a.fateOfReads(a.readsOf(p)) })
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
	if !ok || isEmptyInterface(pointee(selected.Type())) {
		return false
	}
	owner := a.field(selected.X.Type(), selected.Field).Package
	return owner != "" && (a.ownBody(selected.Parent()) != nil || owner == packagePath(selected.Parent()))
}

// fateOfReads joins the fates of what is read from one place. A test with reflection anywhere covers them all,
// since each use of a field reads it anew.
func (a *Analysis) fateOfReads(reads []ssa.Value) fate {
	var total fate
	for _, read := range reads {
		if a.isTestCode(read.Parent()) {
			continue
		}
		next := a.fateOf(read, sharedOrigin)
		total.reflects = total.reflects || next.reflects
		total.unwrapped = append(total.unwrapped, next.unwrapped...)
		total.comparison = nearer(total.comparison, next.comparison)
	}
	return total
}

func loadsAmong(instrs []ssa.Instruction) []ssa.Value {
	var loads []ssa.Value
	for _, instr := range instrs {
		if load := asLoad(instr); load != nil {
			loads = append(loads, load)
		}
	}
	return loads
}
