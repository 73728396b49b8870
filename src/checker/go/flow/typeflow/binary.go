package typeflow

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow"
	"typemend/checker/flow/guard"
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
	for _, pkg := range usersOfBinary(program) {
		for _, fn := range pkg.Functions {
			for instr := range instructions(fn) {
				if call, ok := instr.(*ssa.Call); ok && movesBinary(guard.Callee(&call.Call)) {
					values = append(values, t.binaryValues(call)...)
				}
			}
		}
	}
	return values
}

// usersOfBinary gives the packages that import encoding/binary, among those under review and those that they import.
func usersOfBinary(program *flow.Program) []*flow.Package {
	var users []*flow.Package
	for _, target := range program.Targets() {
		for _, pkg := range append([]*types.Package{target.Types}, target.Types.Imports()...) {
			imports := slices.ContainsFunc(pkg.Imports(), func(imported *types.Package) bool { return imported.Path() == binaryPath })
			if imports && program.InRepository(pkg.Path()) && !slices.Contains(users, program.Package(pkg.Path())) {
				users = append(users, program.Package(pkg.Path()))
			}
		}
	}
	return users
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
	// A wrapper that sorts its argument by type may never let an unsized one through.
	if !direct && isConditional(call) {
		return nil
	}
	var values []BinaryValue
	for _, arrival := range t.trace(data, nil, withinRepository).sources {
		if node, _ := t.expressionOf(arrival); node != nil {
			values = append(values, BinaryValue{
				Function: guard.Callee(&call.Call).Name(),
				Call:     t.program.Span(t.syntaxOf(call)),
				Type:     wire.Type(arrival.value.Type()),
				At:       t.program.Span(node),
				Direct:   direct,
			})
		}
	}
	return values
}
