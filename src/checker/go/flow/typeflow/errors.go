package typeflow

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow"
	"typemend/checker/flow/ssautil"
	"typemend/checker/wire"
)

// A WrappedError is a plain assertion or case that asks for an error which only ever arrives inside another.
type WrappedError struct {
	At      wire.Span    `json:"at"`
	Asked   wire.TypeRef `json:"asked"`
	Checked bool         `json:"checked"`
	// Values are of the asked type, and Wrappers the errors that arrive in their place.
	Values   []Value     `json:"values"`
	Wrappers []wire.Span `json:"wrappers"`
}

func WrappedErrors(program *flow.Program) (found []WrappedError) {
	t := newTracer(program)
	program.Each(program.Roots(), func(fn *ssa.Function) {
		sites := t.sitesIn(fn)
		for _, s := range sites {
			if s.unwraps || s.generic != nil || !s.isAboutErrors() || isCatchAll(s) {
				continue
			}
			// Every wrapper has Unwrap, and a test that lists the types that it allows does not expect them all.
			if types.IsInterface(s.asked) && ssautil.MethodNamed(s.asked, "Unwrap") != nil || ssautil.IsTestCode(fn) && len(t.alternatives(s, sites)) > 0 {
				continue
			}
			// One that is followed by errors.As is a shortcut.
			if !slices.ContainsFunc(sites, func(other site) bool { return other.unwraps && ssautil.Identical(other.asked, s.asked) }) {
				found = append(found, t.wrappedError(s)...)
			}
		}
	})
	return found
}

func (t *tracer) wrappedError(s site) []WrappedError {
	// Only of the repository's own types is it known that no dependency makes them.
	isOwn := !types.IsInterface(s.asked) && homeOf(s.asked) != "" && t.isOwn(homeOf(s.asked))
	mayArriveBare := func(found *outcome) bool {
		return found.reach == lost || found.gaps&(outsideCaller|passedThrough) != 0 || found.gaps&dependency != 0 && !isOwn || slices.ContainsFunc(found.sources, s.accepts)
	}
	bare := t.trace(s.operand, nil, until(mayArriveBare))
	if bare.gaps == exhausted && !slices.ContainsFunc(bare.sources, s.accepts) {
		t.program.Exhausted(s.instr.Pos())
	}
	if mayArriveBare(bare) || len(bare.sources)+len(bare.wrappers) == 0 {
		return nil
	}
	syntax := t.syntaxOf(s.instr)
	if syntax == nil {
		return nil
	}
	report := WrappedError{At: t.program.Span(syntax), Asked: wire.Type(s.asked), Checked: s.checked}
	for _, inner := range t.trace(s.operand, t.push(step{kind: chain}, nil), withinRepository).sources {
		if s.accepts(inner) {
			if value, ok := t.describe(inner, s, nil); ok {
				report.Values = append(report.Values, value)
			}
		}
	}
	if len(report.Values) == 0 {
		return nil
	}
	for _, call := range bare.wrappers {
		if syntax := ssautil.CallSyntax(call); syntax != nil && t.leadsTo(call, s) {
			report.Wrappers = append(report.Wrappers, t.program.Span(syntax))
		}
	}
	for _, wrapper := range bare.sources {
		if node, _ := t.expressionOf(wrapper); node != nil && ssautil.Is[*ssa.MakeInterface](wrapper.by) && t.leadsTo(wrapper.by.(ssa.Value), s) {
			report.Wrappers = append(report.Wrappers, t.program.Span(node))
		}
	}
	return []WrappedError{report}
}

// leadsTo reports whether an error wraps one that a site asks for.
func (t *tracer) leadsTo(wrapper ssa.Value, s site) bool {
	return slices.ContainsFunc(t.trace(wrapper, t.push(step{kind: chain}, nil), withinRepository).sources, s.accepts)
}

// A CatchAll is a case, a checked assertion or an errors.As target whose type every error has.
type CatchAll struct {
	At    wire.Span    `json:"at"`
	Asked wire.TypeRef `json:"asked"`
}

func CatchAlls(program *flow.Program) (found []CatchAll) {
	t := newTracer(program)
	program.Each(program.Roots(), func(fn *ssa.Function) {
		for _, instr := range ssautil.Instructions[ssa.Instruction](fn) {
			if s := writtenSite(instr); s.instr != nil && isCatchAll(s) && t.syntaxOf(instr) != nil {
				found = append(found, CatchAll{program.Span(t.syntaxOf(instr)), wire.Type(s.asked)})
			}
		}
	})
	return found
}

// isCatchAll recognises a site that asks for `type ShelfError error`.
func isCatchAll(s site) bool {
	name, ok := s.asked.(interface{ Obj() *types.TypeName })
	if !ok || !s.checked || name.Obj().Pkg() == nil || ssautil.IsTypeParameter(s.asked) || !types.Identical(s.asked.Underlying(), errorType.Underlying()) {
		return false
	}
	// Of any other value, an interface that spells out Error may well be meant to ask whether it is an error at all.
	return s.isAboutErrors() || s.asked.Underlying().(*types.Interface).Method(0).Pkg() == nil
}
