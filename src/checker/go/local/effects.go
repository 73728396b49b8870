package local

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"typemend/checker/model"
)

// HasNoEffect is true if running some code only reads, and makes values: nothing that was there before is written,
// sent to or waited for, in any function that it calls.
func (f *Function) HasNoEffect(code ast.Node) bool {
	isIdle := true
	ast.Inspect(code, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.FuncLit:
			return false
		case *ast.GoStmt, *ast.SendStmt, *ast.SelectStmt:
			isIdle = false
		case *ast.UnaryExpr:
			isIdle = isIdle && node.Op != token.ARROW
		case *ast.RangeStmt:
			runsCode := is[*types.Chan](f.underlying(node.X)) || is[*types.Signature](f.underlying(node.X))
			isIdle = isIdle && !runsCode && f.ownsAll(code, node.Key, node.Value)
		case *ast.AssignStmt:
			isIdle = isIdle && f.ownsAll(code, node.Lhs...)
		case *ast.IncDecStmt:
			isIdle = isIdle && f.ownsAll(code, node.X)
		case *ast.CallExpr:
			isIdle = isIdle && f.isIdleCall(code, node)
		}
		return isIdle
	})
	return isIdle
}

func (f *Function) isIdleCall(code ast.Node, call *ast.CallExpr) bool {
	switch callee := f.calleeOf(call).(type) {
	case *types.Builtin:
		if slices.Contains(writingBuiltins, callee.Name()) {
			return len(call.Args) > 0 && f.owns(code, f.pathOf(call.Args[0]).extend(step{kind: dereference}))
		}
		return !slices.Contains([]string{"close", "panic", "print", "println", "recover"}, callee.Name())
	case *types.Func:
		if !f.hasEffects(call) {
			return true
		}
		if callee.Pkg() == nil || model.IsOpaque(callee.Pkg().Path()) {
			return false
		}
		body := f.body(callee)
		return body != nil && body.isIdle()
	}
	return !f.hasEffects(call)
}

// isIdle takes a function that is being asked about already as idle: any effect shows in the outer question.
func (f *Function) isIdle() bool {
	if f.askedForEffects {
		return true
	}
	f.askedForEffects = true
	return f.HasNoEffect(f.declaration)
}

func (f *Function) ownsAll(code ast.Node, targets ...ast.Expr) bool {
	return !slices.ContainsFunc(targets, func(target ast.Expr) bool {
		name, isName := target.(*ast.Ident)
		// The name of a type switch has an object in each clause, and none of its own.
		isNothing := target == nil || (isName && (name.Name == "_" || f.info.ObjectOf(name) == nil))
		return !isNothing && !f.owns(code, f.pathOf(target))
	})
}

// owns is true for a variable that the code declares, and for memory that it has just made for one.
func (f *Function) owns(code ast.Node, x path) bool {
	if x.root == nil || !declares(code, x.root) {
		return false
	}
	return level(x.steps) == 0 || (level(x.steps) == 1 && x.steps[0].kind == dereference && f.holdsOnlyFresh(x.root))
}

func (f *Function) holdsOnlyFresh(variable *types.Var) bool {
	return !slices.ContainsFunc(f.uses[variable], func(use *ast.Ident) bool {
		// Where it is assigned, what it held before does not matter.
		assignment, ok := f.parent[use].(*ast.AssignStmt)
		if ok && slices.Contains(assignment.Lhs, ast.Expr(use)) {
			return false
		}
		return slices.ContainsFunc(f.Definitions(use, use), func(d Definition) bool {
			isOfPart := d.Target != nil && len(f.pathOf(d.Target).steps) > 0
			return !isOfPart && (d.Kind != Assigned || !f.isFresh(d.Value))
		})
	})
}

func (f *Function) isFresh(e ast.Expr) bool {
	switch e := ast.Unparen(e).(type) {
	case *ast.CompositeLit:
		return true
	case *ast.UnaryExpr:
		return e.Op == token.AND && is[*ast.CompositeLit](ast.Unparen(e.X))
	case *ast.CallExpr:
		builtin, ok := f.calleeOf(e).(*types.Builtin)
		return ok && (builtin.Name() == "new" || builtin.Name() == "make")
	}
	return false
}
