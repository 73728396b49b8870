package typeflow

import (
	"go/types"
	"reflect"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow"
	"typemend/checker/flow/ssautil"
	"typemend/checker/model"
)

func decodesJSON(call *ssa.CallCommon) bool {
	decoder := modelOf(call).Decoder
	return decoder != nil && decoder.JSON
}

// targetOf gives what a decoder is to fill.
func targetOf(decode *ssa.CallCommon) ssa.Value {
	signature := decode.Signature()
	return decode.Args[len(decode.Args)-signature.Params().Len()+model.SinkParameter(signature)]
}

// decodedInto notes a JSON decoder whose target is the start of the path, if the decoder fills the path's end.
func (w *walk) decodedInto(at *path, decode ssa.CallInstruction) {
	for part := range at.suffixes() {
		switch {
		case part.kind > element || part.keys:
			return
		case part.of != nil && decodesItself(part.of):
			w.lose(state{path: part})
			return
		case part.kind == field && !isDecoded(part.step):
			return
		}
	}
	w.foundDecode(decode)
}

func (w *walk) foundDecode(decode ssa.CallInstruction) {
	if !slices.Contains(w.decodes, decode) {
		w.decodes = append(w.decodes, decode)
	}
}

func decodesItself(t types.Type) bool {
	return ssautil.MethodNamed(types.NewPointer(t), "UnmarshalJSON") != nil
}

func isDecoded(selected step) bool {
	return (selected.field.Exported() || selected.field.Embedded()) && tagOf(selected).Get("json") != "-"
}

func tagOf(selected step) reflect.StructTag {
	return reflect.StructTag(selected.of.Underlying().(*types.Struct).Tag(selected.index))
}

// filledByReflection accounts for the decoders that may fill an exported field, which is the path's first step.
func (w *walk) filledByReflection(at *path) {
	w.note(open)
	decodes := w.decodersOf(at.fieldKey())
	if decodesItself(at.of) || len(decodes) == 0 && tagOf(at.step) != "" {
		w.note(lost)
		return
	}
	for _, other := range []string{"yaml", "toml", "bson", "mapstructure", "msgpack", "db"} {
		if _, isTagged := tagOf(at.step).Lookup(other); isTagged {
			w.note(lost)
		}
	}
	for _, decode := range decodes {
		if decodesJSON(decode.Common()) {
			w.decodedInto(at, decode)
		} else {
			w.note(lost)
		}
	}
}

// decodersOf gives the repository's calls of a decoder whose target has this field somewhere inside it.
func (t *tracer) decodersOf(fieldKey flow.Key) []ssa.CallInstruction {
	if t.decodedFields != nil {
		return t.decodedFields[fieldKey]
	}
	t.decodedFields = map[flow.Key][]ssa.CallInstruction{}
	isDecoder := func(call *ssa.CallCommon) bool { return modelOf(call).Decoder != nil }
	for _, decode := range callsIn(t.mentioning(t.program.Loaded.Repository(), decoderNames...), isDecoder) {
		for _, target := range t.trace(targetOf(decode.Common()), nil, withinRepository).sources {
			t.markDecoded(target.value.Type(), decode, map[types.Type]bool{})
		}
	}
	return t.decodedFields[fieldKey]
}

func (t *tracer) markDecoded(target types.Type, decode ssa.CallInstruction, seen map[types.Type]bool) {
	if seen[target] || decodesItself(target) {
		return
	}
	seen[target] = true
	switch shape := target.Underlying().(type) {
	case interface{ Elem() types.Type }:
		t.markDecoded(shape.Elem(), decode, seen)
	case *types.Struct:
		for index := range shape.NumFields() {
			if selected := fieldStep(target, index); isDecoded(selected) && canHoldInterface(selected.field.Type()) {
				t.decodedFields[selected.fieldKey()] = append(t.decodedFields[selected.fieldKey()], decode)
				t.markDecoded(selected.field.Type(), decode, seen)
			}
		}
	}
}

// mayKeepNumbers reports whether the call's decoder may have been told to give numbers as json.Number.
func (t *tracer) mayKeepNumbers(decode ssa.CallInstruction) bool {
	if decode.Common().Signature().Recv() == nil {
		return false
	}
	isEverAsked := slices.ContainsFunc(model.NumberSwitches, func(name string) bool {
		return len(t.mentionsIn(t.mentioning(t.program.Loaded.Repository(), name[strings.LastIndex(name, ".")+1:]), name)) > 0
	})
	decoder := decode.Common().Args[0]
	if made, _ := resultOf(decoder); made == nil || !ssautil.Calls(&made.Call, "encoding/json.NewDecoder") {
		return !t.isOwn(packageOf(decoder)) || isEverAsked
	}
	return slices.ContainsFunc(t.uses(decoder), func(use mention) bool {
		call, ok := use.by.(ssa.CallInstruction)
		if !ok || call.Common().Signature().Recv() == nil || call.Common().Args[0] != decoder {
			return isEverAsked
		}
		return ssautil.Calls(call.Common(), model.NumberSwitches...)
	})
}

// replacingDecodes gives the JSON decoders that run, on every way, between the store of a value and a site.
// A decoder fills what a pointer in an interface leads to, and replaces any other value.
func replacingDecodes(value source, s site) []ssa.CallInstruction {
	fn := s.instr.Parent()
	box, ok := value.by.(*ssa.MakeInterface)
	if !ok || box.Parent() != fn || ssautil.IsPointer(value.value.Type()) {
		return nil
	}
	store := ssautil.OnlyUse(box)
	if !ssautil.Is[*ssa.Store](store) && !ssautil.Is[*ssa.MapUpdate](store) {
		return nil
	}
	return slices.DeleteFunc(callsIn([]*ssa.Function{fn}, decodesJSON), func(decode ssa.CallInstruction) bool {
		return !ssautil.Dominates(store, decode) || !ssautil.Dominates(decode, s.instr)
	})
}

// isReplaced reports whether a decoder that fills the interface has run since a value was put there.
func (found *outcome) isReplaced(value source, s site) bool {
	return slices.ContainsFunc(replacingDecodes(value, s), func(decode ssa.CallInstruction) bool { return slices.Contains(found.decodes, decode) })
}
