package nilness

import (
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow"
	"typemend/checker/wire"
)

// maxImplementations is how many methods a call through an interface may stand for before it counts as unknown.
const maxImplementations = 4

// An index has what the shared engine does not list for a package.
type index struct {
	constructions map[string][]*ssa.Alloc
	methods       map[string][]*ssa.Function
	invocations   map[string][]ssa.CallInstruction
}

func (a *Analysis) index(pkg *flow.Package) *index {
	return a.indexes.get(pkg, func() *index {
		i := &index{map[string][]*ssa.Alloc{}, map[string][]*ssa.Function{}, map[string][]ssa.CallInstruction{}}
		for _, fn := range pkg.Functions {
			if a.isTestCode(fn) {
				continue
			}
			if fn.Signature.Recv() != nil {
				i.methods[fn.Name()] = append(i.methods[fn.Name()], fn)
			}
			for _, site := range instructions[ssa.CallInstruction](fn) {
				if call := site.Common(); call.IsInvoke() {
					i.invocations[call.Method.Name()] = append(i.invocations[call.Method.Name()], site)
				}
			}
			for _, made := range instructions[*ssa.Alloc](fn) {
				if structure, ok := pointee(made.Type()).Underlying().(*types.Struct); ok && structure.NumFields() > 0 && !isCopy(made) {
					owner := flow.FieldKey(made.Type(), 0).Owner
					i.constructions[owner] = append(i.constructions[owner], made)
				}
			}
		}
		return i
	})
}

func isCopy(variable *ssa.Alloc) bool {
	return slices.ContainsFunc(*variable.Referrers(), func(use ssa.Instruction) bool {
		store, ok := use.(*ssa.Store)
		return ok && store.Addr == variable
	})
}

// constructions gives the places outside tests where the struct that has a field is made.
func (a *Analysis) constructions(field *field) []*ssa.Alloc {
	return a.made.get(field, func() (made []*ssa.Alloc) {
		for _, pkg := range a.program.Users(field.object) {
			made = append(made, a.index(pkg).constructions[field.Owner]...)
		}
		return made
	})
}

// implementations gives the repository's methods that a call through one of its own interfaces may run.
func (a *Analysis) implementations(call *ssa.CallCommon) []*ssa.Function {
	return a.implementers.get(invocation{call.Value.Type(), call.Method}, func() []*ssa.Function { return a.findImplementations(call) })
}

type invocation struct {
	iface  types.Type
	method *types.Func
}

func (a *Analysis) findImplementations(call *ssa.CallCommon) (found []*ssa.Function) {
	if call.Method.Pkg() == nil || !a.program.InRepository(call.Method.Pkg().Path()) {
		return nil
	}
	for _, pkg := range a.packagesNearTargets() {
		for _, method := range a.index(pkg).methods[call.Method.Name()] {
			if mayRun(call, method) {
				found = append(found, method)
			}
		}
	}
	if len(found) > maxImplementations {
		return nil
	}
	return found
}

// callers gives the calls of a function, with those through an interface that it implements.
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
	if fn.Signature.Recv() == nil {
		return nil
	}
	for _, pkg := range a.packagesNearTargets() {
		for _, site := range a.index(pkg).invocations[fn.Name()] {
			if mayRun(site.Common(), fn) {
				sites = append(sites, site)
			}
		}
	}
	return sites
}

// mayRun compares by identity, since each package has its own objects for the types that it imports.
func mayRun(call *ssa.CallCommon, method *ssa.Function) bool {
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

// ownBody gives a function with its blocks if it is the repository's.
func (a *Analysis) ownBody(fn *ssa.Function) *ssa.Function {
	if fn == nil || !a.program.InRepository(packagePath(fn)) {
		return nil
	}
	return a.program.Body(fn)
}

func packagePath(fn *ssa.Function) string {
	fn = outermost(fn)
	if object := fn.Object(); object != nil && object.Pkg() != nil {
		return object.Pkg().Path()
	}
	if fn.Pkg != nil {
		return fn.Pkg.Pkg.Path()
	}
	return ""
}

func (a *Analysis) isTestCode(fn *ssa.Function) bool {
	file := a.program.Loaded.Fset.File(fn.Pos())
	return file != nil && strings.HasSuffix(file.Name(), "_test.go")
}

// speaksFor reports whether what a caller passes says anything about a function. A test passes nil on purpose.
func (a *Analysis) speaksFor(caller, fn *ssa.Function) bool {
	return !a.isTestCode(caller) || a.isTestCode(fn)
}

func (a *Analysis) isInRepository(pos token.Pos) bool {
	unit, ok := a.program.Loaded.UnitOf(a.program.SpanAt(pos).Path)
	return ok && unit.InRepository()
}
