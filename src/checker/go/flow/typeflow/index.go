package typeflow

import (
	"go/types"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow"
	"typemend/checker/flow/carriers"
	"typemend/checker/flow/ssautil"
	"typemend/checker/load"
	"typemend/checker/model"
	"typemend/checker/wire"
)

// What SSA's own links do not lead to is looked for in the declarations that have its name.

// A mention is one use of a value.
type mention struct {
	value ssa.Value
	by    ssa.Instruction
}

// units gives the repository's packages that can refer to what a package declares, and any dependencies named.
func (t *tracer) units(declaredIn string, exported bool, dependencies ...string) []load.Unit {
	units := t.program.Loaded.Users(declaredIn, exported)
	for _, path := range dependencies {
		if u, ok := t.program.Loaded.Unit(path); ok && !u.InRepository() && path != "unsafe" {
			units = append(units, u)
		}
	}
	return units
}

func (t *tracer) mentioning(units []load.Unit, names ...string) []*ssa.Function {
	return t.program.FunctionsOf(carriers.Mentioning(units, names...))
}

// uses gives the uses of a value. Those of a global or a function are sought in the repository and in its own package.
func (t *tracer) uses(value ssa.Value) []mention {
	name := memberKey(value)
	if name == "" {
		var uses []mention
		for _, instr := range ssautil.Referrers(value) {
			uses = append(uses, mention{value, instr})
		}
		return uses
	}
	return t.mentions.Get(name, func() []mention {
		object := value.(ssa.Member).Object()
		if object == nil {
			return nil
		}
		return t.mentionsIn(t.program.Mentioning(pathOf(object), object.Name()), name)
	})
}

func (t *tracer) mentionsIn(functions []*ssa.Function, key string) (found []mention) {
	for _, fn := range functions {
		found = append(found, t.digestOf(fn).mentions[key]...)
	}
	return found
}

type callQuery struct{ pkg, name, dependency string }

// callsOf gives the calls of a library's functions and methods of one name, in the repository and in one dependency.
func (t *tracer) callsOf(pkg, name, dependency string) []ssa.CallInstruction {
	return t.calls.Get(callQuery{pkg, name, dependency}, func() []ssa.CallInstruction {
		return callsIn(t.mentioning(t.units(pkg, true, dependency), name), func(call *ssa.CallCommon) bool {
			callee := ssautil.Callee(call)
			return callee != nil && callee.Name() == name && pathOf(callee) == pkg
		})
	})
}

func callsIn(functions []*ssa.Function, wanted func(*ssa.CallCommon) bool) (calls []ssa.CallInstruction) {
	for _, fn := range functions {
		for _, call := range ssautil.Instructions[ssa.CallInstruction](fn) {
			if wanted(call.Common()) {
				calls = append(calls, call)
			}
		}
	}
	return calls
}

// panicsIn gives the panics that a package of the repository raises.
func (t *tracer) panicsIn(pkg string) (panics []*ssa.Panic) {
	for _, fn := range t.mentioning(t.units(pkg, false), "panic") {
		panics = append(panics, ssautil.Instructions[*ssa.Panic](fn)...)
	}
	return panics
}

// sitesAsking gives the repository's sites that ask for exactly this type.
func (t *tracer) sitesAsking(asked types.Type) []site {
	return t.asking.Get(wire.Identity(asked), func() (sites []site) {
		var functions []*ssa.Function
		if named := ssautil.DefinedType(asked); named != nil && named.Obj().Pkg() != nil {
			functions = t.handling(named)
		} else {
			functions = t.mentioning(t.program.Loaded.Repository(), load.Assertion)
		}
		for _, fn := range functions {
			for _, found := range t.digestOf(fn).sites {
				if ssautil.Identical(found.asked, asked) {
					sites = append(sites, found)
				}
			}
		}
		return sites
	})
}

// handling gives the functions that can have a value of a type, in the repository and in the type's own package.
func (t *tracer) handling(named *types.Named) []*ssa.Function {
	name, home := named.Obj(), pathOf(named.Obj())
	return t.handlers.Get(home+"."+name.Name(), func() []*ssa.Function {
		return t.program.FunctionsOf(t.carriers.Declarations(t.units(home, true, home), []*types.TypeName{name}))
	})
}

// memberKey names a global or a function across packages. It is empty for other values, literals included.
func memberKey(value ssa.Value) string {
	switch value := value.(type) {
	case *ssa.Global:
		return value.String()
	case *ssa.Function:
		if value.Parent() == nil && isWrapper(value) {
			return value.String()
		} else if value.Parent() == nil {
			return flow.FuncKey(value)
		}
	}
	return ""
}

// isWrapper reports whether SSA made the function up for a method value or a method expression.
func isWrapper(fn *ssa.Function) bool {
	return fn.Object() != nil && fn.Origin() == nil && fn.Name() != fn.Object().Name() && fn.Syntax() == nil
}

func (t *tracer) isOwn(pkgPath string) bool {
	return pkgPath == "" || t.program.InRepository(pkgPath)
}

// packageOf gives the import path of the package that declares a value, or in whose code it stands.
func packageOf(value ssa.Value) string {
	if global, ok := value.(*ssa.Global); ok {
		return global.Pkg.Pkg.Path()
	}
	fn, ok := value.(*ssa.Function)
	if !ok {
		fn = value.Parent()
	}
	if fn == nil || isWrapper(fn) {
		return ""
	}
	return ssautil.PackagePath(fn)
}

func pathOf(object types.Object) string {
	if object.Pkg() == nil {
		return ""
	}
	return object.Pkg().Path()
}

func modelOf(call *ssa.CallCommon) model.Function { return model.Of(ssautil.Callee(call)) }
