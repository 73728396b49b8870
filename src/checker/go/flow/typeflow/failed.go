package typeflow

import (
	"slices"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow"
	"typemend/checker/flow/ssautil"
	"typemend/checker/wire"
)

// A FailedUse goes through the result of an assertion where its `ok` is false, and the result therefore nil.
type FailedUse struct {
	At        wire.Span    `json:"at"`
	Assertion wire.Span    `json:"assertion"`
	Asked     wire.TypeRef `json:"asked"`
}

func FailedUses(program *flow.Program) (found []FailedUse) {
	t := newTracer(program)
	program.Each(program.Roots(), func(fn *ssa.Function) {
		for _, value := range ssautil.Instructions[*ssa.Extract](fn) {
			if value.Index != 0 || !ssautil.Is[*ssa.TypeAssert](value.Tuple) && writtenSite(value.Tuple.(ssa.Instruction)).instr == nil {
				continue
			}
			use, assertion := t.useAfterFailure(value), t.syntaxOf(value.Tuple.(ssa.Instruction))
			if use == nil || assertion == nil {
				continue
			}
			for read := range ssautil.ReadsOf(value, use) {
				found = append(found, FailedUse{program.Span(read.Expr), program.Span(assertion), wire.Type(value.Type())})
				break
			}
		}
	})
	return found
}

// useAfterFailure gives the first, since the program does not get to any other.
func (t *tracer) useAfterFailure(value *ssa.Extract) ssa.Instruction {
	ok := ssautil.ResultOf(value.Tuple, 1)
	if ok == nil || ssautil.IsTypeParameter(value.Type()) {
		return nil
	}
	for _, use := range ssautil.Referrers(value) {
		for condition := range t.guards.Conditions(use) {
			if condition.Value == ok && !condition.Holds && t.panicsOnNil(use, value) {
				return use
			}
		}
	}
	return nil
}

func (t *tracer) panicsOnNil(use ssa.Instruction, value ssa.Value) bool {
	if ssautil.Dereferences(use, value) {
		return true
	}
	call, ok := use.(ssa.CallInstruction)
	if !ok || call.Common().IsInvoke() {
		return false
	}
	body, index := t.program.Body(call.Common().StaticCallee()), slices.Index(call.Common().Args, value)
	return body != nil && index >= 0 && index < len(body.Params) && ssautil.AlwaysDereferences(body.Params[index])
}
