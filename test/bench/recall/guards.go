package main

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"
)

// guardMutants removes, once per function, the test that keeps a nil pointer, slice or map from being returned as an interface:
//
//	if p == nil { return nil }; return p   becomes   return p
//	if p != nil { return p }               becomes   { return p }
func guardMutants(packages []*pkg) map[*pkg][]mutant {
	judge := newNilJudge(packages)
	mutants := map[*pkg][]mutant{}
	for _, p := range packages {
		for function := range p.functions() {
			if found, ok := firstGuard(p, function); ok {
				mutants[p] = append(mutants[p], p.mutant("nil guard", function, found.edits, judge.excuse(p, function, found)))
			}
		}
	}
	return mutants
}

type guard struct {
	value  ast.Expr
	result *types.Var
	edits  []edit
}

func firstGuard(p *pkg, function *ast.FuncDecl) (found guard, ok bool) {
	results := p.info.Defs[function.Name].(*types.Func).Signature().Results()
	ast.Inspect(function.Body, func(node ast.Node) bool {
		for statements := statementsOf(node); len(statements) > 0 && !ok; statements = statements[1:] {
			found, ok = guardAt(p, statements, results)
		}
		_, isLiteral := node.(*ast.FuncLit)
		return !ok && !isLiteral
	})
	return found, ok
}

func statementsOf(node ast.Node) []ast.Stmt {
	switch node := node.(type) {
	case *ast.BlockStmt:
		return node.List
	case *ast.CaseClause:
		return node.Body
	}
	return nil
}

func guardAt(p *pkg, statements []ast.Stmt, results *types.Tuple) (guard, bool) {
	test, ok := statements[0].(*ast.IfStmt)
	if !ok || test.Else != nil || len(test.Body.List) == 0 {
		return guard{}, false
	}
	value, whenNil := nilTest(p, test.Cond)
	exit, _ := test.Body.List[len(test.Body.List)-1].(*ast.ReturnStmt)
	if value == nil || exit == nil {
		return guard{}, false
	}
	found := guard{value: value}
	switch {
	case !whenNil && test.Init == nil:
		found.result = returnedAs(value, test.Body.List, results)
		found.edits = []edit{p.erase(test.Pos(), test.Body.Pos())}
	case !whenNil:
		found.result = returnedAs(value, test.Body.List, results)
		found.edits = []edit{p.replace(test.Pos(), test.Init.Pos(), "{"), p.erase(test.Init.End(), test.Body.Pos()+1)}
	case test.Init == nil && len(test.Body.List) == 1 && returnsOnlyNil(p, exit):
		found.result = returnedAs(value, statements[1:], results)
		found.edits = []edit{p.erase(test.Pos(), test.End())}
	}
	return found, found.result != nil
}

// returnedAs finds the interface result that a value becomes, if the statements return it and do not use it first.
func returnedAs(value ast.Expr, statements []ast.Stmt, results *types.Tuple) *types.Var {
	isValue := func(node ast.Node) bool {
		expression, ok := node.(ast.Expr)
		return ok && types.ExprString(expression) == types.ExprString(value)
	}
	for _, statement := range statements {
		if exit, ok := statement.(*ast.ReturnStmt); ok && len(exit.Results) == results.Len() {
			index := slices.IndexFunc(exit.Results, func(result ast.Expr) bool { return isValue(result) })
			if index >= 0 && types.IsInterface(results.At(index).Type()) {
				return results.At(index)
			}
		}
		if slices.ContainsFunc(slices.Collect(ast.Preorder(statement)), isValue) {
			break
		}
	}
	return nil
}

// returnsOnlyNil keeps out the guards that build an error: without one of those, a variable or an import may be unused.
func returnsOnlyNil(p *pkg, exit *ast.ReturnStmt) bool {
	return !slices.ContainsFunc(exit.Results, func(result ast.Expr) bool {
		_, isName := result.(*ast.Ident)
		return !isName && p.info.Types[result].Value == nil
	})
}

// nilTest reads `x == nil`, `len(x) == 0` and their opposites, for an x that is no interface.
func nilTest(p *pkg, condition ast.Expr) (value ast.Expr, whenNil bool) {
	comparison, ok := condition.(*ast.BinaryExpr)
	if !ok || !slices.Contains([]token.Token{token.EQL, token.NEQ, token.GTR}, comparison.Op) {
		return nil, false
	}
	value = comparison.X
	if call, ok := value.(*ast.CallExpr); ok && types.ExprString(call.Fun) == "len" && types.ExprString(comparison.Y) == "0" {
		value = call.Args[0]
	} else if !p.info.Types[comparison.Y].IsNil() {
		return nil, false
	}
	switch p.info.TypeOf(value).Underlying().(type) {
	case *types.Pointer, *types.Slice, *types.Map, *types.Signature:
		return value, comparison.Op == token.EQL
	}
	return nil, false
}

func (p *pkg) erase(start, end token.Pos) edit {
	return p.replace(start, end, strings.Repeat("\n", lineOf(end)-lineOf(start)))
}
