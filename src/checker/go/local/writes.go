package local

import (
	"go/ast"
	"go/types"
	"slices"
)

// An Interval is a stretch of a function's run. It starts at the end of From and stops at the start of To, unless it
// includes them. With no To, it goes on as far as the function does.
type Interval struct {
	From, To                 ast.Node
	IncludesFrom, IncludesTo bool
}

// WrittenBetween is WrittenIn, from the end of one node to the start of another.
func (f *Function) WrittenBetween(e ast.Expr, contents bool, from, to ast.Node) Answer {
	return f.WrittenIn(e, contents, Interval{From: from, To: to})
}

// WrittenIn tells whether an expression's value may change. With `contents`, it asks about what a pointer leads to,
// or about the elements of a slice or map.
func (f *Function) WrittenIn(e ast.Expr, contents bool, interval Interval) Answer {
	x := f.pathOf(e)
	start, end := f.pointAfter(interval.From), (*point)(nil)
	if interval.IncludesFrom {
		start = f.pointBefore(interval.From)
	}
	if interval.IncludesTo {
		end = f.pointAfter(interval.To)
	} else if interval.To != nil {
		end = f.pointBefore(interval.To)
	}
	if !x.isExact() || start == nil || (end == nil && interval.To != nil) {
		return Unknown
	}
	if container, ok := f.underlying(e).(interface{ Elem() types.Type }); ok && contents {
		if is[*types.Pointer](container) {
			x = x.extend(step{kind: dereference, typ: container.Elem()})
		} else {
			x = x.extend(elementSteps(f.underlying(e), step{kind: element, typ: container.Elem()})...)
		}
	}
	if end == nil || end.graph == start.graph {
		return f.writtenBetween(x, start, end)
	}
	// A function literal may run at any time after it is made, and more than once.
	answer := f.writtenBetween(x, start, nil)
	for owner := end.graph.owner; owner != start.graph.owner; owner = f.owner(owner) {
		if owner == f.declaration {
			return Unknown
		}
		answer = answer.or(f.writtenBetween(x, f.graphOf(owner).entry, nil))
	}
	return weakened(answer)
}

func (f *Function) writtenBetween(x path, from, to *point) Answer {
	// A variable that is declared again, in a loop's next round, is another one.
	points, ok := f.between(from, to, func(p *point) bool { return p.event == writes && f.info.Defs[asName(p.node)] == x.root })
	answer := No
	if !ok {
		answer = Unknown
	}
	for _, p := range points {
		// Whoever handed out a pointer may still have it: `n := flag.Int(...)`, then `flag.Parse()`.
		if call, ok := p.node.(*ast.CallExpr); ok && p.event == calls && isIndirect(x.steps) && f.hasEffects(call) && f.comesFromCall(x.root) {
			answer = answer.or(Unknown)
		}
		if answer = answer.or(f.changes(p, x)); answer == Yes {
			break
		}
	}
	return answer
}

func (f *Function) comesFromCall(variable *types.Var) bool {
	for node := range ast.Preorder(f.declaration) {
		if assignment, ok := node.(*ast.AssignStmt); ok && within(assignment, variable.Pos()) && variable.Pos() < assignment.TokPos {
			return slices.ContainsFunc(assignment.Rhs, func(e ast.Expr) bool {
				call, ok := ast.Unparen(e).(*ast.CallExpr)
				return ok && f.hasEffects(call)
			})
		}
	}
	return false
}

func weakened(answer Answer) Answer {
	if answer == No {
		return No
	}
	return Unknown
}

// changes tells whether the event at a point alters the value of a path, or which place the path means.
func (f *Function) changes(p *point, x path) (answer Answer) {
	switch p.event {
	case writes:
		answer = overlap(p.path, x)
		if answer == No && f.mayAlias(p.path, x) {
			answer = Unknown
		}
	case calls:
		call := p.node.(*ast.CallExpr)
		if answer = f.changesThroughOperands(call, x); answer == No && f.changesUnseen(p, call, x) {
			answer = Unknown
		}
	case receives:
		if answer = No; f.isWrittenByLiteral(x, p.graph.owner) {
			answer = Unknown
		}
	default:
		return No
	}
	for _, s := range x.steps {
		if s.key != nil {
			answer = answer.or(weakened(f.changes(p, *s.key)))
		}
	}
	return answer
}

// overlap tells whether a write to one path changes another with the same root.
func overlap(target, x path) Answer { return target.leadsTo(x).or(x.holds(target)) }

// mayAlias tells whether a write may reach a path through another pointer. It goes by types and field names.
func (f *Function) mayAlias(target, x path) bool {
	for i := range len(x.steps) + 1 {
		for j := len(target.steps); j >= 0; j-- {
			a, b := target.prefix(j), x.prefix(i)
			isPart := j < len(target.steps)
			if isPart && (i < len(x.steps) || isIndirect(target.steps[j:])) {
				break
			}
			if a.equals(b) || (!isIndirect(a.steps) && !isIndirect(b.steps)) || !maySharePlace(a, b) {
				continue
			}
			if f.isShared(a) && f.isShared(b) {
				return true
			}
		}
	}
	return false
}

func maySharePlace(a, b path) bool {
	if a.typ() == nil || b.typ() == nil || !types.Identical(a.typ(), b.typ()) || a.isMapElement() != b.isMapElement() {
		return false
	}
	last := func(p path) (step, bool) {
		if len(p.steps) == 0 {
			return step{}, false
		}
		return p.steps[len(p.steps)-1], true
	}
	s, hasS := last(a)
	t, hasT := last(b)
	if (hasS && s.kind == dereference) || (hasT && t.kind == dereference) {
		return true
	}
	return hasS && hasT && s.kind == t.kind && (s.name == t.name || s.name == "" || t.name == "")
}

