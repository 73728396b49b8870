package local

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
)

// An effect is something that a function does with a variable, or with what the steps lead to from it.
type effect struct {
	kind  effectKind
	steps []step
	// at is in the variable's own function.
	at ast.Node
}

type effectKind uint8

const (
	written effectKind = iota
	// kept is a value that is stored where it may outlive the function, or given to a goroutine.
	kept
	returned
	// unseen is a value that goes to code that cannot be read, which may do anything with it.
	unseen
	// aliased is a value that another local variable holds too. What is done through that one is listed as well.
	aliased
	compared
)

type summaryKey struct {
	variable *types.Var
	depth    int
}

// summary lists what is done with a variable anywhere in the function, to the memory that lies up to `depth`
// pointers from it.
func (f *Function) summary(variable *types.Var, depth int) []effect {
	if variable == nil {
		return nil
	}
	key := summaryKey{variable, depth}
	if known, ok := f.summaries[key]; ok {
		return known
	}
	if f.underway[variable] {
		f.cycleCount++
		return nil
	}
	if f.summaryCount++; f.summaryCount > maxSummaries {
		return []effect{{kind: unseen, steps: []step{{kind: address}}, at: f.declaration}}
	}
	f.underway[variable] = true
	defer delete(f.underway, variable)
	cyclesBefore := f.cycleCount
	t := tracker{Function: f, depth: depth}
	for _, use := range f.uses[variable] {
		t.follow(use, nil)
		for literal := f.owner(use); literal != f.declaration && !declares(literal, variable); literal = f.owner(literal) {
			t.capture(literal.(*ast.FuncLit))
		}
	}
	if variable.Kind() == types.ResultVar {
		t.flow(returned, nil, f.declaration)
	}
	// Inside a cycle, the list lacks what the outer summary will add.
	if f.cycleCount == cyclesBefore {
		f.summaries[key] = t.effects
	}
	return t.effects
}

// A tracker follows the uses of one variable outwards.
type tracker struct {
	*Function
	depth   int
	effects []effect
}

// follow notes what becomes of an expression, which stands for these steps from the variable.
func (t *tracker) follow(e ast.Expr, steps []step) {
	switch parent := t.parent[e].(type) {
	case *ast.ParenExpr:
		t.follow(parent, steps)
	case *ast.TypeAssertExpr:
		t.follow(parent, steps)
	case *ast.StarExpr:
		t.follow(parent, join(steps, []step{{kind: dereference}}))
	case *ast.SelectorExpr:
		t.selection(parent, e, steps)
	case *ast.IndexExpr:
		if parent.X == e {
			t.follow(parent, join(steps, elementSteps(t.underlying(e), step{kind: element})))
		} else if t.mayRefer(e, steps) {
			t.flow(compared, steps, parent)
			if assignment, ok := t.outer(parent).(*ast.AssignStmt); ok && parent.Pos() < assignment.TokPos {
				t.flow(kept, steps, parent)
			}
		}
	case *ast.SliceExpr:
		if parent.X == e && is[*types.Array](t.underlying(e)) {
			t.follow(parent, join(steps, []step{{kind: address}}))
		} else if parent.X == e {
			t.follow(parent, steps)
		}
	case *ast.UnaryExpr:
		if parent.Op == token.AND {
			t.follow(parent, join(steps, []step{{kind: address}}))
		}
	case *ast.IncDecStmt:
		t.write(steps, e)
	case *ast.RangeStmt:
		if parent.X != e {
			t.write(steps, e)
		} else if parent.Value != nil && t.mayRefer(parent.Value, nil) {
			t.store(parent.Value, join(steps, elementSteps(t.underlying(e), step{kind: element})))
		}
	case *ast.AssignStmt:
		if slices.Contains(parent.Lhs, e) {
			t.write(steps, e)
		} else if t.mayRefer(e, steps) {
			t.assignment(parent, e, steps)
		}
	default:
		if t.mayRefer(e, steps) {
			t.handOn(parent, e, steps)
		}
	}
}

// handOn notes where a value goes that may refer to the memory in question.
func (t *tracker) handOn(parent ast.Node, e ast.Expr, steps []step) {
	switch parent := parent.(type) {
	case *ast.BinaryExpr:
		if !t.isNil(parent.X) && !t.isNil(parent.Y) {
			t.flow(compared, steps, parent)
		}
	case *ast.ValueSpec:
		t.store(parent.Names[min(max(0, slices.Index(parent.Values, e)), len(parent.Names)-1)], steps)
	case *ast.ReturnStmt:
		if t.owner(parent) == t.declaration {
			t.flow(returned, steps, e)
		} else {
			t.flow(kept, steps, e)
		}
	case *ast.CallExpr:
		if index := slices.Index(parent.Args, e); index >= 0 {
			t.call(parent, index, steps)
		} else if is[*ast.GoStmt](t.parent[parent]) {
			t.flow(kept, steps, parent)
		}
	case *ast.CompositeLit, *ast.KeyValueExpr, *ast.SendStmt:
		t.flow(kept, steps, e)
	}
}

