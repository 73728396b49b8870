package local

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
)

// A Condition is a test without `&&`, `||` or `!`, and how it came out.
type Condition struct {
	Test ast.Expr
	// Tag is set if Test is a case of `switch Tag`.
	Tag   ast.Expr
	Holds bool
}

// Conditions gives the tests that every way to a node has passed, the latest first, as long as nothing that they
// read can have changed since. Those outside the function literal around the node are left out.
func (f *Function) Conditions(at ast.Node) (conditions []Condition) {
	from := f.pointBefore(at)
	for _, candidate := range f.testsOnOneWayTo(from) {
		t := candidate.test
		operands := slices.Concat(f.pathsIn(t.tag), f.pathsIn(t.condition))
		if t.typeSwitch == nil && f.always(from, func(p *point) bool { return p == candidate }, f.changesAny(operands...)) {
			conditions = append(conditions, Condition{Test: t.condition, Tag: t.tag, Holds: t.holds})
		}
	}
	return conditions
}

// testsOnOneWayTo includes all that are on every way.
func (f *Function) testsOnOneWayTo(to *point) (tests []*point) {
	if to == nil {
		return nil
	}
	next := map[*point]*point{to: nil}
	f.walkBack(to, func(p *point) bool {
		for _, earlier := range p.preds {
			if _, ok := next[earlier]; !ok {
				next[earlier] = p
			}
		}
		return true
	})
	for p := to.graph.entry; p != nil; p = next[p] {
		if p.event == assumes {
			tests = append(tests, p)
		}
	}
	slices.Reverse(tests)
	return tests
}

func (f *Function) pathsIn(e ast.Expr) (paths []path) {
	if e == nil {
		return nil
	}
	ast.Inspect(e, func(node ast.Node) bool {
		part, ok := node.(ast.Expr)
		if !ok {
			return true
		}
		x := f.pathOf(part)
		if x.isExact() {
			paths = append(paths, x.prefix(len(withoutAddress(x.steps))))
		}
		return !x.isExact()
	})
	return paths
}

func (f *Function) changesAny(paths ...path) func(*point) bool {
	return func(p *point) bool {
		return slices.ContainsFunc(paths, func(x path) bool { return f.changes(p, x) != No })
	}
}

// nilTest gives what a test has compared with nil, and whether that was nil.
func (f *Function) nilTest(t test) (operand ast.Expr, isNil bool) {
	if t.tag != nil {
		if t.condition == nil || f.isNil(t.condition) {
			return t.tag, t.holds
		}
		if t.typeSwitch != nil && t.holds {
			return t.tag, false
		}
		return nil, false
	}
	comparison, ok := t.condition.(*ast.BinaryExpr)
	if !ok || (comparison.Op != token.EQL && comparison.Op != token.NEQ) {
		return nil, false
	}
	isNil = t.holds == (comparison.Op == token.EQL)
	if f.isNil(comparison.Y) {
		return comparison.X, isNil
	}
	if f.isNil(comparison.X) {
		return comparison.Y, isNil
	}
	return nil, false
}

// HasSucceeded tells whether every way to a node has seen the latest run of an operation succeed. That is a comma-ok
// form or a call whose last result is a bool or an error, tested on the spot or through a variable.
func (f *Function) HasSucceeded(operation ast.Expr, at ast.Node) bool {
	operation = ast.Unparen(operation)
	// What was shown before a function literal was made stays so, unless the operation runs again.
	for f.owner(at) != f.owner(operation) && f.owner(at) != f.declaration {
		if f.hasSucceeded(operation, f.pointBefore(at)) {
			return true
		}
		at = f.owner(at)
	}
	return f.hasSucceeded(operation, f.pointBefore(at))
}

func (f *Function) hasSucceeded(operation ast.Expr, from *point) bool {
	ran := f.pointAfter(operation)
	return from != nil && f.always(from,
		func(p *point) bool { return f.successAt(p) == operation },
		func(p *point) bool { return p == ran })
}

// successAt gives the operation that a point shows to have succeeded, or nil.
func (f *Function) successAt(p *point) ast.Expr {
	var outcome ast.Expr
	if t, ok := f.testAt(p); ok {
		if operand, isNil := f.nilTest(t); operand != nil && isNil && isError(f.info.TypeOf(operand)) {
			outcome = ast.Unparen(operand)
		} else if operand == nil && t.tag == nil && t.holds {
			outcome = ast.Unparen(t.condition)
		}
	}
	if outcome == nil || f.pathOf(outcome).root == nil {
		return outcome
	}
	definitions := f.definitions(f.pathOf(outcome), f.pointBefore(outcome))
	if len(definitions) != 1 || definitions[0].Target == nil || !f.pathOf(definitions[0].Target).equals(f.pathOf(outcome)) {
		return nil
	}
	if only := definitions[0]; only.Kind == Assigned || (only.Kind == Received && only.Target == only.last) {
		return ast.Unparen(only.Value)
	}
	return nil
}

func isError(t types.Type) bool {
	return t != nil && types.Identical(t, types.Universe.Lookup("error").Type())
}

// A TypeTest lets code run only while an interface holds certain types.
type TypeTest struct {
	// Test is the clause of a type switch, or an assertion whose `ok` was true.
	Test  ast.Node
	Types []ast.Expr
}

// TypeTestOf gives the latest test of an expression's type that every way to it has passed, if it has not changed
// since. For the variable of a type switch, that is its own clause. It is nil if there is none.
func (f *Function) TypeTestOf(e ast.Expr) *TypeTest {
	return f.typeTest(f.pathOf(e), f.pointBefore(e))
}

func (f *Function) typeTest(x path, from *point) *TypeTest {
	if !x.isExact() || from == nil {
		return nil
	}
	// The types of one clause are on different ways to it.
	testAt := func(p *point) ast.Node {
		if t := p.test; t.typeSwitch != nil && t.holds {
			clause := f.parent[t.condition]
			if f.pathOf(t.tag).equals(x) || (len(x.steps) == 0 && f.info.Implicits[clause] == x.root) {
				return clause
			}
		} else if assertion, ok := f.successAt(p).(*ast.TypeAssertExpr); ok && f.pathOf(assertion.X).equals(x) {
			if ran := f.pointAfter(assertion); ran != nil && ran.graph == p.graph && f.writtenBetween(x, ran, p) == No {
				return assertion
			}
		}
		return nil
	}
	for _, candidate := range f.testsOnOneWayTo(from) {
		found := testAt(candidate)
		if found == nil || !f.always(from, func(p *point) bool { return testAt(p) == found }, f.changesAny(x)) {
			continue
		}
		if clause, ok := found.(*ast.CaseClause); ok {
			return &TypeTest{Test: clause, Types: clause.List}
		}
		return &TypeTest{Test: found, Types: []ast.Expr{found.(*ast.TypeAssertExpr).Type}}
	}
	return f.typeTest(x, f.outside(from.graph.entry, x))
}

// AlwaysReaches tells whether every way on from the end of one node comes to another before the function returns,
// or the first runs again.
func (f *Function) AlwaysReaches(from, to ast.Node) bool {
	start, end := f.pointAfter(from), f.pointBefore(to)
	if start == nil || end == nil || start.graph != end.graph {
		return false
	}
	isMissed := false
	return start == end || f.walkOn(start, func(p *point) bool {
		isMissed = isMissed || (p != end && (p == start || len(p.succs) == 0))
		return p != end && !isMissed
	}) && !isMissed
}
