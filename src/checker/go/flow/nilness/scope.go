package nilness

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	sym "typemend/checker/flow/nilness/symbolic"
	"typemend/checker/flow/ssautil"
)

// functionsInScope gives the functions under review, and those elsewhere in the repository that they call or whose
// interface fields they test: a change can make a conversion there harmful by passing it nil or comparing its result.
func (a *Analysis) functionsInScope(roots []*ssa.Function) []*ssa.Function {
	fns := slices.Clone(roots)
	seen := map[*ssa.Function]bool{nil: true}
	for _, fn := range roots {
		seen[fn] = true
	}
	var add func(fn *ssa.Function)
	add = func(fn *ssa.Function) {
		if !seen[fn] {
			seen[fn] = true
			fns = append(fns, fn)
			for _, literal := range fn.AnonFuncs {
				add(literal)
			}
		}
	}
	for start, reach := 0, 0; reach < maxReach; reach++ {
		level := fns[start:]
		start = len(fns)
		for _, fn := range level {
			for _, linked := range a.linkedTo(fn, seen) {
				add(linked)
			}
		}
	}
	return fns
}

// linkedTo gives the repository's functions that one can pass a nil to, or get an interface from that it tests.
func (a *Analysis) linkedTo(fn *ssa.Function, seen map[*ssa.Function]bool) (linked []*ssa.Function) {
	for _, call := range ssautil.Instructions[*ssa.Call](fn) {
		if !givesTestedInterface(call) && !slices.ContainsFunc(call.Call.Args, mayBeBoxedLater) {
			continue
		}
		if callee := a.ownBody(call.Call.StaticCallee()); !seen[callee] && (givesTestedInterface(call) || a.passesNil(call, callee)) {
			linked = append(linked, callee)
		}
	}
	for _, address := range ssautil.Instructions[*ssa.FieldAddr](fn) {
		isInterface := types.IsInterface(ssautil.Pointee(address.Type()))
		if !isInterface || !slices.ContainsFunc(loadsAmong(ssautil.Referrers(address)), isComparedWithNil) {
			continue
		}
		for _, store := range a.storesTo(a.field(address.X.Type(), address.Field)) {
			linked = append(linked, store.Parent())
		}
	}
	return linked
}

// givesTestedInterface leaves out errors: a typed nil in one is a mistake whoever tests it.
func givesTestedInterface(call *ssa.Call) bool {
	results := call.Call.Signature().Results()
	for i := range results.Len() {
		if t := results.At(i).Type(); types.IsInterface(t) && !ssautil.IsError(t) {
			if result := ssautil.ResultOf(call, i); result != nil && slices.ContainsFunc(usesOf(result), isTestOrReturn) {
				return true
			}
		}
	}
	return false
}

func isTestOrReturn(use use) bool {
	return ssautil.ComparedWithNil(use.instr) != nil || isReturn(use.instr)
}

func (a *Analysis) passesNil(call *ssa.Call, callee *ssa.Function) bool {
	for i, arg := range call.Call.Args[:min(len(call.Call.Args), len(callee.Params))] {
		if mayBeBoxedLater(arg) && a.isHandedOn(callee.Params[i], maxReach) && a.isSuspect(arg, call) {
			return true
		}
	}
	return false
}

// isHandedOn reports whether a parameter may become an interface or be stored, in its function or a callee.
func (a *Analysis) isHandedOn(param *ssa.Parameter, depth int) bool {
	return a.handedOn.Get(parameterAtDepth{param, depth}, func() bool {
		uses := usesOf(param)
		// What is dereferenced on every way is not handed on as nil.
		isDereferenced := func(use use) bool { return dereferenced(use.instr) == param && use.instr.Block().Index == 0 }
		return !slices.ContainsFunc(uses, isDereferenced) && slices.ContainsFunc(uses, func(use use) bool {
			switch instr := use.instr.(type) {
			case *ssa.MakeInterface:
				return slices.ContainsFunc(usesOf(instr), a.mayMatter)
			case *ssa.Store:
				return instr.Val == use.value
			case *ssa.Call:
				if i := slices.Index(instr.Call.Args, use.value); i >= 0 && depth > 1 {
					callee := a.ownBody(instr.Call.StaticCallee())
					return callee != nil && i < len(callee.Params) && a.isHandedOn(callee.Params[i], depth-1)
				}
			}
			return false
		})
	})
}

type parameterAtDepth struct {
	param *ssa.Parameter
	depth int
}

// mayBeBoxedLater reports whether an argument can be nil and is of a type that can have methods.
func mayBeBoxedLater(arg ssa.Value) bool {
	return canBeNil(arg.Type()) && !sym.Opaque(arg).NeverZero() && ssautil.Is[*types.Named](types.Unalias(ssautil.Pointee(arg.Type())))
}

// touches reports whether the source of nil or the comparison is in one of these functions.
func (a *Analysis) touches(found TypedNil, fns []*ssa.Function) bool {
	source, comparison := a.program.SpanAt(found.Source.Pos), a.program.SpanAt(found.Comparison.Pos)
	return slices.ContainsFunc(fns, func(fn *ssa.Function) bool {
		if fn.Syntax() == nil {
			return false
		}
		span := a.program.Span(fn.Syntax())
		return span.Contains(source) || span.Contains(comparison)
	})
}