func (t *tracker) selection(selector *ast.SelectorExpr, e ast.Expr, steps []step) {
	if selector.X != e {
		// A variable of another package.
		t.follow(selector, steps)
		return
	}
	more, method, ok := t.member(selector)
	steps = join(steps, more)
	call, isOperand := t.outer(selector).(*ast.CallExpr)
	isCalled := isOperand && ast.Unparen(call.Fun) == selector
	switch {
	case !ok, isCalled && t.underlying(e) == types.Typ[types.Invalid]:
		t.flow(unseen, steps[:max(0, len(steps)-len(more))], selector)
	case method == nil:
		t.follow(selector, steps)
	case !holdsPointers(method.Signature().Recv().Type()):
	case isCalled:
		t.call(call, receiver, steps)
	default:
		t.flow(kept, steps, selector)
		t.flow(unseen, steps, selector)
	}
}

func (t *tracker) assignment(statement *ast.AssignStmt, value ast.Expr, steps []step) {
	if typeSwitch, ok := t.parent[statement].(*ast.TypeSwitchStmt); ok && typeSwitch.Assign == statement {
		for _, alias := range t.aliasesOf(typeSwitch) {
			t.alias(alias, steps, value)
		}
		return
	}
	targets := statement.Lhs
	if len(targets) == len(statement.Rhs) {
		targets = targets[slices.Index(statement.Rhs, value):][:1]
	}
	for _, target := range targets {
		t.store(target, steps)
	}
}

func (t *tracker) store(target ast.Expr, steps []step) {
	name, isName := ast.Unparen(target).(*ast.Ident)
	if isName && name.Name == "_" {
		return
	}
	if to := t.pathOf(target); isName && to.root != nil && !isGlobal(to.root) {
		t.alias(to.root, steps, target)
	} else {
		t.flow(kept, steps, target)
	}
}

func (t *tracker) alias(variable *types.Var, steps []step, at ast.Node) {
	if level(steps) >= t.depth {
		return
	}
	t.flow(aliased, steps, at)
	for _, e := range throughCopy(t.summary(variable, t.depth-level(steps))) {
		t.note(effect{e.kind, join(steps, e.steps), e.at})
	}
}

func (t *tracker) call(call *ast.CallExpr, index int, steps []step) {
	if level(steps) >= t.depth {
		return
	}
	if is[*ast.GoStmt](t.parent[call]) {
		t.flow(kept, steps, call)
	}
	for _, e := range t.effectsOfCall(call, index, t.depth-level(steps)) {
		if all := join(steps, e.steps); e.kind == returned && len(all) <= maxSteps {
			t.follow(call, all)
		} else if e.kind != aliased {
			t.note(effect{e.kind, all, call})
		}
	}
}

// capture notes that the variable lives as long as a function literal that uses it.
func (t *tracker) capture(literal *ast.FuncLit) {
	holders := tracker{Function: t.Function, depth: 1}
	holders.follow(literal, nil)
	if slices.ContainsFunc(holders.effects, func(e effect) bool { return e.kind == kept || e.kind == returned || e.kind == unseen }) {
		t.flow(kept, []step{{kind: address}}, literal)
	}
}

func (t *tracker) write(steps []step, at ast.Node) { t.note(effect{written, steps, at}) }

func (t *tracker) flow(kind effectKind, steps []step, at ast.Node) { t.note(effect{kind, steps, at}) }

func (t *tracker) note(e effect) {
	if level(e.steps) > t.depth || (level(e.steps) == t.depth && e.kind != written) {
		return
	}
	if len(e.steps) > maxSteps {
		e = effect{unseen, join(e.steps[:maxSteps-1], []step{{kind: address}}), e.at}
	}
	isSame := func(other effect) bool {
		return other.kind == e.kind && other.at == e.at &&
			slices.EqualFunc(other.steps, e.steps, func(a, b step) bool { return a.kind == b.kind && a.name == b.name })
	}
	if !slices.ContainsFunc(t.effects, isSame) {
		t.effects = append(t.effects, e)
	}
}

// mayRefer tells whether the value of an expression can lead to the memory in question.
func (t *tracker) mayRefer(e ast.Expr, steps []step) bool {
	return level(steps) < t.depth && holdsPointers(t.info.TypeOf(e))
}

// throughCopy keeps those effects on a variable that reach the value which it was given a copy of.
func throughCopy(effects []effect) (reaching []effect) {
	for _, e := range effects {
		if !isIndirect(e.steps) {
			if e.kind == written {
				continue
			}
			e.steps = withoutAddress(e.steps)
		}
		reaching = append(reaching, e)
	}
	return reaching
}

// holdsPointers is false for a type through which nothing can be written.
func holdsPointers(t types.Type) bool {
	switch t := underlying(t).(type) {
	case *types.Basic:
		return t.Kind() == types.Invalid || t.Kind() == types.UnsafePointer
	case *types.Array:
		return holdsPointers(t.Elem())
	case *types.Struct:
		return slices.ContainsFunc(slices.Collect(t.Fields()), func(field *types.Var) bool { return holdsPointers(field.Type()) })
	}
	return true
}
