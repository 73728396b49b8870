// Package callgraph says which functions a call may run, and which calls may run a function.
//
// A call through an interface may run the method of any type of the repository that implements it, and inside a
// dependency also of that package's types. A call of a function value may run the repository's functions of that
// signature which are used as values, if a result has one of the repository's types: other signatures are too
// common to tell much.
package callgraph

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow"
	"typemend/checker/flow/ssautil"
	"typemend/checker/load"
	"typemend/checker/wire"
)

// A Graph finds each edge when it is first asked for. It is not safe for concurrent use.
type Graph struct {
	program *flow.Program

	indexes         ssautil.Memo[string, *index]
	implementations ssautil.Memo[dispatch, []*types.Func]
	invocations     ssautil.Memo[dispatch, []ssa.CallInstruction]
	values          ssautil.Memo[string, []*ssa.Function]
	valueCalls      ssautil.Memo[string, []ssa.CallInstruction]
	dispatches      ssautil.Memo[invocation, dispatch]
}

// A dispatch is a method's name, as seen from the repository or from one dependency.
type dispatch struct{ iface, method, dependency string }

type invocation struct {
	iface      types.Type
	method     *types.Func
	dependency string
}

func New(program *flow.Program) *Graph { return &Graph{program: program} }

// Callees gives the bodies that a call may run. Those in test files are among them.
func (g *Graph) Callees(site ssa.CallInstruction) []*ssa.Function {
	call := site.Common()
	switch fn := ssautil.CalledFunction(call); {
	case call.IsInvoke():
		return g.bodies(g.Methods(site))
	case fn != nil:
		return slices.DeleteFunc([]*ssa.Function{g.program.Body(fn)}, isAbsent)
	case ssautil.BuiltinName(call) != "":
		return nil
	}
	return g.functionValues(call.Signature())
}

// Methods gives the methods that a call through an interface may run. It builds none of them.
func (g *Graph) Methods(site ssa.CallInstruction) []*types.Func {
	call := site.Common()
	if boxed, ok := call.Value.(*ssa.MakeInterface); ok && !types.IsInterface(boxed.X.Type()) {
		return slices.DeleteFunc([]*types.Func{ssautil.MethodOf(boxed.X.Type(), call.Method)}, isAbstract)
	}
	return g.methods(invocation{call.Value.Type(), call.Method, g.dependency(ssautil.PackagePath(site.Parent()))})
}

// Implementations gives the bodies that the repository's types have for a method of an interface.
func (g *Graph) Implementations(iface types.Type, method *types.Func) []*ssa.Function {
	return g.bodies(g.methods(invocation{iface, method, ""}))
}

func (g *Graph) methods(call invocation) []*types.Func {
	key := g.dispatches.Get(call, func() dispatch { return dispatch{wire.Identity(call.iface), call.method.Id(), call.dependency} })
	return g.implementations.Get(key, func() (found []*types.Func) {
		seen := map[string]bool{}
		for _, x := range g.scope(call.dependency) {
			for _, receiver := range x.receivers[call.method.Id()] {
				method := ssautil.MethodOf(receiver, call.method)
				if !isAbstract(method) && !seen[method.Origin().FullName()] && ssautil.Implements(receiver, call.iface) {
					seen[method.Origin().FullName()] = true
					found = append(found, method)
				}
			}
		}
		return found
	})
}

// MayRun reports whether a function is among a call's Callees.
func (g *Graph) MayRun(site ssa.CallInstruction, fn *ssa.Function) bool {
	key := flow.FuncKey(fn)
	if site.Common().IsInvoke() {
		return site.Common().Method.Name() == fn.Name() &&
			slices.ContainsFunc(g.Methods(site), func(method *types.Func) bool { return method.Origin().FullName() == key })
	}
	if called := ssautil.CalledFunction(site.Common()); called != nil {
		return flow.FuncKey(called) == key
	}
	return slices.ContainsFunc(g.Callees(site), func(callee *ssa.Function) bool { return flow.FuncKey(callee) == key })
}

// Callers gives the calls that name a function, and then its DynamicCallers.
func (g *Graph) Callers(fn *ssa.Function) []ssa.CallInstruction {
	return slices.Concat(g.program.Callers(fn), g.DynamicCallers(fn))
}

