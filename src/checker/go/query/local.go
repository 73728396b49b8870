package query

import (
	"go/ast"

	"typemend/checker/local"
	"typemend/checker/wire"
)

// localParams has the spans of all questions about local flow. They lie in one declaration.
type localParams struct {
	// At is the place, and Of the expression, that the question is about.
	At, Of   wire.Span
	To       *wire.Span
	Contents bool
	// Before means the start of At and not its end, and Through the end of To.
	Before, Through bool
}

type localQuestion struct {
	*Program
	*local.Function
	localParams
	at, to ast.Node
	of     ast.Expr
}

func init() {
	registerLocal("nilness", func(q localQuestion) any {
		ask := q.NilnessOf
		if q.Contents {
			ask = q.NilnessBehind
		}
		found := ask(q.of, q.at)
		return map[string]any{"state": found.State, "source": orNil(found.Source)}
	})
	registerLocal("conditions", func(q localQuestion) any {
		return mapped(q.Conditions(q.at), func(c local.Condition) any {
			return map[string]any{"test": q.optionalSpan(c.Test), "tag": q.optionalSpan(c.Tag), "holds": c.Holds}
		})
	})
	registerLocal("hasSucceeded", func(q localQuestion) any { return q.HasSucceeded(q.of, q.at) })
	registerLocal("hasNoEffect", func(q localQuestion) any { return q.HasNoEffect(q.at) })
	registerLocal("alwaysReaches", func(q localQuestion) any { return q.AlwaysReaches(q.at, q.to) })
	registerLocal("typeTest", func(q localQuestion) any {
		found := q.TypeTestOf(q.of)
		if found == nil {
			return nil
		}
		return map[string]any{"test": q.SpanOf(found.Test), "types": mapped(found.Types, func(t ast.Expr) any { return q.SpanOf(t) })}
	})
	registerLocal("definitions", func(q localQuestion) any {
		return mapped(q.Definitions(q.of, q.at), func(d local.Definition) any {
			return map[string]any{"kind": d.Kind, "target": q.optionalSpan(d.Target), "value": q.optionalSpan(d.Value), "index": d.Index}
		})
	})
	registerLocal("liveness", func(q localQuestion) any {
		ask := q.LivenessAfter
		if q.Before {
			ask = q.LivenessBefore
		}
		found := ask(q.of, q.at)
		return map[string]any{"isLive": found.IsLive, "reads": mapped(found.Reads, q.SpanOf)}
	})
	registerLocal("writtenBetween", func(q localQuestion) any {
		return q.WrittenIn(q.of, q.Contents, local.Interval{From: q.at, To: q.to, IncludesFrom: q.Before, IncludesTo: q.Through})
	})
	registerLocal("usageOfVariable", func(q localQuestion) any { return q.usage(q.UsageOfVariable(q.of)) })
	registerLocal("usageOfArgument", func(q localQuestion) any { return q.usage(q.UsageOfArgument(q.of)) })
}

// registerLocal adds a question that has no answer unless its spans are nodes of one declaration.
func registerLocal(name string, answer func(localQuestion) any) {
	register("local."+name, func(p *Program, params localParams) any {
		place, ok := p.Locate(params.At)
		if !ok || len(place.Path) < 2 {
			return nil
		}
		declaration, ok := place.Path[len(place.Path)-2].(ast.Decl)
		if !ok {
			return nil
		}
		q := localQuestion{Program: p, localParams: params, at: p.nodeIn(declaration, params.At)}
		q.of, _ = p.nodeIn(declaration, params.Of).(ast.Expr)
		if params.To != nil {
			q.to = p.nodeIn(declaration, *params.To)
		}
		if q.at == nil || (q.of == nil && params.Of.Path != "") || (q.to == nil && params.To != nil) {
			return nil
		}
		q.Function = local.New(p.Program, declaration, place.Info)
		return answer(q)
	})
}

// nodeIn gives the innermost node of a declaration that covers a span, or nil.
func (p *Program) nodeIn(declaration ast.Decl, at wire.Span) (found ast.Node) {
	whole := p.SpanOf(declaration)
	if !whole.Contains(at) {
		return nil
	}
	offset := whole.Start - int(declaration.Pos())
	ast.Inspect(declaration, func(node ast.Node) bool {
		if node == nil {
			return false
		}
		// Finding where a long sum starts takes as long as the sum is, and its left operand starts there too.
		sum, isInSum := found.(*ast.BinaryExpr)
		covers := at.End <= int(node.End())+offset && ((isInSum && sum.X == node) || int(node.Pos())+offset <= at.Start)
		// A declared function's type starts at `func`, so it would cover the receiver.
		if _, isType := node.(*ast.FuncType); covers && !isType {
			found = node
		}
		return covers
	})
	return found
}

func (p *Program) usage(usage local.Usage) any {
	spans := func(nodes []ast.Node) []wire.Span { return mapped(nodes, p.SpanOf) }
	return map[string]any{
		"writes": spans(usage.Writes), "keeps": spans(usage.Keeps), "returns": spans(usage.Returns),
		"compares": spans(usage.Compares), "unknown": spans(usage.Unknown), "isConfined": usage.IsConfined,
	}
}

func (p *Program) optionalSpan(e ast.Expr) any {
	if e == nil {
		return nil
	}
	return p.SpanOf(e)
}

func orNil[T comparable](value T) *T {
	var zero T
	if value == zero {
		return nil
	}
	return &value
}

func mapped[From, To any](items []From, change func(From) To) []To {
	changed := make([]To, len(items))
	for i, item := range items {
		changed[i] = change(item)
	}
	return changed
}
