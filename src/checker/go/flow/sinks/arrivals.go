package sinks

import (
	"go/ast"
	"go/types"
	"iter"
	"slices"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow/describe"
	"typemend/checker/flow/ssautil"
	"typemend/checker/wire"
)

// An Arrival is an expression whose value reaches a printer, an encoder or a decoder.
type Arrival struct {
	Value describe.Place `json:"value"`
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
		for _, instruction := range ssautil.Instructions[ssa.Instruction](fn) {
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
	if change, ok := instruction.(*ssa.ChangeType); ok && ssautil.IsTypeParameter(change.X.Type()) && !ssautil.IsTypeParameter(change.Type()) {
		return []ssa.Value{change.X}
	}
	call, ok := instruction.(ssa.CallInstruction)
	if !ok || call.Common().StaticCallee() == nil || call.Common().StaticCallee().Origin() == nil {
		return nil
	}
	var erased []ssa.Value
	parameters, arguments := call.Common().StaticCallee().Origin().Signature.Params(), call.Common().Args
	for index, argument := range arguments[len(arguments)-parameters.Len():] {
		if ssautil.IsTypeParameter(parameters.At(index).Type()) && !types.IsInterface(argument.Type()) {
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
	if tracker.isExhausted {
		a.program.Exhausted(ssautil.PositionNear(from.at))
	}
	if tracker.reflected || slices.ContainsFunc(tracker.tests, func(test types.Type) bool { return ssautil.Holds(from.value.Type(), test) }) {
		return &flowSummary{}
	}
	return tracker.flowSummary
}

// arrival gives nothing for a value that no expression stands for, such as one of a call's several results.
func (a *Analysis) arrival(from source, way *flowSummary, to handoff) (Arrival, bool) {
	decl := a.program.Decl(from.at.Parent())
	if decl == nil || decl.Syntax == nil {
		return Arrival{}, false
	}
	expression := expressionOf(decl.Info, from)
	if expression == nil {
		return Arrival{}, false
	}
	node, ok := a.describe.Cursor(decl, expression)
	if !ok {
		return Arrival{}, false
	}
	arrival := Arrival{
		Value:   a.describe.Place(decl, node),
		Sink:    to.sink.name,
		SinkAt:  a.describe.Call(to.final),
		Escapes: way.escapes,
	}
	if callee := to.call.Common().StaticCallee(); to.call != to.final && callee != nil && callee.Parent() == nil {
		arrival.Wrapper = ssautil.DeclaredName(callee)
	}
	return arrival, true
}

// expressionOf finds the source of a value: an argument by its position, and anything else by the last mention of the value.
func expressionOf(info *types.Info, from source) ast.Expr {
	expression := argumentOf(from)
	if expression == nil {
		expression = lastMention(from)
	}
	if _, isTuple := info.TypeOf(expression).(*types.Tuple); isTuple {
		return nil
	}
	return expression
}

func argumentOf(from source) ast.Expr {
	value, use, offset := from.value, from.at, 0
	if _, isCall := from.at.(ssa.CallInstruction); !isCall {
		value = from.at.(ssa.Value)
		use = ssautil.OnlyUse(value)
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
		use = ssautil.OnlyUse(value)
	}
	call, ok := use.(ssa.CallInstruction)
	if !ok {
		return nil
	}
	common, syntax := call.Common(), ssautil.CallSyntax(call)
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
		uses := ssautil.Referrers(array)
		list, _ := uses[len(uses)-1].(ssa.Value)
		return list, int(slot.Index.(*ssa.Const).Int64())
	}
	return nil, 0
}

func lastMention(from source) ast.Expr {
	for mention := range ssautil.ReadsOf(from.value, from.at) {
		if mention.Block() == from.at.Block() {
			return mention.Expr
		}
	}
	return nil
}
