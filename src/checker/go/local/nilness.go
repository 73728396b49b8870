package local

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"

	"typemend/checker/model"
)

// Nilness says whether a value is nil, over all the ways to it.
type Nilness struct {
	State NilState
	// Source is where the nil comes from, for Nil and MayBeNil.
	Source NilSource
}

type NilState string

const (
	NotNil NilState = "notNil"
	Nil    NilState = "nil"
	// MayBeNil means that a visible source of nil reaches it, on some way or for some input.
	MayBeNil     NilState = "mayBeNil"
	UnknownIfNil NilState = "unknown"
	// unreached is that of no way at all.
	unreached NilState = ""
)

type NilSource string

const (
	// FromZero is a variable or field that was never set.
	FromZero    NilSource = "zero"
	FromLiteral NilSource = "literal"
	// FromTest is a comparison with nil that came out equal.
	FromTest NilSource = "test"
	// FromMissingKey is a map's element whose presence is not tested.
	FromMissingKey NilSource = "missingKey"
	// FromFailure is a result whose `ok` or error is not looked at.
	FromFailure NilSource = "failure"
	// FromCallee is a callee that returns nil on some way.
	FromCallee NilSource = "callee"
)

var notNil, unknownIfNil = Nilness{State: NotNil}, Nilness{State: UnknownIfNil}

func (n Nilness) join(other Nilness) Nilness {
	switch {
	case n.State == unreached:
		return other
	case other.State == unreached, n.State == other.State:
		return n
	case n.Source != "":
		return Nilness{MayBeNil, n.Source}
	case other.Source != "":
		return Nilness{MayBeNil, other.Source}
	}
	return unknownIfNil
}

// NilnessOf asks about an expression as if it stood at the start of a node.
func (f *Function) NilnessOf(e ast.Expr, at ast.Node) Nilness { return f.nilness(e, nil, at) }

// NilnessBehind asks about what a pointer leads to.
func (f *Function) NilnessBehind(e ast.Expr, at ast.Node) Nilness {
	pointer, ok := f.underlying(e).(*types.Pointer)
	if !ok {
		return unknownIfNil
	}
	return f.nilness(e, []step{{kind: dereference, typ: pointer.Elem()}}, at)
}

func (f *Function) nilness(e ast.Expr, rest []step, at ast.Node) Nilness {
	search := nilSearch{f, map[nilKey]bool{}}
	if result := search.value(e, rest, f.pointBefore(at)); result.State != unreached {
		return result
	}
	return unknownIfNil
}

type nilKey struct {
	from *point
	path string
}

// A nilSearch goes back from a use to the tests and definitions that decide it.
type nilSearch struct {
	*Function
	// underway is the searches that have led to this one. A loop that comes back to one adds nothing to it.
	underway map[nilKey]bool
}

// value asks about what some steps lead to from an expression's value.
func (s nilSearch) value(e ast.Expr, rest []step, at *point) Nilness {
	e = ast.Unparen(e)
	x := s.pathOf(e).extend(rest...)
	switch {
	case s.isNil(e) && !isIndirect(rest):
		return Nilness{Nil, FromLiteral}
	case endsInAddress(x.steps):
		return notNil
	case x.isExact() && len(x.steps) <= maxSteps:
		return s.place(x, at)
	case x.isMapElement() && len(rest) == 0:
		return Nilness{MayBeNil, FromMissingKey}
	}
	switch e := e.(type) {
	case *ast.UnaryExpr:
		if e.Op == token.AND && rest[0].kind == dereference {
			return s.value(e.X, rest[1:], at)
		}
	case *ast.CompositeLit:
		return s.literal(e, rest)
	case *ast.CallExpr:
		return s.call(e, rest, at)
	}
	if len(rest) == 0 && (is[*ast.FuncLit](e) || is[*types.Func](s.info.Uses[nameIn(e)])) {
		return notNil
	}
	return unknownIfNil
}

func nameIn(e ast.Expr) *ast.Ident {
	if selector, ok := e.(*ast.SelectorExpr); ok {
		return selector.Sel
	}
	return asName(e)
}

// stored is value for a place of this type. An interface that is given any other type is not nil.
func (s nilSearch) stored(e ast.Expr, rest []step, in types.Type) Nilness {
	given := s.underlying(e)
	if len(rest) == 0 && is[*types.Interface](underlying(in)) && !is[*types.Interface](given) && !s.isNil(e) && given != types.Typ[types.Invalid] {
		return notNil
	}
	return s.value(e, rest, s.pointBefore(e))
}

