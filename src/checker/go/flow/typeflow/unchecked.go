package typeflow

import (
	"go/ast"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow"
	"typemend/checker/flow/ssautil"
	"typemend/checker/wire"
)

// An Unchecked assertion has no `ok`.
type Unchecked struct {
	At    wire.Span    `json:"at"`
	Asked wire.TypeRef `json:"asked"`
	// Inspected means that a test before it has looked at the operand.
	Inspected bool `json:"inspected"`
}

func UncheckedAssertions(program *flow.Program) []Unchecked {
	t := newTracer(program)
	var unchecked []Unchecked
	program.Each(program.Roots(), func(fn *ssa.Function) {
		for _, instr := range ssautil.Instructions[ssa.Instruction](fn) {
			assertion, ok := instr.(*ssa.TypeAssert)
			if !ok || assertion.CommaOk {
				continue
			}
			// SSA has assertions of its own, for the method value of an interface.
			if syntax, ok := t.syntaxOf(assertion).(*ast.TypeAssertExpr); ok && syntax.Lparen == assertion.Pos() {
				unchecked = append(unchecked, Unchecked{program.Span(syntax), wire.Type(assertion.AssertedType), t.isInspected(assertionSite(assertion))})
			}
		}
	})
	return unchecked
}
