package sinks

import (
	"slices"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow/ssautil"
	"typemend/checker/model"
)

// dispatched follows a value into an interface's method, if all that implement it hand it to the same kind of sink.
func (t *tracker) dispatched(from carrier, call ssa.CallInstruction, index int) {
	var ways []*flowSummary
	for _, method := range t.implementations(call) {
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
func (a *Analysis) hasOtherMeaning(call ssa.CallInstruction) bool {
	signature := call.Common().Signature()
	return slices.ContainsFunc(a.implementations(call), func(method *ssa.Function) bool {
		start := carrier{value: method.Params[model.SinkParameter(signature)+1]}
		if signature.Variadic() {
			start.shape = listed
		}
		return !a.flowFrom(start).onlyDecodes()
	})
}

// implementations gives those of an interface of the repository, but not those in tests.
func (a *Analysis) implementations(call ssa.CallInstruction) []*ssa.Function {
	if abstract := call.Common().Method; !a.isOwn(abstract.Pkg()) || model.SinkParameter(abstract.Signature()) < 0 {
		return nil
	}
	return slices.DeleteFunc(a.graph.Callees(call), ssautil.IsTestCode)
}
