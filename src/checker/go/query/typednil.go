package query

import (
	"go/ast"
	"go/types"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow/nilness"
	"typemend/checker/flow/ssautil"
	"typemend/checker/wire"
)

func init() {
	register("typedNils", func(p *Program, _ struct{}) []typedNil { return p.typedNils((*nilness.Analysis).TypedNils) })
	register("typedNilResults", func(p *Program, _ struct{}) []typedNil { return p.typedNils((*nilness.Analysis).ExportedResults) })
}

type typedNil struct {
	At wire.Span `json:"at"`
	// Result is the position of the value, if the expression gives several.
	Result     *int            `json:"result"`
	Given      wire.TypeRef    `json:"given"`
	Wanted     wire.TypeRef    `json:"wanted"`
	Source     nilSource       `json:"source"`
	Comparison *nilComparison  `json:"comparison"`
	AlwaysNil  bool            `json:"alwaysNil"`
	AfterError bool            `json:"afterError"`
	Pairing    nilness.Pairing `json:"pairing"`
	Reliance   *nilReliance    `json:"reliance"`
	// Exit is the return through which an exported function gives it.
	Exit *wire.Span `json:"exit"`
}

type nilReliance struct {
	At        wire.Span `json:"at"`
	Method    string    `json:"method,omitempty"`
	IsCertain bool      `json:"isCertain"`
}

type nilSource struct {
	Kind nilness.SourceKind `json:"kind"`
	At   wire.Span          `json:"at"`
	Name string             `json:"name"`
}

type nilComparison struct {
	At      wire.Span `json:"at"`
	Library string    `json:"library,omitempty"`
}

func (p *Program) typedNils(find func(*nilness.Analysis) []nilness.TypedNil) (answers []typedNil) {
	analysis := nilness.New(p.Flow())
	for _, found := range find(analysis) {
		if answer, ok := p.describeTypedNil(analysis, found); ok {
			answers = append(answers, answer)
		}
	}
	return answers
}

func (p *Program) describeTypedNil(analysis *nilness.Analysis, found nilness.TypedNil) (typedNil, bool) {
	conversion, source := found.Conversion, found.Source
	_, alwaysNil := conversion.X.(*ssa.Const)
	answer := typedNil{
		Given:      wire.Type(conversion.X.Type()),
		Wanted:     wire.Type(conversion.Type()),
		AlwaysNil:  alwaysNil,
		AfterError: analysis.IsAfterError(conversion),
		Pairing:    analysis.PairingOf(conversion),
	}
	var operand ast.Expr
	if read := p.operandOf(conversion); read != nil {
		operand = read.Expr
		if variable := read.Object(); source.Kind == "" && variable != nil {
			source = nilness.Source{Kind: nilness.Variable, Pos: variable.Pos(), Name: variable.Name()}
		}
	} else if result, ok := conversion.X.(*ssa.Extract); ok {
		operand, answer.Result = ssautil.TupleSyntax(result), &result.Index
	}
	if operand == nil || source.Kind == "" {
		return answer, false
	}
	if !source.Pos.IsValid() {
		source.Pos = operand.Pos()
	}
	answer.At = p.SpanOf(operand)
	answer.Source = nilSource{source.Kind, p.Span(source.Pos, source.Pos), source.Name}
	if pos := found.Comparison.Pos; pos.IsValid() {
		answer.Comparison = &nilComparison{p.Span(pos, pos), found.Comparison.Library}
	}
	if reliance, ok := analysis.RelianceOn(conversion); ok {
		answer.Reliance = &nilReliance{p.Span(reliance.Pos, reliance.Pos), reliance.Method, reliance.IsCertain}
	}
	if found.Exit != nil {
		answer.Exit = new(p.Span(found.Exit.Pos(), found.Exit.Pos()))
	}
	return answer, true
}

// operandOf finds the expression whose place asks for the interface that a conversion makes.
func (p *Program) operandOf(conversion *ssa.MakeInterface) *ssa.DebugRef {
	for operand := range ssautil.ReadsOf(conversion.X, conversion) {
		if place, ok := p.Locate(p.SpanOf(operand.Expr)); ok {
			if wanted := p.wanted(place); wanted != nil && types.IsInterface(wanted.Type.Type) {
				return operand
			}
		}
	}
	return nil
}
