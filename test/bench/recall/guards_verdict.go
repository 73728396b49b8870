package main

import (
	"go/ast"
	"go/types"
	"slices"
)

// A nilJudge reads the typed-nil rule to the letter: there is a visible source of nil, and the interface is
// an error or is compared with nil.
type nilJudge struct {
	// returnsNil has the functions with a `return nil`, or one of a variable that starts as nil.
	returnsNil map[*types.Func]bool
	// compared has the functions whose result a caller in their own package compares with nil.
	compared map[*types.Func]bool
}

func newNilJudge(packages []*pkg) nilJudge {
	judge := nilJudge{map[*types.Func]bool{}, map[*types.Func]bool{}}
	for _, p := range packages {
		for function := range p.functions() {
			for node := range ast.Preorder(function.Body) {
				switch node := node.(type) {
				case *ast.ReturnStmt:
					if len(node.Results) > 0 && (p.info.Types[node.Results[0]].IsNil() || startsAsNil(p, function, node.Results[0])) {
						judge.returnsNil[p.info.Defs[function.Name].(*types.Func)] = true
					}
				case *ast.BinaryExpr:
					if p.info.Types[node.Y].IsNil() {
						judge.noteComparison(p, function, node.X)
					}
				}
			}
		}
	}
	return judge
}

func (j nilJudge) noteComparison(p *pkg, function *ast.FuncDecl, operand ast.Expr) {
	for _, source := range sourcesOf(p, function, operand) {
		if callee := p.callee(source); callee != nil && callee.Pkg() == p.types {
			j.compared[callee] = true
		}
	}
}

func (j nilJudge) excuse(p *pkg, function *ast.FuncDecl, found guard) string {
	isNilSource := func(source ast.Expr) bool {
		switch source := ast.Unparen(source).(type) {
		case *ast.SelectorExpr:
			return p.info.Selections[source] != nil
		case *ast.IndexExpr:
			_, isMap := p.info.TypeOf(source.X).Underlying().(*types.Map)
			return isMap
		}
		return p.info.Types[source].IsNil() || j.returnsNil[p.callee(source)]
	}
	switch {
	case !startsAsNil(p, function, found.value) && !slices.ContainsFunc(sourcesOf(p, function, found.value), isNilSource):
		return "no visible source of nil"
	case found.result.Type().String() != "error" && !j.compared[p.info.Defs[function.Name].(*types.Func)]:
		return "not compared with nil"
	}
	return ""
}

// sourcesOf is the values that a local variable is given, or else the expression itself.
func sourcesOf(p *pkg, function *ast.FuncDecl, expression ast.Expr) []ast.Expr {
	name, ok := expression.(*ast.Ident)
	if !ok {
		return []ast.Expr{expression}
	}
	var sources []ast.Expr
	for node := range ast.Preorder(function.Body) {
		if assignment, ok := node.(*ast.AssignStmt); ok {
			for index, target := range assignment.Lhs {
				if target, ok := target.(*ast.Ident); ok && p.info.ObjectOf(target) == p.info.Uses[name] && index < len(assignment.Rhs) {
					sources = append(sources, assignment.Rhs[index])
				}
			}
		}
	}
	return sources
}

func startsAsNil(p *pkg, function *ast.FuncDecl, expression ast.Expr) bool {
	name, _ := expression.(*ast.Ident)
	for node := range ast.Preorder(function.Body) {
		if spec, ok := node.(*ast.ValueSpec); ok && name != nil && len(spec.Values) == 0 {
			if slices.ContainsFunc(spec.Names, func(declared *ast.Ident) bool { return p.info.Defs[declared] == p.info.Uses[name] }) {
				return true
			}
		}
	}
	return false
}
