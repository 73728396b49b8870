package main

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"math/rand/v2"
	"slices"
)

// helperMutants makes unexported functions return a pointer in place of their error, so that a caller which passes
// it on lacks the guard that it now needs. Few guards are there to remove, and these make up the numbers.
func helperMutants(p *pkg, guards []mutant, random *rand.Rand, most int) []mutant {
	functions := slices.Collect(p.functions())
	callers := callersIn(p, functions)
	random.Shuffle(len(functions), func(i, j int) { functions[i], functions[j] = functions[j], functions[i] })

	var mutants []mutant
	taken := map[site]bool{}
	for _, guard := range guards {
		taken[guard.Sites[0]] = true
	}
	for _, function := range functions {
		use := callers[p.info.Defs[function.Name].(*types.Func)]
		if len(mutants) == most || function.Name.IsExported() || use.needsInterface || len(use.sites) == 0 {
			continue
		}
		sites := append(use.sites, p.site(function))
		edits := returnPointer(p, function, fmt.Sprintf("seededError%d", len(mutants)))
		if edits == nil || slices.ContainsFunc(sites, func(at site) bool { return taken[at] }) {
			continue
		}
		for _, at := range sites {
			taken[at] = true
		}
		mutants = append(mutants, mutant{Kind: "pointer result", Function: function.Name.Name, Sites: sites, Edits: edits})
	}
	return mutants
}

type callers struct {
	// sites are the callers that return the call as it is, or assign it to an error variable that they already have.
	sites []site
	// needsInterface is set when some use might not compile with a pointer.
	needsInterface bool
}

func callersIn(p *pkg, functions []*ast.FuncDecl) map[*types.Func]callers {
	plain := map[*types.Func]int{}
	all := map[*types.Func]callers{}
	for _, function := range functions {
		for node := range ast.Preorder(function.Body) {
			call, converts := plainCall(node)
			if callee := p.callee(call); callee != nil {
				plain[callee]++
				if converts {
					all[callee] = callers{sites: append(all[callee].sites, p.site(function))}
				}
			}
		}
	}
	abstract := map[string]bool{}
	for _, used := range p.info.Uses {
		if callee, ok := used.(*types.Func); ok {
			plain[callee.Origin()]--
			receiver := callee.Signature().Recv()
			abstract[callee.Name()] = abstract[callee.Name()] || receiver != nil && types.IsInterface(receiver.Type())
		}
	}
	for callee, found := range all {
		all[callee] = callers{found.sites, plain[callee] != 0 || abstract[callee.Name()]}
	}
	return all
}

// plainCall recognises `return f()`, `err = f()` and `if err := f(); err != nil { return ... }`. The first two convert.
func plainCall(node ast.Node) (call ast.Expr, converts bool) {
	switch node := node.(type) {
	case *ast.ReturnStmt:
		if len(node.Results) > 0 {
			return node.Results[len(node.Results)-1], true
		}
	case *ast.AssignStmt:
		if node.Tok == token.ASSIGN && len(node.Rhs) == 1 && types.ExprString(node.Lhs[len(node.Lhs)-1]) != "_" {
			return node.Rhs[0], true
		}
	case *ast.IfStmt:
		start, ok := node.Init.(*ast.AssignStmt)
		if ok && start.Tok == token.DEFINE && types.ExprString(node.Cond) == "err != nil" && len(node.Body.List) == 1 && node.Else == nil {
			if _, returns := node.Body.List[0].(*ast.ReturnStmt); returns {
				return start.Rhs[0], false
			}
		}
	}
	return nil, false
}

// returnPointer gives no edits unless the function has a `return nil`, and makes a new error at each of its other returns.
func returnPointer(p *pkg, function *ast.FuncDecl, name string) []edit {
	if function.Type.Results == nil {
		return nil
	}
	result := function.Type.Results.List[len(function.Type.Results.List)-1]
	if types.ExprString(result.Type) != "error" || len(result.Names) > 0 {
		return nil
	}
	declaration := fmt.Sprintf("; type %s struct{ error }", name)
	edits := []edit{p.replace(result.Pos(), result.End(), "*"+name), p.replace(function.End(), function.End(), declaration)}
	succeeds, isPlain := false, true
	ast.Inspect(function.Body, func(node ast.Node) bool {
		if exit, ok := node.(*ast.ReturnStmt); ok {
			switch value := exit.Results[len(exit.Results)-1]; {
			case p.info.Types[value].IsNil():
				succeeds = true
			case isNewError(p, value):
				edits = append(edits, p.replace(value.Pos(), value.Pos(), "&"+name+"{"), p.replace(value.End(), value.End(), "}"))
			default:
				isPlain = false
			}
		}
		_, isLiteral := node.(*ast.FuncLit)
		return !isLiteral
	})
	if !succeeds || !isPlain {
		return nil
	}
	return edits
}

func isNewError(p *pkg, value ast.Expr) bool {
	if callee := p.callee(value); callee != nil {
		return callee.FullName() == "errors.New" || callee.FullName() == "fmt.Errorf"
	}
	if name, ok := value.(*ast.Ident); ok {
		return p.info.Uses[name].Parent() == p.types.Scope()
	}
	_, isAddress := value.(*ast.UnaryExpr)
	_, isLiteral := value.(*ast.CompositeLit)
	return isAddress || isLiteral
}
