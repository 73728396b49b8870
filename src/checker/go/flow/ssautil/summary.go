package ssautil

import (
	"fmt"
	"go/types"
	"maps"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/model"
)

// An outcome is the furthest that a call can get.
type outcome int

const (
	returns outcome = iota
	// failsTest means that it returns only after it has marked the test as failed.
	failsTest
	ends
)

// A summary is what a function does with arguments of which something is known.
type summary struct {
	outcome outcome
	// result is what every return gives as its last result.
	result abstract
}

type invocation struct {
	fn    *ssa.Function
	args  string
	depth int
}

// isExit goes by the name where no body tells: loggers and tests are mostly called through interfaces.
func isExit(call *ssa.CallCommon) bool {
	callee := Callee(call)
	return callee != nil && callee.Signature().Results().Len() == 0 && (model.Of(callee).NeverReturns || model.ByConvention(callee).NeverReturns)
}

// mayBeExit reports whether a call stands where one that never returns would: last in its branch.
// That spares the bodies of all other callees.
func mayBeExit(call *ssa.Call) bool {
	block := call.Block()
	if len(Referrers(call)) > 0 || Is[*ssa.If](Last(block)) {
		return false
	}
	for _, instr := range slices.Backward(block.Instrs) {
		if Is[*ssa.Call](instr) {
			return instr == call
		}
	}
	return false
}

// summaryOf takes the arguments with the receiver first, or none.
func (g *Guards) summaryOf(call *ssa.CallCommon, args []abstract, depth int) summary {
	callee := Callee(call)
	library := model.Of(callee)
	switch {
	case isExit(call), breaks(library.Requires, args[min(len(args), receivers(call)):]):
		return summary{outcome: ends}
	case library.FailsTest && library.Requires == nil && call.Signature().Results().Len() == 0:
		return summary{outcome: failsTest}
	case library.NeverNil && call.Signature().Results().Len() == 1:
		return summary{result: abstract{kind: notNil}}
	case callee != nil && callee.Pkg() != nil && callee.Pkg().Path() == "reflect":
		return summary{result: reflection(callee.Name(), args)}
	}
	fn := CalledFunction(call)
	if fn == nil || depth == maxHelperDepth || library.Requires != nil || !g.isWorthRunning(fn, depth) {
		return summary{}
	}
	body := g.program.Body(fn)
	if body == nil || recovers(body) {
		return summary{}
	}
	return g.summaries.Get(invocation{body, fmt.Sprint(args), depth}, func() summary {
		r := &run{Guards: g, depth: depth + 1, known: map[ssa.Value]abstract{}, seen: map[string]bool{}, total: summary{outcome: ends}}
		for i, arg := range args[:min(len(args), len(body.Params))] {
			r.known[body.Params[i]] = arg
		}
		r.from(body.Blocks[0], returns)
		return r.total
	})
}

func receivers(call *ssa.CallCommon) int {
	if call.Signature().Recv() != nil {
		return 1
	}
	return 0
}

func breaks(required *model.Requirement, args []abstract) bool {
	if required == nil || required.Param >= len(args) {
		return false
	}
	zero, known := args[required.Param].isZeroInside()
	return known && zero == (required.Is == "notNil" || required.Is == "true")
}

// isWorthRunning keeps to the repository, and to the dependencies that are made for tests or for giving up.
func (g *Guards) isWorthRunning(fn *ssa.Function, depth int) bool {
	path := PackagePath(fn)
	if g.program.InRepository(path) {
		return true
	}
	if host, _, _ := strings.Cut(path, "/"); !strings.Contains(host, ".") {
		return false
	}
	return strings.HasPrefix(fn.Name(), "Must") || depth > 0 && fn.Signature.Results().Len() == 1 && IsBool(fn.Signature.Results().At(0).Type()) ||
		slices.ContainsFunc(slices.Collect(fn.Signature.Params().Variables()), isTest)
}

