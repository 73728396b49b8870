package query

import (
	"go/ast"
	"go/types"

	"golang.org/x/tools/go/types/typeutil"

	"typemend/checker/model"
	"typemend/checker/wire"
)

func init() {
	register("libraryFunction", libraryFunction)
	register("uncopyablePart", func(_ *Program, params struct{ Type wire.TypeRef }) wire.TypeRef {
		return wire.Type(model.Uncopyable(params.Type.Type))
	})
}

type modelledFunction struct {
	model.Function
	Prints    bool     `json:"prints"`
	Encodes   bool     `json:"encodes"`
	Decodes   bool     `json:"decodes"`
	Formatted bool     `json:"formatted"`
	Receiver  string   `json:"receiver"`
	Params    []string `json:"params"`
}

func libraryFunction(p *Program, params struct {
	At    wire.Span
	Guess bool
}) modelledFunction {
	var fn *types.Func
	if place, ok := p.Locate(params.At); ok && place.Expression() != nil {
		fn, _ = typeutil.Callee(place.Info, &ast.CallExpr{Fun: place.Expression()}).(*types.Func)
	}
	facts := model.Of(fn)
	if params.Guess {
		facts = model.ByConvention(fn)
	}
	answer := modelledFunction{Function: facts, Decodes: facts.Decoder != nil, Receiver: effectName(facts.Receiver)}
	if facts.Encoder != nil {
		answer.Prints, answer.Encodes, answer.Formatted = facts.Encoder.Prints, !facts.Encoder.Prints, model.IsFormatted(fn)
	}
	if fn != nil {
		for index := range fn.Signature().Params().Len() {
			answer.Params = append(answer.Params, effectName(facts.Param(index)))
		}
	}
	return answer
}

func effectName(effect model.Effect) string {
	switch {
	case effect.Has(model.Writes | model.Locks):
		return "writes"
	case effect.Has(model.Keeps):
		return "keeps"
	case effect.Has(model.Reads):
		return "reads"
	}
	return "unknown"
}
