package receivers

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow"
)

// dispatched follows a value into an interface's method, if all that implement it hand it to the same kind of sink.
func (t *tracker) dispatched(from carrier, call ssa.CallInstruction, index int) {
	var ways []*flowSummary
	for _, method := range t.implementationsOf(call.Common().Method) {
		// One that drops the value, or only passes it back to the interface, has no say.
		if way := t.flowFrom(from.in(method.Params[index+1])); len(way.handoffs) > 0 || way.escapes || way.reflected {
			ways = append(ways, way)
		}
	}
	if len(ways) == 0 || slices.ContainsFunc(ways, func(way *flowSummary) bool { return !way.agreesWith(ways[0]) }) {
		t.escapes = true
		return
	}
	for _, way := range ways {
		t.join(way, call)
	}
}

func (j *flowSummary) agreesWith(other *flowSummary) bool {
	return slices.EqualFunc(j.handoffs, other.handoffs, func(a, b handoff) bool { return a.sink.encoder == b.sink.encoder })
}

// hasOtherMeaning tells whether the repository implements an interface's Decode or the like with something that is no decoder.
func (a *Analysis) hasOtherMeaning(abstract *types.Func) bool {
	signature := abstract.Signature()
	return slices.ContainsFunc(a.implementationsOf(abstract), func(method *ssa.Function) bool {
		start := carrier{value: method.Params[sinkParameter(signature)+1], shape: choose(signature.Variadic(), listed, itself)}
		return !a.flowFrom(start).onlyDecodes()
	})
}

// implementationsOf looks beside an interface of the repository and in the packages under review, but not in tests.
func (a *Analysis) implementationsOf(abstract *types.Func) []*ssa.Function {
	if known, ok := a.implementations[abstract]; ok || !a.isOwn(abstract.Pkg()) || sinkParameter(abstract.Signature()) < 0 {
		return known
	}
	packages := a.program.Targets()
	if own := a.program.Package(abstract.Pkg().Path()); !own.IsTarget {
		packages = append(packages, own)
	}
	var found []*ssa.Function
	for _, pkg := range packages {
		for _, method := range a.methodsOf(pkg)[abstract.Name()] {
			if implements(method, abstract) && !a.isInTest(method) {
				found = append(found, method)
			}
		}
	}
	a.implementations[abstract] = found
	return found
}

func implements(method *ssa.Function, abstract *types.Func) bool {
	given, wanted := method.Signature, abstract.Signature()
	receiver := given.Recv().Type()
	return given.Params().Len() == wanted.Params().Len() && given.Variadic() == wanted.Variadic() && sinkParameter(given) == sinkParameter(wanted) &&
		passes(choose[types.Type](isPointer(receiver), receiver, types.NewPointer(receiver)), wanted.Recv().Type())
}

func (a *Analysis) methodsOf(pkg *flow.Package) map[string][]*ssa.Function {
	if _, ok := a.methods[pkg]; !ok {
		a.methods[pkg] = map[string][]*ssa.Function{}
		for _, fn := range pkg.Functions {
			if isMethod(fn) {
				a.methods[pkg][fn.Name()] = append(a.methods[pkg][fn.Name()], fn)
			}
		}
	}
	return a.methods[pkg]
}
