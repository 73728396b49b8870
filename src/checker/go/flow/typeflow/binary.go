package typeflow

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow"
	"typemend/checker/flow/ssautil"
	"typemend/checker/model"
	"typemend/checker/wire"
)

const binaryPath = "encoding/binary"

// A BinaryValue visibly reaches the data argument of a function of encoding/binary.
type BinaryValue struct {
	Function string       `json:"function"`
	Call     wire.Span    `json:"call"`
	Type     wire.TypeRef `json:"type"`
	At       wire.Span    `json:"at"`
	// Direct means that the value is the argument itself, and does not come through a wrapper.
	Direct bool `json:"direct"`
}

// BinaryValues gives what the repository hands to encoding/binary, directly or through functions that pass it on.
func BinaryValues(program *flow.Program) []BinaryValue {
	t := newTracer(program)
	var values []BinaryValue
	program.Each(candidates(program), func(fn *ssa.Function) {
		for _, call := range ssautil.Instructions[*ssa.Call](fn) {
			if movesBinary(ssautil.Callee(call.Common())) {
				values = append(values, t.binaryValues(call)...)
			}
		}
	})
	return values
}

// candidates gives the functions under review, and the wrappers that they may hand a value to, directly or not.
func candidates(program *flow.Program) []*ssa.Function {
	functions, seen := slices.Clone(program.Roots()), map[string]bool{}
	for _, fn := range functions {
		seen[flow.FuncKey(fn)] = true
	}
	for next := 0; next < len(functions); next++ {
		for _, call := range ssautil.Instructions[ssa.CallInstruction](functions[next]) {
			callee := call.Common().StaticCallee()
			if callee == nil || callee.Object() == nil || model.SinkParameter(callee.Signature) < 0 || seen[flow.FuncKey(callee)] {
				continue
			}
			seen[flow.FuncKey(callee)] = true
			if pkg := callee.Object().Pkg(); pkg != nil && program.InRepository(pkg.Path()) && slices.Contains(program.Loaded.Imports(pkg.Path()), binaryPath) && program.Body(callee) != nil {
				functions = append(functions, program.Body(callee))
			}
		}
	}
	return functions
}

// movesBinary recognises the functions that take their data as the third argument.
func movesBinary(callee *types.Func) bool {
	return callee != nil && pathOf(callee) == binaryPath && callee.Signature().Recv() == nil &&
		slices.Contains([]string{"Write", "Read", "Append", "Encode", "Decode"}, callee.Name())
}

func (t *tracer) binaryValues(call *ssa.Call) []BinaryValue {
	data := call.Call.Args[2]
	box, direct := data.(*ssa.MakeInterface)
	direct = direct && !types.IsInterface(box.X.Type())
	// A wrapper that sorts its argument by type may never let an unsized one through, and one in a test may be
	// there to see the call fail.
	if !direct && (t.isConditional(call) || ssautil.IsTestCode(call.Parent()) && len(ssautil.Referrers(call)) > 0) {
		return nil
	}
	var values []BinaryValue
	for _, arrival := range t.trace(data, nil, withinRepository).sources {
		if node, _ := t.expressionOf(arrival); node != nil {
			values = append(values, BinaryValue{
				Function: ssautil.Callee(&call.Call).Name(),
				Call:     t.program.Span(t.syntaxOf(call)),
				Type:     wire.Type(arrival.value.Type()),
				At:       t.program.Span(node),
				Direct:   direct,
			})
		}
	}
	return values
}
