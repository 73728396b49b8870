package receivers

import (
	"go/ast"
	"go/types"
	"iter"
	"slices"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow"
	"typemend/checker/wire"
)

// An Arrival is an expression whose value reaches a printer, an encoder or a decoder.
type Arrival struct {
	Value Place `json:"value"`
	// Sink names the library function, and SinkAt is its call.
	Sink   string    `json:"sink"`
	SinkAt wire.Span `json:"sinkAt"`
	// Wrapper is the function that the value is given to, if that is not the sink.
	Wrapper string `json:"wrapper,omitempty"`
	// Escapes is set when the value has other uses too, which a change of its type may upset.
	Escapes bool `json:"escapes"`
}

// A source is a value of a known type that sets out in an interface.
type source struct {
	value ssa.Value
	// at is the conversion, or the call that takes the value for a type parameter.
	at ssa.Instruction
}

func sourcesIn(fn *ssa.Function) iter.Seq[source] {
	return func(yield func(source) bool) {
		for instruction := range instructions(fn) {
			for _, value := range erasedBy(instruction) {
				if !yield(source{value, instruction}) {
					return
				}
			}
		}
	}
}

// erasedBy lists the operands whose type an instruction hides.
func erasedBy(instruction ssa.Instruction) []ssa.Value {
	if wrapper, ok := instruction.(*ssa.MakeInterface); ok {
		return []ssa.Value{wrapper.X}
	}
	if change, ok := instruction.(*ssa.ChangeType); ok && isTypeParameter(change.X.Type()) && !isTypeParameter(change.Type()) {
		return []ssa.Value{change.X}
	}
	call, ok := instruction.(ssa.CallInstruction)
	if !ok || call.Common().StaticCallee() == nil || call.Common().StaticCallee().Origin() == nil {
		return nil
	}
	var erased []ssa.Value
	parameters, arguments := call.Common().StaticCallee().Origin().Signature.Params(), call.Common().Args
	for index, argument := range arguments[len(arguments)-parameters.Len():] {
		if isTypeParameter(parameters.At(index).Type()) && !types.IsInterface(argument.Type()) {
			erased = append(erased, argument)
		}
	}
	return erased
}

// plainFlow gives no flowSummary for a value that code on the way may treat specially.
func (a *Analysis) plainFlow(from source, followsResults bool) *flowSummary {
	tracker := a.newTracker()
	tracker.followsResults = followsResults
	if call, ok := from.at.(ssa.CallInstruction); ok {
		tracker.passed(carrier{value: from.value}, call)
	} else {
		tracker.follow(carrier{value: from.at.(ssa.Value)})
	}
	if tracker.reflected || slices.ContainsFunc(tracker.tests, func(test types.Type) bool { return passes(from.value.Type(), test) }) {
		return &flowSummary{}
	}
	return tracker.flowSummary
}

// passes compares by name, since the test may stand in a package that was checked apart.
func passes(t, test types.Type) bool {
	wanted, ok := test.Underlying().(*types.Interface)
	if !ok {
		return wire.Identity(t) == wire.Identity(test)
	}
	for method := range wanted.Methods() {
		if object, _, _ := types.LookupFieldOrMethod(t, false, method.Pkg(), method.Name()); object == nil {
			return false
		}
	}
	return true
}

// arrival gives nothing for a value that no expression stands for, such as one of a call's several results.
func (a *Analysis) arrival(from source, way *flowSummary, to handoff) (Arrival, bool) {
	pkg := a.program.PackageOf(from.at.Parent())
	expression := expressionOf(pkg, from)
	if expression == nil {
		return Arrival{}, false
	}
	node, ok := a.cursorAt(pkg.Files, expression)
	if !ok {
		return Arrival{}, false
	}
	arrival := Arrival{
		Value:   a.placeOf(pkg.Info, node),
		Sink:    to.sink.name,
		SinkAt:  a.callSpan(to.final),
		Escapes: way.escapes,
	}
	if callee := to.call.Common().StaticCallee(); to.call != to.final && callee != nil && callee.Parent() == nil {
		_, arrival.Wrapper = ownerAndName(callee)
	}
	return arrival, true
}

// expressionOf finds the source of a value: an argument by its position, and anything else by the last mention of the value.
func expressionOf(pkg *flow.Package, from source) ast.Expr {
	expression := argumentOf(from)
	if expression == nil {
		expression = lastMention(from)
	}
	if _, isTuple := pkg.Info.TypeOf(expression).(*types.Tuple); isTuple {
		return nil
	}
	return expression
}

func argumentOf(from source) ast.Expr {
	value, use, offset := from.value, from.at, 0
	if _, isCall := from.at.(ssa.CallInstruction); !isCall {
		value = from.at.(ssa.Value)
		use = onlyUse(value)
		// A mention shows that the converted value is held in a variable, and was not made for the call.
		if len(*value.Referrers()) > 1 {
			return nil
		}
	}
	if store, ok := use.(*ssa.Store); ok {
		value, offset = variadicList(store)
		if value == nil {
			return nil
		}
		use = onlyUse(value)
	}
	call, ok := use.(ssa.CallInstruction)
	if !ok {
		return nil
	}
	common, syntax := call.Common(), callSyntax(call)
	index := slices.Index(common.Args, value) - (len(common.Args) - common.Signature().Params().Len()) + offset
	if syntax == nil || index < 0 || index >= len(syntax.Args) {
		return nil
	}
	return syntax.Args[index]
}

// variadicList is the slice of arguments that a store helps to make, and the store's place in it.
func variadicList(store *ssa.Store) (ssa.Value, int) {
	slot, ok := store.Addr.(*ssa.IndexAddr)
	if !ok {
		return nil, 0
	}
	if array, ok := slot.X.(*ssa.Alloc); ok && array.Comment == "varargs" {
		uses := usesOf(array)
		list, _ := uses[len(uses)-1].(ssa.Value)
		return list, int(slot.Index.(*ssa.Const).Int64())
	}
	return nil, 0
}

func lastMention(from source) ast.Expr {
	instructions := from.at.Block().Instrs
	for _, instruction := range slices.Backward(instructions[:slices.Index(instructions, from.at)]) {
		if mention, ok := instruction.(*ssa.DebugRef); ok && mention.X == from.value && !mention.IsAddr {
			return mention.Expr
		}
	}
	return nil
}