// isTest reports whether a parameter is a *testing.T, or an interface that stands for one.
func isTest(param *types.Var) bool {
	return slices.ContainsFunc([]string{"FailNow", "Fatalf"}, func(name string) bool {
		found, _, _ := types.LookupFieldOrMethod(param.Type(), true, nil, name)
		return found != nil
	})
}

func recovers(fn *ssa.Function) bool {
	return fn.Recover != nil && slices.ContainsFunc(fn.AnonFuncs, func(literal *ssa.Function) bool {
		return slices.ContainsFunc(Instructions[*ssa.Call](literal), func(call *ssa.Call) bool { return BuiltinName(call.Common()) == "recover" })
	})
}

// A run takes every way through a function that the known values leave open.
type run struct {
	*Guards
	depth, nesting int
	// known has the parameters, and the φ-nodes on the way taken.
	known map[ssa.Value]abstract
	seen  map[string]bool
	total summary
}

func (r *run) from(block *ssa.BasicBlock, soFar outcome) {
	for _, instr := range block.Instrs {
		if call, ok := instr.(*ssa.Call); ok {
			if soFar = max(soFar, r.outcomeOf(call)); soFar == ends {
				return
			}
		}
	}
	successors := block.Succs
	switch last := Last(block).(type) {
	case *ssa.Return:
		r.arrive(last, soFar)
	case *ssa.If:
		if zero, known := r.evaluate(last.Cond).isZero(); known && zero {
			successors = successors[1:]
		} else if known {
			successors = successors[:1]
		}
	}
	before := r.known
	for _, next := range successors {
		r.known = before
		r.known = r.acrossEdge(block, next)
		key := r.keyAt(next, soFar)
		if len(r.seen) == maxHelperBlocks {
			r.total = summary{}
		} else if !r.seen[key] && r.total != (summary{}) {
			r.seen[key] = true
			r.from(next, soFar)
		}
	}
}

func (r *run) outcomeOf(call *ssa.Call) outcome {
	args := r.arguments(call.Common())
	if isExit(call.Common()) || mayBeExit(call) || model.Of(Callee(call.Common())).FailsTest || slices.ContainsFunc(args, abstract.isTelling) {
		return r.summaryOf(call.Common(), args, r.depth).outcome
	}
	return returns
}

func (r *run) arrive(ret *ssa.Return, soFar outcome) {
	var result abstract
	if len(ret.Results) > 0 {
		last := ret.Results[len(ret.Results)-1]
		// A verdict may be left to a function that gives the same every time: `return fail(t, "is nil")`.
		if call, ok := last.(*ssa.Call); ok && (IsBool(call.Type()) || IsError(call.Type())) {
			result = r.summaryOf(call.Common(), r.arguments(call.Common()), r.depth).result
		} else {
			result = r.evaluate(last)
		}
	}
	if r.total.outcome != ends && r.total.result != result {
		result = abstract{}
	}
	r.total = summary{min(r.total.outcome, soFar), result}
}

func (r *run) acrossEdge(from, to *ssa.BasicBlock) map[ssa.Value]abstract {
	known := maps.Clone(r.known)
	for _, instr := range to.Instrs {
		phi, ok := instr.(*ssa.Phi)
		if !ok {
			break
		}
		value := r.evaluate(phi.Edges[slices.Index(to.Preds, from)])
		if known[phi] = value; value.kind == unknown || value.kind == number && max(value.n, -value.n) > maxCount {
			delete(known, phi)
		}
	}
	return known
}

// keyAt is the same for two ways into a block that know the same.
func (r *run) keyAt(block *ssa.BasicBlock, soFar outcome) string {
	var facts []string
	for value, known := range r.known {
		facts = append(facts, fmt.Sprint(value.Name(), known))
	}
	slices.Sort(facts)
	return fmt.Sprint(block.Index, soFar, facts)
}
