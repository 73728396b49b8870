package receivers

import (
	"go/constant"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow/guard"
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
			t.follow(carrier{value: call.Value(), shape: from.shape, index: choose(call.Common().Args[0] == from.value, from.index, -1)})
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
	common, callee := call.Common(), guard.Callee(call.Common())
	if sink := t.sinkAt(call, index); sink != nil {
		t.arrive(from, call, index, *sink)
		return
	}
	if callee != nil && ownerOf(callee) == "reflect" && callee.Name() != "DeepEqual" {
		t.reflected = true
		return
	}
	if common.IsInvoke() {
		t.dispatched(from, call, index)
		return
	}
	body := t.wrapperBody(common.StaticCallee())
	if body == nil || index >= len(body.Params) {
		t.escapes = true
		return
	}
	t.join(t.flowFrom(from.in(body.Params[index])), call)
}

// sinkAt tells whether an argument of a call goes to a sink.
func (a *Analysis) sinkAt(call ssa.CallInstruction, index int) *sink {
	common, callee := call.Common(), guard.Callee(call.Common())
	receivers := len(common.Args) - common.Signature().Params().Len()
	if isYAMLCallback(common.Value) {
		return &sink{name: common.Value.Name(), decoder: mapDecoder}
	}
	if callee == nil || index-receivers != sinkParameter(callee.Signature()) || index < receivers {
		return nil
	}
	if _, ok := a.sinks[callee]; !ok {
		known := librarySink(callee)
		if known == nil && (common.IsInvoke() || !a.isOwn(callee.Pkg())) {
			known = conventionalSink(callee, common.IsInvoke())
		}
		a.sinks[callee] = known
		if known != nil && known.decoder == unknownDecoder && a.hasOtherMeaning(callee) {
			a.sinks[callee] = nil
		}
	}
	return a.sinks[callee]
}

// isYAMLCallback recognises the parameter of UnmarshalYAML(unmarshal func(any) error).
func isYAMLCallback(called ssa.Value) bool {
	_, isParameter := called.(*ssa.Parameter)
	_, isFunction := called.Type().Underlying().(*types.Signature)
	return isParameter && isFunction && called.Parent().Name() == "UnmarshalYAML"
}

// wrapperBody spares the loading of packages that can hardly hold a wrapper.
func (a *Analysis) wrapperBody(callee *ssa.Function) *ssa.Function {
	if callee == nil {
		return nil
	}
	object := callee.Object()
	switch {
	case len(originOf(callee).Blocks) > 0:
	case object == nil || object.Pkg() == nil:
		return nil
	case a.isOwn(object.Pkg()):
		if a.decodersOnly && !a.mayDecode(object.Pkg()) {
			return nil
		}
	case isStandard(object.Pkg()) || !returnsError(callee.Signature) || !slices.ContainsFunc(object.Pkg().Imports(), isDecoderPackage):
		return nil
	}
	return a.program.Body(callee)
}

// mayDecode tells whether a package of the repository leads to a decoder through its imports.
func (a *Analysis) mayDecode(pkg *types.Package) bool {
	known, ok := a.decoding[pkg.Path()]
	if !ok {
		known = a.isOwn(pkg) && slices.ContainsFunc(pkg.Imports(), func(imported *types.Package) bool {
			return isDecoderPackage(imported) || a.mayDecode(imported) || !a.isOwn(imported) && !isStandard(imported)
		})
		a.decoding[pkg.Path()] = known
	}
	return known
}

func isStandard(pkg *types.Package) bool {
	first, _, _ := strings.Cut(pkg.Path(), "/")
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
	if !isString(format.Type()) {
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