// isShared tells whether some pointer may lead to a place.
func (f *Function) isShared(x path) bool {
	if x.root == nil || isGlobal(x.root) || isIndirect(x.steps) {
		return true
	}
	return f.hasEffectAround(x, kept, aliased, unseen, returned)
}

// hasEffectAround tells whether a value from which a path can be reached is used in one of these ways.
func (f *Function) hasEffectAround(x path, kinds ...effectKind) bool {
	return slices.ContainsFunc(f.summary(x.root, level(x.steps)), func(e effect) bool {
		// What a function literal does to the variables that it captures is in sight.
		return slices.Contains(kinds, e.kind) && !is[*ast.FuncLit](e.at) && reaches(x.prefix(0).extend(e.steps...), x)
	})
}

// reaches tells whether code that is given a value can write to a path.
func reaches(value, x path) bool {
	if endsInAddress(value.steps) {
		return overlap(value.prefix(len(value.steps)-1), x) != No
	}
	return value.leadsTo(x) != No && isIndirect(x.steps[len(value.steps):])
}

func (f *Function) changesThroughOperands(call *ast.CallExpr, x path) Answer {
	answer := No
	for index, operand := range f.operandsOf(call) {
		if reaches(operand, x) {
			answer = answer.or(f.changesThrough(call, index, operand, x))
		}
		// Another pointer of the same type may lead to the same place.
		for i, s := range x.steps {
			other := x.prefix(i)
			if s.kind == dereference && !other.equals(operand) && operand.typ() != nil && other.typ() != nil && types.Identical(operand.typ(), other.typ()) {
				answer = answer.or(weakened(f.changesThrough(call, index, other, x)))
			}
		}
		if answer == No && isIndirect(x.steps) && f.isOwnCode(call) && holdsPointers(operand.typ()) && f.setsFieldOf(call, index, x) {
			answer = Unknown
		}
	}
	return answer
}

func (f *Function) changesThrough(call *ast.CallExpr, index int, operand, x path) Answer {
	answer := No
	for _, e := range f.effectsOfCall(call, index, max(1, level(x.steps)-level(operand.steps))) {
		switch target := operand.extend(e.steps...); {
		case e.kind == written:
			answer = answer.or(overlap(target, x))
		case (e.kind == unseen || e.kind == kept) && reaches(target, x):
			answer = answer.or(Unknown)
		}
	}
	return answer
}

// setsFieldOf tells whether a callee sets a field that may be on a path which it is not given. After `s := c.state`,
// `c.reset()` may clear `s.next`, and what any pointer leads to may be a field.
func (f *Function) setsFieldOf(call *ast.CallExpr, index int, x path) bool {
	const depth = 2
	isAnyPlace := x.steps[len(x.steps)-1].kind == dereference
	return slices.ContainsFunc(f.effectsOfCall(call, index, depth), func(e effect) bool {
		if isAnyPlace {
			return e.kind == written || e.kind == unseen
		}
		return e.kind == written && level(e.steps) == depth && slices.ContainsFunc(x.steps, func(s step) bool {
			return s.kind == field && s.name == e.steps[len(e.steps)-1].name
		})
	})
}

// changesUnseen tells whether a call may write to a path that it is not given.
func (f *Function) changesUnseen(p *point, call *ast.CallExpr, x path) bool {
	if !f.hasEffects(call) {
		return false
	}
	if f.isWrittenByLiteral(x, p.graph.owner) {
		return true
	}
	if isGlobal(x.root) {
		callee := f.calleeOf(call)
		return f.isOwnCode(call) || (callee.Pkg() != nil && callee.Pkg().Path() == x.root.Pkg().Path())
	}
	// After `flags.IntVar(&n, ...)`, it is `flags.Parse` that writes.
	return (f.isOwnCode(call) || !isIndirect(x.steps)) && f.hasEffectAround(x, kept) ||
		!isIndirect(x.steps) && f.hasEffectAround(x, unseen, aliased)
}

// isWrittenByLiteral tells whether a function literal other than the running one may write to a path meanwhile.
func (f *Function) isWrittenByLiteral(x path, running ast.Node) bool {
	return slices.ContainsFunc(f.summary(x.root, level(x.steps)), func(e effect) bool {
		owner := f.owner(e.at)
		if owner == running || declares(owner, x.root) || owner == f.declaration || f.isDeferred(owner) {
			return false
		}
		target := x.prefix(0).extend(e.steps...)
		return (e.kind == written && overlap(target, x) != No) || (e.kind == unseen && reaches(target, x))
	})
}

func (f *Function) isDeferred(literal ast.Node) bool {
	call, ok := f.outer(literal).(*ast.CallExpr)
	return ok && ast.Unparen(call.Fun) == literal && is[*ast.DeferStmt](f.parent[call])
}

// outside gives the point where a function literal is made, if what holds there for a path holds whenever it runs.
func (f *Function) outside(entry *point, x path) *point {
	literal := entry.graph.owner
	if literal == f.declaration || declares(literal, x.root) {
		return nil
	}
	made := f.pointAfter(literal)
	if made == nil {
		return nil
	}
	call, isOperand := f.outer(literal).(*ast.CallExpr)
	if isOperand && ast.Unparen(call.Fun) == literal && !f.isDeferred(literal) && !is[*ast.GoStmt](f.parent[call]) {
		return made
	}
	if f.writtenBetween(x, made, nil) != No || f.writtenBetween(x, entry, nil) != No {
		return nil
	}
	return made
}
