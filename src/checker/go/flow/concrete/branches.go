package concrete

import (
	"go/token"
	"go/types"
	"reflect"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow/guard"
)

// isConditional reports whether an instruction runs under a test that may stand for the type, such as that of a tag.
func isConditional(instr ssa.Instruction) bool {
	return isConditionalBelow(nil, instr)
}

func isConditionalBelow(top *ssa.BasicBlock, instr ssa.Instruction) bool {
	for condition := range guard.Conditions(instr.Block()) {
		test, isInstr := condition.Value.(ssa.Instruction)
		if isInstr && top != nil && !top.Dominates(test.Block()) {
			continue
		}
		_, _, isNilTest := condition.NilTest()
		isPresenceTest := is[*ssa.Extract](test) && typeTest(condition.Value) == nil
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
func isInspected(s site) bool {
	if s.checked && goesToReflection(s.operand) {
		return true
	}
	for condition := range guard.Conditions(s.instr.Block()) {
		if test := typeTest(condition.Value); test != nil {
			if condition.Holds && identical(test.AssertedType, s.asked) {
				return true
			}
		} else if _, _, isNilTest := condition.NilTest(); examines(condition.Value, s.operand, isNilTest, 0) {
			return true
		}
	}
	return false
}

func goesToReflection(operand ssa.Value) bool {
	uses := operand.Referrers()
	return uses != nil && slices.ContainsFunc(*uses, func(use ssa.Instruction) bool {
		call, ok := use.(*ssa.Call)
		return ok && calleeName(&call.Call) == "reflect.ValueOf"
	})
}

// examines reports whether a test is computed from the operand, by a call or by comparing it with a value.
func examines(test, operand ssa.Value, needsCall bool, depth int) bool {
	instr, ok := test.(ssa.Instruction)
	if !ok || depth > 4 || sameValue(test, operand, true) {
		return false
	}
	needsCall = needsCall && !is[*ssa.Call](test)
	return slices.ContainsFunc(instr.Operands(nil), func(part *ssa.Value) bool {
		return !needsCall && !is[*ssa.TypeAssert](test) && sameValue(*part, operand, true) || examines(*part, operand, needsCall, depth+1)
	})
}

// enclosingCase gives the types of which the operand is known to have one, and the block where that begins.
func enclosingCase(assertion *ssa.TypeAssert) (tests []*ssa.TypeAssert, body *ssa.BasicBlock) {
	for body = assertion.Block(); body != nil; body = body.Idom() {
		tests = nil
		for _, pred := range body.Preds {
			condition, _ := guard.OnEdge(pred, body)
			if test := typeTest(condition.Value); test != nil && condition.Holds && sameValue(test.X, assertion.X, false) {
				tests = append(tests, test)
			} else if tested, isNil, _ := condition.NilTest(); !isNil || !sameValue(tested, assertion.X, false) {
				tests = nil
				break
			}
		}
		if len(tests) > 0 {
			return tests, body
		}
	}
	return nil, nil
}

// contradicted gives the tests of the case around an assertion, if the assertion fails for a type that passes one.
func contradicted(assertion *ssa.TypeAssert) []*ssa.TypeAssert {
	tests, body := enclosingCase(assertion)
	passes := func(test *ssa.TypeAssert) bool { return holds(test.AssertedType, assertion.AssertedType) }
	isVague := func(test *ssa.TypeAssert) bool {
		return types.IsInterface(test.AssertedType) || isGeneric(test.AssertedType)
	}
	switch {
	case !slices.ContainsFunc(tests, func(test *ssa.TypeAssert) bool { return !passes(test) }), slices.ContainsFunc(tests, isVague):
		return nil
	case slices.ContainsFunc(tests, passes) && (assertion.CommaOk || isConditionalBelow(body, assertion)):
		return nil
	case tests[0].X != assertion.X && mayChange(assertion, body):
		return nil
	}
	return tests
}

// mayChange reports whether memory may be written between the start of a block and an assertion that reads it again.
func mayChange(assertion *ssa.TypeAssert, from *ssa.BasicBlock) bool {
	for instr := range instructions(assertion.Parent()) {
		if !from.Dominates(instr.Block()) || instr.Block() == assertion.Block() && !slices.Contains(guard.Before(assertion), instr) {
			continue
		}
		switch instr := instr.(type) {
		case *ssa.MapUpdate:
			if isPartOf(assertion.X, instr.Map) {
				return true
			}
		case *ssa.Store:
			if isPartOf(assertion.X, instr.Addr) {
				return true
			}
		case *ssa.Call:
			if !is[*ssa.Builtin](instr.Call.Value) && !readOnly.MatchString(calleeName(&instr.Call)) {
				return true
			}
		}
	}
	return false
}

func isPartOf(part, whole ssa.Value) bool {
	instr, ok := part.(ssa.Instruction)
	return sameValue(part, whole, false) || ok && isRead(part) && isPartOf(*instr.Operands(nil)[0], whole)
}

func isRead(value ssa.Value) bool {
	switch value := value.(type) {
	case *ssa.UnOp:
		return value.Op == token.MUL
	case *ssa.Field, *ssa.FieldAddr, *ssa.Index, *ssa.IndexAddr, *ssa.Lookup, *ssa.Extract, *ssa.TypeAssert,
		*ssa.MakeInterface, *ssa.ChangeInterface, *ssa.ChangeType:
		return true
	}
	return false
}

// sameValue reports whether two values are the same expression. Calls count as such only if `throughCalls` says so.
func sameValue(a, b ssa.Value, throughCalls bool) bool {
	if a == b || a == nil || b == nil || reflect.TypeOf(a) != reflect.TypeOf(b) || !types.Identical(a.Type(), b.Type()) {
		return a == b && a != nil
	}
	switch a := a.(type) {
	case *ssa.Const:
		return a.String() == b.String()
	case *ssa.Field:
		if a.Field != b.(*ssa.Field).Field {
			return false
		}
	case *ssa.FieldAddr:
		if a.Field != b.(*ssa.FieldAddr).Field {
			return false
		}
	case *ssa.Extract:
		if a.Index != b.(*ssa.Extract).Index {
			return false
		}
	case *ssa.Call:
		if !throughCalls || a.Call.Method != b.(*ssa.Call).Call.Method {
			return false
		}
	default:
		if !isRead(a) || !isRead(b) {
			return false
		}
	}
	return slices.EqualFunc(a.(ssa.Instruction).Operands(nil), b.(ssa.Instruction).Operands(nil), func(a, b *ssa.Value) bool {
		return sameValue(*a, *b, throughCalls)
	})
}

// alternatives gives the other types that the site's function is ready to find in the same operand.
func alternatives(s site, sites []site) []types.Type {
	var others []types.Type
	for _, other := range sites {
		isSame := other.unwraps || s.unwraps || other.generic == nil && sameValue(other.operand, s.operand, true)
		if other.instr != s.instr && isSame && (other.checked || isConditional(other.instr)) {
			others = append(others, other.asked)
		}
	}
	return others
}
