package nilness

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow"
	"typemend/checker/flow/guard"
)

// maxReach is how many calls away from the packages under review a conversion is still examined.
const maxReach = 3

// functionsInScope gives the functions under review, and those elsewhere in the repository that they call or whose
// interface fields they test: a change can make a conversion there harmful by passing it nil or comparing its result.
func (a *Analysis) functionsInScope() []*ssa.Function {
	var fns []*ssa.Function
	seen := map[*ssa.Function]bool{nil: true}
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
	for _, pkg := range a.program.Targets() {
		for _, fn := range pkg.Functions {
			add(fn)
		}
	}
	for start, reach := 0, 0; reach < maxReach; reach++ {
		level := fns[start:]
		start = len(fns)
		for _, fn := range level {
			for _, linked := range a.linkedTo(fn) {
				add(linked)
			}
		}
	}
	return fns
}

// linkedTo gives the repository's functions that one can pass a nil to, or get an interface from that it tests.
func (a *Analysis) linkedTo(fn *ssa.Function) (linked []*ssa.Function) {
	for _, call := range instructions[*ssa.Call](fn) {
		if callee := call.Call.StaticCallee(); callee != nil && (givesTestedInterface(call) || a.passesNil(call)) {
			linked = append(linked, a.ownBody(callee))
		}
	}
	for _, address := range instructions[*ssa.FieldAddr](fn) {
		isInterface := types.IsInterface(pointee(address.Type()))
		if !isInterface || !slices.ContainsFunc(loadsAmong(realUses(address)), isComparedWithNil) {
			continue
		}
		if field := a.field(address.X.Type(), address.Field); token.IsExported(field.Name) {
			for _, store := range a.storesTo(field) {
				linked = append(linked, store.Parent())
			}
		}
	}
	return linked
}

// givesTestedInterface leaves out errors: a typed nil in one is a mistake whoever tests it.
func givesTestedInterface(call *ssa.Call) bool {
	results := call.Call.Signature().Results()
	for i := range results.Len() {
		if t := results.At(i).Type(); types.IsInterface(t) && !isError(t) {
			if result := resultOf(call, i); result != nil && slices.ContainsFunc(usesOf(result), isTestOrReturn) {
				return true
			}
		}
	}
	return false
}

func isTestOrReturn(use use) bool {
	return guard.ComparedWithNil(use.instr) != nil || isReturn(use.instr)
}

func (a *Analysis) passesNil(call *ssa.Call) bool {
	path := packagePath(call.Call.StaticCallee())
	if !a.program.InRepository(path) || a.isTarget(path) {
		return false
	}
	return slices.ContainsFunc(call.Call.Args, func(arg ssa.Value) bool {
		return canBeNil(arg.Type()) && a.isSuspect(arg, call.Block())
	})
}

func (a *Analysis) isUnderReview(found TypedNil) bool {
	return a.isTarget(packagePath(found.Conversion.Parent())) ||
		a.isInTarget(found.Source.Pos) || a.isInTarget(found.Comparison.Pos)
}

func (a *Analysis) isTarget(path string) bool {
	return a.targets.get(path, func() bool {
		return slices.ContainsFunc(a.program.Targets(), func(pkg *flow.Package) bool { return pkg.Path == path })
	})
}

func (a *Analysis) isInTarget(pos token.Pos) bool {
	unit, ok := a.program.Loaded.UnitOf(a.program.SpanAt(pos).Path)
	return ok && a.isTarget(unit.Path())
}