func (s nilSearch) literal(literal *ast.CompositeLit, rest []step) Nilness {
	if len(rest) == 0 {
		return notNil
	}
	structure, isStruct := s.underlying(literal).(*types.Struct)
	if !isStruct || rest[0].kind != field {
		if len(literal.Elts) == 0 {
			return zero(rest, 1)
		}
		return unknownIfNil
	}
	for i, value := range literal.Elts {
		if pair, ok := value.(*ast.KeyValueExpr); ok && asName(pair.Key) != nil && asName(pair.Key).Name == rest[0].name {
			return s.stored(pair.Value, rest[1:], rest[0].typ)
		} else if !ok && i < structure.NumFields() && structure.Field(i).Name() == rest[0].name {
			return s.stored(value, rest[1:], rest[0].typ)
		}
	}
	return zero(rest, 0)
}

// zero asks about a part of zeroed memory, which starts after this many pointers.
func zero(rest []step, pointers int) Nilness {
	if level(rest) > pointers {
		return unknownIfNil
	}
	return Nilness{Nil, FromZero}
}

func (s nilSearch) call(call *ast.CallExpr, rest []step, at *point) Nilness {
	if s.info.Types[call.Fun].IsType() && len(call.Args) == 1 {
		return s.stored(call.Args[0], rest, s.info.TypeOf(call.Fun))
	}
	if builtin, ok := s.calleeOf(call).(*types.Builtin); ok && (builtin.Name() == "new" || builtin.Name() == "make") && len(call.Args) > 0 {
		if len(rest) == 0 {
			return notNil
		}
		if s.info.Types[call.Args[0]].IsType() {
			return zero(rest, 1)
		}
		return s.value(call.Args[0], rest[1:], at)
	}
	if len(rest) > 0 {
		return unknownIfNil
	}
	return s.result(call, 0, false)
}

func (s nilSearch) place(x path, from *point) (result Nilness) {
	if from == nil {
		return unknownIfNil
	}
	key := nilKey{from, x.String()}
	if s.underway[key] {
		return result
	}
	s.underway[key] = true
	defer delete(s.underway, key)
	if isGlobal(x.root) && len(x.steps) == 0 {
		if home, value := s.initializer(x.root); home != nil && (nilSearch{home, s.underway}).stored(value, nil, x.base) == notNil {
			return notNil
		}
	}
	isComplete := s.walkBack(from, func(p *point) bool {
		decided := s.decidedAt(p, x, from)
		result = result.join(decided)
		return decided.State == unreached && !(p.event == writes && p.path.leadsTo(x) == Yes)
	})
	if !isComplete {
		return result.join(unknownIfNil)
	}
	return result
}

// decidedAt gives what one point shows about a path, which is asked about at a later one.
func (s nilSearch) decidedAt(p *point, x path, asked *point) Nilness {
	if t, ok := s.testAt(p); ok {
		if operand, isNil := s.nilTest(t); operand != nil && s.pathOf(operand).equals(x) {
			if isNil {
				return Nilness{Nil, FromTest}
			}
			return notNil
		}
	}
	if x.isMapElement() || is[*types.Map](underlying(x.typ())) {
		if lookup, ok := s.successAt(p).(*ast.IndexExpr); ok && s.pathOf(lookup.X).equals(x) {
			return notNil
		} else if ok && s.pathOf(lookup).equals(x) {
			return unknownIfNil
		}
	}
	switch {
	case p.event == enters:
		return s.onEntry(p, x)
	case p.event == writes && p.path.leadsTo(x) == Yes:
		return s.defined(p, x, asked)
	case s.changes(p, x) != No:
		return unknownIfNil
	case s.needsNotNil(p, x):
		return notNil
	}
	return Nilness{}
}

// needsNotNil tells whether a point is not passed with nil: it follows the pointer, stores in the map, or starts a
// round over its elements.
func (s nilSearch) needsNotNil(p *point, x path) bool {
	if p.definition.Kind == Ranged && s.pathOf(p.definition.Value).equals(x) {
		return !is[*types.Pointer](underlying(x.typ()))
	}
	if p.definition.Kind == Updated && len(p.path.steps) > len(s.pathOf(p.definition.Target).steps) {
		return false
	}
	if x.leadsTo(p.path) != Yes || !isIndirect(p.path.steps[len(x.steps):]) {
		return false
	}
	return is[*types.Pointer](underlying(x.typ())) || (p.event == writes && len(p.path.steps) == len(x.steps)+2 && p.path.isMapElement())
}

func (s nilSearch) onEntry(entry *point, x path) Nilness {
	if s.isResultOf(entry.graph.owner, x) {
		return zero(x.steps, 0)
	}
	if made := s.outside(entry, x); made != nil {
		return s.place(x, made)
	}
	if x.isMapElement() {
		return Nilness{MayBeNil, FromMissingKey}
	}
	return unknownIfNil
}

