package concrete

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow"
	"typemend/checker/wire"
)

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
	if !slices.ContainsFunc(program.Targets(), func(pkg *flow.Package) bool { return usesBinary(program, pkg.Types, true) }) {
		return nil
	}
	t := newTracer(program)
	var values []BinaryValue
	for _, name := range []string{"Write", "Read", "Append", "Encode", "Decode"} {
		for _, call := range t.repository().callsOf("encoding/binary." + name) {
			data := call.Common().Args[2]
			box, direct := data.(*ssa.MakeInterface)
			direct = direct && !types.IsInterface(box.X.Type())
			// A wrapper that sorts its argument by type may never let this one through.
			if !direct && isConditional(call) {
				continue
			}
			found := t.trace(data, nil, withinRepository)
			for _, arrival := range found.sources {
				if node, _ := t.expressionOf(arrival); node != nil {
					at, given := program.Span(node), wire.Type(arrival.value.Type())
					values = append(values, BinaryValue{name, program.Span(t.syntaxOf(call)), given, at, direct})
				}
			}
		}
	}
	return values
}

// usesBinary reports whether a package imports encoding/binary, or a package of the repository that may wrap it.
func usesBinary(program *flow.Program, pkg *types.Package, orWrapper bool) bool {
	return slices.ContainsFunc(pkg.Imports(), func(imported *types.Package) bool {
		return imported.Path() == "encoding/binary" || orWrapper && program.InRepository(imported.Path()) && usesBinary(program, imported, false)
	})
}
