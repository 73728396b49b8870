package typeflow

import (
	"go/constant"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow"
	"typemend/checker/flow/ssautil"
)

// isConditional reports whether an instruction runs under a test that may stand for the type, such as that of a tag.
func (t *tracer) isConditional(instr ssa.Instruction) bool {
	return t.isConditionalBelow(nil, instr)
}

func (t *tracer) isConditionalBelow(top *ssa.BasicBlock, instr ssa.Instruction) bool {
	for condition := range t.guards.Conditions(instr) {
		test, isInstr := condition.Value.(ssa.Instruction)
		if isInstr && top != nil && !top.Dominates(test.Block()) {
			continue
		}
		_, _, isNilTest := condition.NilTest()
		isPresenceTest := ssautil.Is[*ssa.Extract](test) && typeTest(condition.Value) == nil
		if !isNilTest && !isPresenceTest && !(isInstr && strings.HasSuffix(test.Block().Comment, ".loop")) {
			return true
		}
	}
	return false
}

// typeTest gives the assertion whose `ok` a value is, or nil.
func typeTest(value ssa.Value) *ssa.TypeAssert {
	if ok, isPart := value.(*ssa.Extract); isPart && ok.Index == 1 {
		test, _ := ok.Tuple.(*ssa.TypeAssert)
		return test
	}
	return nil
}

// isInspected reports whether the code has looked at the operand in some other way before it relies on its type.
func (t *tracer) isInspected(s site) bool {
	if s.checked && goesToReflection(s.operand) {
		return true
	}
	for condition := range t.guards.Conditions(s.instr) {
		if test := typeTest(condition.Value); test != nil {
			if condition.Holds && ssautil.Identical(test.AssertedType, s.asked) {
				return true
			}
		} else if isKindTest(condition.Value) {
			continue
		} else if tested, _, isNilTest := condition.NilTest(); examines(condition.Value, s.operand, isNilTest, 0) ||
			t.validates(condition.Value, s) || t.validates(tested, s) {
			return true
		}
	}
	return false
}

// validates reports whether a test is the verdict of a function that checks what holds the operand for the asked type.
func (t *tracer) validates(test ssa.Value, s site) bool {
	call, _ := resultOf(test)
	if call == nil || !slices.ContainsFunc(call.Call.Args, func(arg ssa.Value) bool { return isPartOf(s.operand, arg) }) {
		return false
	}
	callee := call.Call.StaticCallee()
	if callee == nil || !t.isOwn(packageOf(callee)) || t.program.Body(callee) == nil {
		return false
	}
	return slices.ContainsFunc(ssautil.Instructions[*ssa.TypeAssert](t.program.Body(callee)), func(check *ssa.TypeAssert) bool {
		return check.CommaOk && ssautil.Identical(check.AssertedType, s.asked)
	})
}

// isAccessor reports whether a function does nothing but return this assertion, leaving the choice to its callers.
func isAccessor(s site) bool {
	assertion, ok := s.instr.(*ssa.TypeAssert)
	return ok && len(assertion.Parent().Blocks) == 1 && !slices.ContainsFunc(*assertion.Referrers(), func(use ssa.Instruction) bool {
		return !ssautil.Is[*ssa.Return](use) && !ssautil.Is[*ssa.DebugRef](use)
	})
}

// isRuledOut reports whether the operand is the result of a call whose constant arguments lead past this source.
func (t *tracer) isRuledOut(arrival source, s site) bool {
	call, _ := resultOf(s.operand)
	if call == nil || call.Call.StaticCallee() == nil || flow.FuncKey(call.Call.StaticCallee()) != flow.FuncKey(arrival.by.Parent()) {
		return false
	}
	valueOf := func(value ssa.Value) constant.Value {
		if param, ok := value.(*ssa.Parameter); ok && len(call.Call.Args) == len(param.Parent().Params) {
			value = argumentFor(param, &call.Call)
		}
		if known, ok := value.(*ssa.Const); ok {
			return known.Value
		}
		return nil
	}
	for condition := range t.guards.Conditions(arrival.by) {
		outcome := valueOf(condition.Value)
		if test, ok := condition.Value.(*ssa.BinOp); ok && (test.Op == token.EQL || test.Op == token.NEQ) && valueOf(test.X) != nil && valueOf(test.Y) != nil {
			outcome = constant.MakeBool(constant.Compare(valueOf(test.X), test.Op, valueOf(test.Y)))
		}
		if outcome != nil && outcome.Kind() == constant.Bool && constant.BoolVal(outcome) != condition.Holds {
			return true
		}
	}
	return false
}

// isPlaceholder reports whether a result is a constant that only fills its place beside an error or a false `ok`.
func isPlaceholder(exit *ssa.Return, index int) bool {
	boxed, ok := exit.Results[index].(*ssa.MakeInterface)
	if !ok || !ssautil.Is[*ssa.Const](boxed.X) || index == len(exit.Results)-1 {
		return false
	}
	last := exit.Results[len(exit.Results)-1]
	if flag, ok := last.(*ssa.Const); ok {
		return flag.Value != nil && flag.Value.Kind() == constant.Bool && !constant.BoolVal(flag.Value)
	}
	return ssautil.IsError(last.Type())
}

func goesToReflection(operand ssa.Value) bool {
	uses := operand.Referrers()
	return uses != nil && slices.ContainsFunc(*uses, func(use ssa.Instruction) bool {
		call, ok := use.(*ssa.Call)
		return ok && ssautil.Calls(&call.Call, "reflect.ValueOf")
	})
}

// examines reports whether a test is computed from the operand, by a call or by comparing it with a value.
func examines(test, operand ssa.Value, needsCall bool, depth int) bool {
	instr, ok := test.(ssa.Instruction)
	if !ok || depth > maxTestDepth || sameValue(test, operand, true) {
		return false
	}
	needsCall = needsCall && !ssautil.Is[*ssa.Call](test)
	return slices.ContainsFunc(instr.Operands(nil), func(part *ssa.Value) bool {
		return !needsCall && !ssautil.Is[*ssa.TypeAssert](test) && sameValue(*part, operand, true) || examines(*part, operand, needsCall, depth+1)
	})
}

// alternatives gives the other types that the site's function is ready to find in the same operand.
func (t *tracer) alternatives(s site, sites []site) []types.Type {
	var others []types.Type
	for _, other := range sites {
		isSame := other.unwraps || s.unwraps || other.generic == nil && sameValue(other.operand, s.operand, true)
		if other.instr != s.instr && isSame && (other.checked || t.isConditional(other.instr)) {
			others = append(others, other.asked)
		}
	}
	return others
}

// isTestedForNil reports whether a site runs only after some test of its operand for nil.
func (t *tracer) isTestedForNil(s site) bool {
	for condition := range t.guards.Conditions(s.instr) {
		if tested, _, ok := condition.NilTest(); ok && sameValue(tested, s.operand, true) || ssautil.Is[*ssa.Extract](condition.Value) {
			return true
		}
	}
	return false
}
