// Package sinks follows values in interfaces to the printers, encoders and decoders that go by their dynamic type.
// It finds the pointer methods that an encoder does not see, and the targets that a decoder cannot fill in.
package sinks

import (
	"go/types"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow"
	"typemend/checker/flow/callgraph"
	"typemend/checker/flow/describe"
	"typemend/checker/flow/ssautil"
)

// An Analysis answers one question, so that no answer depends on what was asked before. It is not safe for concurrent use.
type Analysis struct {
	program  *flow.Program
	graph    *callgraph.Graph
	describe *describe.Describer
	// decodersOnly is set for a question that must follow nearly every value, and cares only for those that are decoded.
	decodersOnly bool

	flows      map[carrier]*flowSummary
	fieldFlows map[flow.Key]*flowSummary
	sinks      map[*types.Func]*sink
	decoding   ssautil.Memo[string, bool]
	suspects   ssautil.Memo[suspect, bool]
	helpers    ssautil.Memo[*ssa.Function, []*ssa.Function]
}

func New(program *flow.Program) *Analysis {
	return &Analysis{
		program:    program,
		graph:      callgraph.New(program),
		describe:   describe.New(program),
		flows:      map[carrier]*flowSummary{},
		fieldFlows: map[flow.Key]*flowSummary{},
		sinks:      map[*types.Func]*sink{},
	}
}

func (a *Analysis) isOwn(pkg *types.Package) bool {
	return pkg != nil && a.program.InRepository(pkg.Path())
}
