package nilness

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow"
	"typemend/checker/wire"
)

// maxImplementations is how many functions a call may stand for before it counts as unknown.
const maxImplementations = 8

// implementations gives the repository's functions that a call may run, through a function value or through one of
// the repository's interfaces.
func (a *Analysis) implementations(call *ssa.CallCommon) []*ssa.Function {
	return a.implementers.get(invocation{call.Value.Type(), call.Method}, func() []*ssa.Function {
		return a.findImplementations(call)
	})
}

type invocation struct {
	iface  types.Type
	method *types.Func
}

func (a *Analysis) findImplementations(call *ssa.CallCommon) (found []*ssa.Function) {
	key := a.callKey(call)
	if key == "" || call.IsInvoke() && (call.Method.Pkg() == nil || !a.program.InRepository(call.Method.Pkg().Path())) {
		return nil
	}
	for _, pkg := range a.packagesNearTargets() {
		for _, method := range a.index(pkg).targets[key] {
			if a.mayRun(call, method) {
				found = append(found, method)
			}
		}
	}
	if len(found) > maxImplementations {
		return nil
	}
	return found
}

// callers gives the calls of a function, with those through an interface or a function value that may reach it.
func (a *Analysis) callers(fn *ssa.Function) []ssa.CallInstruction {
	return a.callerLists.get(fn, func() []ssa.CallInstruction {
		// Tests come last, since other code makes the better evidence.
		var sites, tests []ssa.CallInstruction
		for _, site := range append(a.program.Callers(fn), a.invocations(fn)...) {
			if a.isTestCode(site.Parent()) {
				tests = append(tests, site)
			} else {
				sites = append(sites, site)
			}
		}
		return append(sites, tests...)
	})
}

func (a *Analysis) invocations(fn *ssa.Function) (sites []ssa.CallInstruction) {
	key := a.dispatchKey(fn)
	if key == "" {
		return nil
	}
	for _, pkg := range a.packagesNearTargets() {
		for _, site := range a.index(pkg).invocations[key] {
			if a.mayRun(site.Common(), fn) {
				sites = append(sites, site)
			}
		}
	}
	return sites
}

// dispatchKey is what a function shares with the calls that may reach it without naming it. It may be empty.
func (a *Analysis) dispatchKey(fn *ssa.Function) string {
	if fn.Signature.Recv() != nil {
		return fn.Name()
	}
	return a.signatureKey(fn.Signature)
}

func (a *Analysis) callKey(call *ssa.CallCommon) string {
	switch {
	case call.IsInvoke():
		return call.Method.Name()
	case builtinName(call) != "" || calledFunction(call) != nil:
		return ""
	}
	return a.signatureKey(call.Signature())
}

// signatureKey is empty unless a result has one of the repository's types. Other signatures are too common to tell much.
func (a *Analysis) signatureKey(signature *types.Signature) string {
	for result := range signature.Results().Variables() {
		named, ok := types.Unalias(pointee(result.Type())).(*types.Named)
		if ok && named.Obj().Pkg() != nil && a.program.InRepository(named.Obj().Pkg().Path()) {
			return wire.Identity(signature)
		}
	}
	return ""
}

// mayRun compares by identity, since each package has its own objects for the types that it imports.
func (a *Analysis) mayRun(call *ssa.CallCommon, method *ssa.Function) bool {
	if !call.IsInvoke() {
		return a.program.UsedAsValue(method)
	}
	iface, ok := call.Value.Type().Underlying().(*types.Interface)
	if !ok {
		return false
	}
	receiver := types.NewPointer(pointee(method.Signature.Recv().Type()))
	for wanted := range iface.Methods() {
		given, _, _ := types.LookupFieldOrMethod(receiver, false, wanted.Pkg(), wanted.Name())
		if given == nil || wire.Identity(given.Type()) != wire.Identity(wanted.Type()) {
			return false
		}
	}
	return true
}

// packagesNearTargets gives the packages under review and the repository's packages that they import.
func (a *Analysis) packagesNearTargets() []*flow.Package {
	if a.near != nil {
		return a.near
	}
	a.near = a.program.Targets()
	seen := map[string]bool{}
	for _, target := range a.near {
		seen[target.Path] = true
	}
	for _, target := range slices.Clone(a.near) {
		for _, imported := range target.Types.Imports() {
			if path := imported.Path(); !seen[path] && a.program.InRepository(path) {
				seen[path] = true
				if pkg := a.program.Package(path); pkg != nil {
					a.near = append(a.near, pkg)
				}
			}
		}
	}
	return a.near
}