// DynamicCallers gives the calls that may run a method through an interface, or a function as a value.
func (g *Graph) DynamicCallers(fn *ssa.Function) []ssa.CallInstruction {
	if method, ok := fn.Object().(*types.Func); ok && fn.Signature.Recv() != nil {
		return slices.DeleteFunc(slices.Clone(g.Invocations(method)), func(site ssa.CallInstruction) bool { return !g.MayRun(site, fn) })
	}
	if g.ownResult(fn.Signature) == nil || !g.program.UsedAsValue(fn) {
		return nil
	}
	return g.CallsOfValues(fn.Signature)
}

// Invocations gives the calls through any interface of a method with this one's name.
func (g *Graph) Invocations(method *types.Func) []ssa.CallInstruction {
	dependency := g.dependency(method.Pkg().Path())
	return g.invocations.Get(dispatch{method: method.Id(), dependency: dependency}, func() []ssa.CallInstruction {
		units := g.units(dependency)
		if !token.IsExported(method.Name()) {
			units = slices.DeleteFunc(units, func(u load.Unit) bool { return u.Path() != method.Pkg().Path() })
		}
		return callsIn(g.mentioning(units, method.Name()), func(call *ssa.CallCommon) bool {
			return call.IsInvoke() && call.Method.Id() == method.Id()
		})
	})
}

// CallsOfValues gives the calls of function values with this signature, if a result has one of the repository's types.
func (g *Graph) CallsOfValues(signature *types.Signature) []ssa.CallInstruction {
	result, identity := g.ownResult(signature), wire.Identity(signature)
	if result == nil {
		return nil
	}
	return g.valueCalls.Get(identity, func() []ssa.CallInstruction {
		names := []string{result.Name()}
		for _, x := range g.scope("") {
			names = append(names, x.holders[identity]...)
		}
		return callsIn(g.mentioning(g.program.Loaded.Users(result.Pkg().Path(), true), names...), func(call *ssa.CallCommon) bool {
			return !call.IsInvoke() && ssautil.BuiltinName(call) == "" && ssautil.CalledFunction(call) == nil &&
				call.Signature().Results().Len() == signature.Results().Len() && wire.Identity(call.Signature()) == identity
		})
	})
}

func (g *Graph) functionValues(signature *types.Signature) []*ssa.Function {
	result := g.ownResult(signature)
	if result == nil {
		return nil
	}
	identity := wire.Identity(signature)
	return g.values.Get(identity, func() []*ssa.Function {
		return slices.DeleteFunc(g.program.Mentioning(result.Pkg().Path(), result.Name()), func(fn *ssa.Function) bool {
			return fn.Signature.Recv() != nil || wire.Identity(fn.Signature) != identity || !g.program.UsedAsValue(fn)
		})
	})
}

// ownResult gives the first of the repository's types among a signature's results, or nil.
func (g *Graph) ownResult(signature *types.Signature) *types.TypeName {
	for result := range signature.Results().Variables() {
		named, ok := types.Unalias(ssautil.Pointee(result.Type())).(*types.Named)
		if ok && named.Obj().Pkg() != nil && g.program.InRepository(named.Obj().Pkg().Path()) {
			return named.Obj()
		}
	}
	return nil
}

func (g *Graph) bodies(methods []*types.Func) (bodies []*ssa.Function) {
	for _, method := range methods {
		bodies = append(bodies, g.program.BodyOf(method))
	}
	return slices.DeleteFunc(bodies, isAbsent)
}

func callsIn(fns []*ssa.Function, wanted func(*ssa.CallCommon) bool) (sites []ssa.CallInstruction) {
	for _, fn := range fns {
		for _, site := range ssautil.Instructions[ssa.CallInstruction](fn) {
			if wanted(site.Common()) {
				sites = append(sites, site)
			}
		}
	}
	return sites
}

func isAbsent(fn *ssa.Function) bool { return fn == nil }

// isAbstract holds for the method that a struct has from an embedded interface.
func isAbstract(method *types.Func) bool {
	return method == nil || types.IsInterface(method.Signature().Recv().Type())
}
