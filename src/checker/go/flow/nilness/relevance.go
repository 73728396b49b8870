package nilness

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	sym "typemend/checker/flow/nilness/symbolic"
	"typemend/checker/flow/ssautil"
)

// isRelevantCondition reports whether a branch's condition could ever contradict the state. Most cannot, and leaving them out keeps
// the ways through a function alike, so that few need to be walked.
func (s *search) isRelevantCondition(f *frame, condition ssautil.Condition, st state) bool {
	tested, _, testsNil := condition.NilTest()
	if testsNil && s.conversion != nil && types.Identical(tested.Type(), s.conversion.X.Type()) {
		return true
	}
	if s.correlated(f.fn)[condition.Value] || isSiblingResult(condition, st) {
		return true
	}
	inputs := inputsOf(condition.Value, maxSpelling)
	return len(inputs) == 0 || slices.ContainsFunc(inputs, func(input ssa.Value) bool {
		path := f.path(input)
		if _, isParameter := input.(*ssa.Parameter); isParameter && (f.caller != nil || ssautil.IsError(input.Type())) {
			return true
		}
		return path.Kind == sym.Number || st.facts.Have(path.Is) || st.facts.Have(f.term(input).Is) ||
			st.subjectHas(sym.Load(path)) || path.Kind == sym.Field && st.subjectHas(path.X) ||
			path.Kind == sym.Field && st.subject != nil && path.Name == st.subject.Name
	})
}

// isSiblingResult reports whether a condition tests another result of the call or lookup that the subject is from.
func isSiblingResult(condition ssautil.Condition, st state) bool {
	tested, _, ok := condition.NilTest()
	if !ok {
		tested = condition.Value
	}
	extract, ok := tested.(*ssa.Extract)
	return ok && st.follows(extract.Tuple)
}

// correlated gives the conditions of a function that share an input with another, or test a local variable.
func (a *Analysis) correlated(fn *ssa.Function) map[ssa.Value]bool {
	return a.correlations.Get(fn, func() map[ssa.Value]bool {
		var conditions []ssa.Value
		users := map[any]int{}
		for _, branch := range ssautil.Instructions[*ssa.If](fn) {
			if condition, ok := ssautil.OnEdge(branch.Block(), branch.Block().Succs[0]); ok {
				conditions = append(conditions, condition.Value)
				for _, input := range inputsOf(condition.Value, maxSpelling) {
					users[a.identityOf(input)]++
				}
			}
		}
		correlated := map[ssa.Value]bool{}
		for _, condition := range conditions {
			correlated[condition] = slices.ContainsFunc(inputsOf(condition, maxSpelling), func(input ssa.Value) bool {
				return users[a.identityOf(input)] > 1 || isLocalState(input)
			})
		}
		return correlated
	})
}

// isLocalState reports whether a value depends on the way taken, or comes with others whose nil-ness it may tell.
func isLocalState(value ssa.Value) bool {
	switch value := value.(type) {
	case *ssa.Phi, *ssa.Extract:
		return true
	case *ssa.UnOp:
		return ssautil.Variable(value.X) != nil
	}
	return false
}

// identityOf is the same for values that may be equal: reads of one field or variable, and calls of one function.
func (a *Analysis) identityOf(value ssa.Value) any {
	switch value := value.(type) {
	case *ssa.Field:
		return a.field(value.X.Type(), value.Field)
	case *ssa.UnOp:
		if address, ok := value.X.(*ssa.FieldAddr); ok {
			return a.field(address.X.Type(), address.Field)
		}
		return value.X
	case *ssa.Call:
		if isQuestion(value) {
			return ssautil.Callee(value.Common())
		}
	}
	return value
}

// inputsOf gives the values that a condition is computed from, with the calls among them and their arguments.
func inputsOf(value ssa.Value, depth int) []ssa.Value {
	var inputs, operands []ssa.Value
	switch value := value.(type) {
	case *ssa.Const:
	case *ssa.BinOp:
		operands = []ssa.Value{value.X, value.Y}
	case *ssa.Convert:
		operands = []ssa.Value{value.X}
	case *ssa.ChangeType:
		operands = []ssa.Value{value.X}
	case *ssa.MakeInterface:
		operands = []ssa.Value{value.X}
	case *ssa.Lookup:
		inputs, operands = []ssa.Value{value}, []ssa.Value{value.X}
	case *ssa.Call:
		if operands = ssautil.Arguments(value.Common()); ssautil.BuiltinName(value.Common()) == "" {
			inputs = []ssa.Value{value}
		}
	default:
		inputs = []ssa.Value{value}
	}
	for _, operand := range operands {
		if depth > 0 {
			inputs = append(inputs, inputsOf(operand, depth-1)...)
		}
	}
	return inputs
}
