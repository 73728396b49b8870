package sinks

import (
	"go/types"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow/ssautil"
	"typemend/checker/model"
)

// A sink is a parameter through which a library prints, encodes or decodes a value, going by its dynamic type.
type sink struct {
	// name is the function as its callers write it, such as "json.Marshal".
	name    string
	encoder *model.Encoder
	decoder *model.Decoder
	// formatted is set when the parameter before this one is a format.
	formatted bool
}

// sinkAt tells whether an argument of a call goes to a sink.
func (a *Analysis) sinkAt(call ssa.CallInstruction, index int) *sink {
	common, callee := call.Common(), ssautil.Callee(call.Common())
	receivers := len(common.Args) - common.Signature().Params().Len()
	if isYAMLCallback(common.Value) {
		return &sink{name: common.Value.Name(), decoder: model.MapDecoder}
	}
	if callee == nil || index-receivers != model.SinkParameter(callee.Signature()) || index < receivers {
		return nil
	}
	if _, ok := a.sinks[callee]; !ok {
		known := sinkOf(callee, model.Of(callee))
		if known == nil && (common.IsInvoke() || !a.isOwn(callee.Pkg())) {
			known = sinkOf(callee, model.ByConvention(callee))
		}
		a.sinks[callee] = known
		if known != nil && known.decoder != nil && common.IsInvoke() && a.hasOtherMeaning(call) {
			a.sinks[callee] = nil
		}
	}
	return a.sinks[callee]
}

func sinkOf(fn *types.Func, facts model.Function) *sink {
	if facts.Encoder == nil && facts.Decoder == nil {
		return nil
	}
	name := fn.Name()
	if fn.Signature().Recv() == nil {
		name = fn.Pkg().Name() + "." + name
	}
	return &sink{name: name, encoder: facts.Encoder, decoder: facts.Decoder, formatted: model.IsFormatted(fn)}
}

// isYAMLCallback recognises the parameter of UnmarshalYAML(unmarshal func(any) error).
func isYAMLCallback(called ssa.Value) bool {
	return ssautil.Is[*ssa.Parameter](called) && ssautil.Is[*types.Signature](called.Type().Underlying()) && called.Parent().Name() == "UnmarshalYAML"
}
