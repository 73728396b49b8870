package query

import (
	"go/ast"
	"go/types"

	"typemend/checker/flow/typeflow"
	"typemend/checker/wire"
)

func init() {
	register("assertionFlows", func(p *Program, _ struct{}) []typeflow.AssertionFlow { return typeflow.AssertionFlows(p.Flow()) })
	register("wrappedErrors", func(p *Program, _ struct{}) []typeflow.WrappedError { return typeflow.WrappedErrors(p.Flow()) })
	register("catchAllErrors", func(p *Program, _ struct{}) []typeflow.CatchAll { return typeflow.CatchAlls(p.Flow()) })
	register("failedUses", func(p *Program, _ struct{}) []typeflow.FailedUse { return typeflow.FailedUses(p.Flow()) })
	register("binaryValues", func(p *Program, _ struct{}) []typeflow.BinaryValue { return typeflow.BinaryValues(p.Flow()) })
	register("uncheckedAssertions", func(p *Program, _ struct{}) []typeflow.Unchecked { return typeflow.UncheckedAssertions(p.Flow()) })
	register("integerStrings", integerStrings)
}

// integerStrings finds the conversions to a string type of an integer that is no rune or byte, or of a type parameter.
func integerStrings(p *Program, _ struct{}) []wire.Span {
	var conversions []wire.Span
	for _, decl := range p.Reviewed() {
		for node := range ast.Preorder(decl.Node) {
			if call, ok := node.(*ast.CallExpr); ok && isIntegerString(decl.Info, call) {
				conversions = append(conversions, p.SpanOf(call))
			}
		}
	}
	return conversions
}

func isIntegerString(info *types.Info, call *ast.CallExpr) bool {
	if len(call.Args) != 1 || !info.Types[call.Fun].IsType() || info.TypeOf(call.Args[0]) == nil {
		return false
	}
	if to, ok := info.TypeOf(call.Fun).Underlying().(*types.Basic); !ok || to.Kind() != types.String {
		return false
	}
	from, ok := info.TypeOf(call.Args[0]).Underlying().(*types.Basic)
	if !ok {
		_, isParam := types.Unalias(info.TypeOf(call.Args[0])).(*types.TypeParam)
		return isParam
	}
	return from.Info()&types.IsInteger != 0 && from.Kind() != types.Rune && from.Kind() != types.Byte && from.Kind() != types.UntypedRune
}
