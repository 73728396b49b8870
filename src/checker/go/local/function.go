// Package local answers questions about one function's control flow and def-use chains. It needs only syntax and
// whatever go/types could record, so it works on a function that does not compile.
//
// Questions are about access paths, and each may be answered with "unknown". Two things are assumed: that no other
// goroutine writes without synchronising, and that a callee reaches memory only through its arguments, the variables
// that it captures, package variables, and pointers that this function has stored.
package local

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"typemend/checker/load"
)

// The budgets of one question. One that runs out answers "unknown".
const (
	maxBodies    = 48
	maxSummaries = 400
	maxVisits    = 200_000
	maxSteps     = 8
)

// An analysis holds what one question has learnt, so no answer depends on the questions before it.
type analysis struct {
	program   *load.Program
	callees   map[string]*Function
	variables map[ast.Decl]*Function
	// summaryCount, cycleCount and visits only grow.
	summaryCount, cycleCount, visits int
}

// A Function is a top-level declaration with the function literals in it. It is not safe for concurrent use.
type Function struct {
	*analysis
	info        *types.Info
	declaration ast.Decl

	parent    map[ast.Node]ast.Node
	uses      map[*types.Var][]*ast.Ident
	graphs    map[ast.Node]*graph
	summaries map[summaryKey][]effect
	underway  map[any]bool

	askedForEffects bool
}

// New prepares a function, or a declaration of package variables, for one question.
func New(program *load.Program, declaration ast.Decl, info *types.Info) *Function {
	a := &analysis{program: program, callees: map[string]*Function{}, variables: map[ast.Decl]*Function{}}
	return a.function(declaration, info)
}

func (a *analysis) function(declaration ast.Decl, info *types.Info) *Function {
	f := &Function{
		analysis: a, info: info, declaration: declaration,
		parent: map[ast.Node]ast.Node{}, uses: map[*types.Var][]*ast.Ident{}, graphs: map[ast.Node]*graph{},
		summaries: map[summaryKey][]effect{}, underway: map[any]bool{},
	}
	ast.PreorderStack(declaration, nil, func(node ast.Node, stack []ast.Node) bool {
		if len(stack) > 0 {
			f.parent[node] = stack[len(stack)-1]
		}
		if name, ok := node.(*ast.Ident); ok {
			if variable, ok := info.Uses[name].(*types.Var); ok && !variable.IsField() {
				f.uses[variable] = append(f.uses[variable], name)
			}
		}
		return true
	})
	return f
}

// body gives a callee's declaration, or nil if it has no body or the budget is used up.
func (a *analysis) body(callee *types.Func) *Function {
	if callee == nil || callee.Pkg() == nil || isAbstract(callee) {
		return nil
	}
	key := callee.Origin().FullName()
	known, ok := a.callees[key]
	if ok || len(a.callees) >= maxBodies {
		return known
	}
	if checked := a.program.DeclOf(callee.Origin()); checked != nil {
		if declaration, ok := checked.Node.(*ast.FuncDecl); ok && declaration.Body != nil {
			known = a.function(declaration, checked.Info)
		}
	}
	a.callees[key] = known
	return known
}

// declared gives the same Function each time, so that a search can tell when it has come round.
func (a *analysis) declared(checked *load.Decl) *Function {
	if a.variables[checked.Node] == nil {
		a.variables[checked.Node] = a.function(checked.Node, checked.Info)
	}
	return a.variables[checked.Node]
}

func (a *analysis) inRepository(callee *types.Func) bool {
	if callee.Pkg() == nil {
		return false
	}
	u, ok := a.program.Unit(callee.Pkg().Path())
	return ok && u.InRepository()
}

func isAbstract(function *types.Func) bool {
	operand := function.Signature().Recv()
	return operand != nil && types.IsInterface(operand.Type())
}

// owner gives the innermost function literal around a node, or else the declaration.
func (f *Function) owner(node ast.Node) ast.Node {
	for outer := f.parent[node]; outer != nil; outer = f.parent[outer] {
		if _, ok := outer.(*ast.FuncLit); ok {
			return outer
		}
	}
	return f.declaration
}

// results gives those of the declared function, as its body sees them.
func (f *Function) results() *types.Tuple {
	declaration := f.declaration.(*ast.FuncDecl)
	signature, ok := f.info.TypeOf(declaration.Name).(*types.Signature)
	if !ok {
		return nil
	}
	results := slices.Collect(signature.Results().Variables())
	for i := range results {
		results[i] = cmp.Or(f.variableIn(declaration.Type.Results, i), results[i])
	}
	return types.NewTuple(results...)
}

func declares(owner ast.Node, variable *types.Var) bool {
	return !isGlobal(variable) && within(owner, variable.Pos())
}

func within(node ast.Node, pos token.Pos) bool { return node.Pos() <= pos && pos < node.End() }

func isGlobal(variable *types.Var) bool { return variable.Kind() == types.PackageVar }

// outer gives the parent of an expression, past any parentheses.
func (f *Function) outer(e ast.Node) ast.Node {
	parent := f.parent[e]
	if _, ok := parent.(*ast.ParenExpr); ok {
		return f.outer(parent)
	}
	return parent
}

// underlying gives an invalid type for an expression that an error has left without one.
func (f *Function) underlying(e ast.Expr) types.Type { return underlying(f.info.TypeOf(e)) }

func underlying(t types.Type) types.Type {
	if t == nil {
		return types.Typ[types.Invalid]
	}
	return t.Underlying()
}

func is[T any](value any) bool {
	_, ok := value.(T)
	return ok
}

func (f *Function) isNil(e ast.Expr) bool {
	name, ok := ast.Unparen(e).(*ast.Ident)
	return ok && is[*types.Nil](f.info.Uses[name])
}

// An Answer is to a question of yes or no.
type Answer string

const (
	No      Answer = "no"
	Unknown Answer = "unknown"
	Yes     Answer = "yes"
)

// or gives the stronger of two answers.
func (a Answer) or(b Answer) Answer {
	if a == Yes || b == No {
		return a
	}
	return b
}
