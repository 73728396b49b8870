// Package receivers finds writes that die with a copy: a value receiver, a parameter or a range variable. It also says
// what a method does with its receiver, and what code counts on the kind of that receiver.
package receivers

import (
	"go/ast"
	"go/types"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow"
	"typemend/checker/flow/describe"
	"typemend/checker/flow/sinks"
	"typemend/checker/flow/ssautil"
	"typemend/checker/wire"
)

// An Analysis answers one question, so that no answer depends on what was asked before. It is not safe for concurrent use.
type Analysis struct {
	program  *flow.Program
	guards   *ssautil.Guards
	sinks    *sinks.Analysis
	describe *describe.Describer

	summaries map[summaryKey]*summary
	readParts map[*ssa.Parameter][]path
	// depth is how many summaries are being made.
	depth int
}

func New(program *flow.Program) *Analysis {
	return &Analysis{
		program:   program,
		guards:    ssautil.NewGuards(program),
		sinks:     sinks.New(program),
		describe:  describe.New(program),
		summaries: map[summaryKey]*summary{},
		readParts: map[*ssa.Parameter][]path{},
	}
}

// declaredAt gives the method whose name has this span, or nil.
func (a *Analysis) declaredAt(at wire.Span) *types.Func {
	place, ok := a.program.Loaded.Locate(at)
	if !ok {
		return nil
	}
	name, _ := place.Expression().(*ast.Ident)
	method, ok := place.Info.Defs[name].(*types.Func)
	if ok && method.Signature().Recv() != nil && ssautil.DefinedType(method.Signature().Recv().Type()) != nil {
		return method
	}
	return nil
}

func isMethod(fn *ssa.Function) bool {
	return fn.Signature.Recv() != nil && fn.Syntax() != nil
}

func choose[T any](condition bool, then, otherwise T) T {
	if condition {
		return then
	}
	return otherwise
}
