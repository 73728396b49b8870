package typeflow

import (
	"go/types"
	"reflect"
	"slices"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow"
)

// Each takes its target as the second argument, counting the receiver.
var jsonDecoders = []string{
	"encoding/json.Unmarshal",
	"(*encoding/json.Decoder).Decode",
	"(*github.com/gin-gonic/gin.Context).BindJSON",
	"(*github.com/gin-gonic/gin.Context).ShouldBindJSON",
	"(*github.com/gorilla/websocket.Conn).ReadJSON",
}

// These take their target in the same place, and fill an interface with other types.
var otherDecoders = []string{
	"(*encoding/gob.Decoder).Decode",
	"gopkg.in/yaml.v2.Unmarshal",
	"gopkg.in/yaml.v3.Unmarshal",
	"go.yaml.in/yaml/v3.Unmarshal",
}

const useNumber = "(*encoding/json.Decoder).UseNumber"

var numberSwitches = []string{
	useNumber,
	"github.com/gin-gonic/gin.EnableJsonDecoderUseNumber",
	"github.com/gin-gonic/gin/binding.EnableDecoderUseNumber",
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
	return methodOf(types.NewPointer(t), "UnmarshalJSON") != nil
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
		if slices.Contains(jsonDecoders, calleeName(decode.Common())) {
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
	for _, name := range slices.Concat(jsonDecoders, otherDecoders) {
		for _, decode := range t.repository().callsOf(name) {
			for _, target := range t.trace(decode.Common().Args[1], nil, withinRepository).sources {
				t.markDecoded(target.value.Type(), decode, map[types.Type]bool{})
			}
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
	isEverAsked := slices.ContainsFunc(numberSwitches, func(name string) bool { return len(t.repository().mentions[name]) > 0 })
	decoder := decode.Common().Args[0]
	if made, _ := resultOf(decoder); made == nil || calleeName(&made.Call) != "encoding/json.NewDecoder" {
		return !t.isOwn(packageOf(decoder)) || isEverAsked
	}
	return slices.ContainsFunc(t.uses(decoder), func(use mention) bool {
		call, ok := use.by.(ssa.CallInstruction)
		if !ok || call.Common().Signature().Recv() == nil || call.Common().Args[0] != decoder {
			return isEverAsked
		}
		return calleeName(call.Common()) == useNumber
	})
}