func (s nilSearch) defined(p *point, x path, asked *point) Nilness {
	definition, rest := p.definition, x.steps[len(p.path.steps):]
	switch {
	case definition.Kind == Zeroed:
		return zero(rest, 0)
	case definition.Kind == Assigned:
		return s.stored(definition.Value, rest, p.path.typ())
	case definition.Kind != Received || len(rest) > 0:
		return unknownIfNil
	}
	operation := ast.Unparen(definition.Value)
	hasSucceeded := definition.Target != definition.last && s.always(asked,
		func(q *point) bool { return s.successAt(q) == operation || s.isOtherWrite(q, p, x) },
		func(q *point) bool { return q == p })
	result := unknownIfNil
	call, isCall := operation.(*ast.CallExpr)
	if isCall {
		result = s.result(call, definition.Index, hasSucceeded)
	}
	outcome := s.pathOf(definition.last)
	canFail := !isCall || s.reportsFailure(call)
	if result.State == NotNil || hasSucceeded || !canFail || definition.Target == definition.last {
		return result
	}
	isLookedAt := s.always(asked,
		func(q *point) bool { return (q.event == reads && q.path.equals(outcome)) || s.isOtherWrite(q, p, x) },
		func(q *point) bool { return q == p })
	if isLookedAt {
		return unknownIfNil
	}
	return Nilness{MayBeNil, FromFailure}
}

// isOtherWrite tells whether a way back ends at a point, because another definition than this one decides it.
func (s nilSearch) isOtherWrite(p, definition *point, x path) bool {
	return p != definition && (p.event == enters || (p.event == writes && p.path.leadsTo(x) == Yes))
}

func (f *Function) reportsFailure(call *ast.CallExpr) bool {
	signature, ok := f.underlying(call.Fun).(*types.Signature)
	if !ok || signature.Results().Len() < 2 {
		return false
	}
	last := signature.Results().At(signature.Results().Len() - 1).Type()
	return isError(last) || types.Identical(last, types.Typ[types.Bool])
}

// result asks about one result of a call, over all of the callee's returns or those that report success.
func (s nilSearch) result(call *ast.CallExpr, index int, hasSucceeded bool) (result Nilness) {
	callee, _ := s.calleeOf(call).(*types.Func)
	if index == 0 && model.Of(callee).NeverNil {
		return notNil
	}
	body := s.body(callee)
	if body == nil {
		return unknownIfNil
	}
	results := body.results()
	g := body.graphOf(body.declaration)
	key := nilKey{g.entry, string(rune(index))}
	if index >= results.Len() || s.underway[key] {
		return unknownIfNil
	}
	s.underway[key] = true
	defer delete(s.underway, key)
	inner := nilSearch{body, s.underway}
	for _, exit := range g.returns {
		if !hasSucceeded || !inner.isFailure(exit, results) {
			result = result.join(inner.returned(exit, results, index, hasSucceeded))
		}
	}
	switch {
	case result.State == NotNil && !body.isSetInLiteral(results.At(index)):
		return notNil
	case result.Source != "" && !hasSucceeded:
		return Nilness{MayBeNil, FromCallee}
	}
	return unknownIfNil
}

func (s nilSearch) returned(exit *point, results *types.Tuple, index int, hasSucceeded bool) Nilness {
	values := exit.node.(*ast.ReturnStmt).Results
	switch len(values) {
	case results.Len():
		return s.stored(values[index], nil, results.At(index).Type())
	case 0:
		return s.place(pathOfVariable(results.At(index)), exit)
	}
	if call, ok := ast.Unparen(values[0]).(*ast.CallExpr); ok && len(values) == 1 {
		return s.result(call, index, hasSucceeded)
	}
	return unknownIfNil
}

// isFailure tells whether a return gives `false` or an error last.
func (s nilSearch) isFailure(exit *point, results *types.Tuple) bool {
	last := results.Len() - 1
	if values := exit.node.(*ast.ReturnStmt).Results; len(values) == results.Len() {
		if value := s.info.Types[values[last]].Value; value != nil && value.Kind() == constant.Bool {
			return !constant.BoolVal(value)
		}
	}
	return isError(results.At(last).Type()) && s.returned(exit, results, last, false).State == NotNil
}

func (f *Function) isSetInLiteral(variable *types.Var) bool {
	return slices.ContainsFunc(f.summary(variable, 0), func(e effect) bool {
		return e.kind == written && f.owner(e.at) != f.declaration
	})
}
