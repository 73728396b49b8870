package sinks

import (
	"go/constant"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow/ssautil"
	"typemend/checker/model"
)

// A handoff is the arrival of a value at a sink.
type handoff struct {
	sink sink
	// call is the first call on the way, and final is that of the sink.
	call, final ssa.CallInstruction
	// nested is set when the value is only a part of what the sink is given.
	nested bool
	// format is set while the verb depends on a wrapper's parameter; operand is then the value's place after it.
	format  *ssa.Parameter
	operand int
}

func (t *tracker) passed(from carrier, call ssa.CallInstruction) {
	if builtin, ok := call.Common().Value.(*ssa.Builtin); ok {
		if builtin.Name() == "append" && from.shape != itself && call.Value() != nil {
			if call.Common().Args[0] != from.value {
				from.index = -1
			}
			t.follow(from.in(call.Value()))
		}
		return
	}
	for index, argument := range call.Common().Args {
		if argument == from.value {
			t.passedAt(from, call, index)
		}
	}
}

func (t *tracker) passedAt(from carrier, call ssa.CallInstruction, index int) {
	common := call.Common()
	if sink := t.sinkAt(call, index); sink != nil {
		t.arrive(from, call, index, *sink)
		return
	}
	if ssautil.Calls(common, "reflect.ValueOf", "reflect.TypeOf") {
		t.reflected = true
		return
	}
	if common.IsInvoke() {
		t.dispatched(from, call, index)
		return
	}
	body := t.wrapperBody(call)
	if body == nil || index >= len(body.Params) {
		t.escapes = true
		return
	}
	t.join(t.flowFrom(from.in(body.Params[index])), call)
}

// wrapperBody spares the loading of packages that can hardly hold a wrapper.
func (a *Analysis) wrapperBody(call ssa.CallInstruction) *ssa.Function {
	callee := call.Common().StaticCallee()
	if callee == nil {
		return nil
	}
	object := callee.Object()
	switch {
	case ssautil.PackagePath(callee) == ssautil.PackagePath(call.Parent()):
	case object == nil || object.Pkg() == nil:
		return nil
	case a.isOwn(object.Pkg()):
		if a.decodersOnly && !a.mayDecode(object.Pkg().Path()) {
			return nil
		}
	case isStandard(object.Pkg().Path()) || !returnsError(callee.Signature) || !slices.ContainsFunc(a.program.Loaded.Imports(object.Pkg().Path()), isDecoderPackage):
		return nil
	}
	return a.program.Body(callee)
}

// mayDecode tells whether a package of the repository leads to a decoder through its imports.
func (a *Analysis) mayDecode(path string) bool {
	return a.decoding.Get(path, func() bool {
		return a.program.InRepository(path) && slices.ContainsFunc(a.program.Loaded.Imports(path), func(imported string) bool {
			return isDecoderPackage(imported) || a.mayDecode(imported) || !a.program.InRepository(imported) && !isStandard(imported)
		})
	})
}

// isDecoderPackage leaves out fmt, which everything imports and next to nothing scans with.
func isDecoderPackage(path string) bool { return path != "fmt" && model.HasDecoder(path) }

func returnsError(signature *types.Signature) bool {
	results := signature.Results()
	return results.Len() > 0 && ssautil.IsError(results.At(results.Len()-1).Type())
}

func isStandard(path string) bool {
	first, _, _ := strings.Cut(path, "/")
	return !strings.Contains(first, ".")
}

func (t *tracker) arrive(from carrier, call ssa.CallInstruction, index int, sink sink) {
	isSpread := from.shape == listed && call.Common().Signature().Variadic()
	arrival := handoff{sink: sink, call: call, final: call, nested: from.shape != itself && !isSpread, operand: from.index}
	switch {
	case sink.decoder != nil && arrival.nested:
	case sink.formatted && sink.encoder != nil:
		t.addFormatted(arrival, call.Common().Args[index-1])
	default:
		t.add(arrival)
	}
}

// join adds the flowSummary that goes on inside a callee, or after a field.
func (t *tracker) join(rest *flowSummary, call ssa.CallInstruction) {
	for _, test := range rest.tests {
		if !slices.Contains(t.tests, test) {
			t.tests = append(t.tests, test)
		}
	}
	t.reflected = t.reflected || rest.reflected
	t.escapes = t.escapes || rest.escapes
	t.isExhausted = t.isExhausted || rest.isExhausted
	for _, arrival := range rest.handoffs {
		if call != nil {
			arrival.call = call
		}
		if format := arrival.format; format == nil {
			t.add(arrival)
		} else if parameters, arguments := format.Parent().Params, call.Common().Args; len(parameters) == len(arguments) {
			t.addFormatted(arrival, arguments[slices.Index(parameters, format)])
		}
	}
}

func (t *tracker) addFormatted(arrival handoff, format ssa.Value) {
	if !ssautil.IsString(format.Type()) {
		return
	}
	switch format := withoutPlainText(format).(type) {
	case *ssa.Parameter:
		arrival.format = format
		t.add(arrival)
	case *ssa.Const:
		arrival.format = nil
		arrival.sink.encoder = printerFor(constant.StringVal(format.Value), arrival.operand)
		if arrival.sink.encoder != nil {
			t.add(arrival)
		}
	}
}

// withoutPlainText drops what a wrapper puts round a format, if that has no verbs.
func withoutPlainText(format ssa.Value) ssa.Value {
	joined, ok := format.(*ssa.BinOp)
	if !ok || joined.Op != token.ADD {
		return format
	}
	isPlain := func(part ssa.Value) bool {
		text, ok := part.(*ssa.Const)
		return ok && !strings.Contains(constant.StringVal(text.Value), "%")
	}
	switch {
	case isPlain(joined.X):
		return withoutPlainText(joined.Y)
	case isPlain(joined.Y):
		return withoutPlainText(joined.X)
	}
	return format
}

// add keeps one handoff of each kind, so that a flowSummary stays small however many ways it takes.
func (j *flowSummary) add(arrival handoff) {
	if !slices.ContainsFunc(j.handoffs, func(other handoff) bool {
		return other.sink.encoder == arrival.sink.encoder && other.sink.decoder == arrival.sink.decoder &&
			other.nested == arrival.nested && other.format == arrival.format
	}) {
		j.handoffs = append(j.handoffs, arrival)
	}
}
