package local

import (
	"go/ast"
	"go/types"
	"slices"
)

// A Usage says what is done with the memory that a copy would separate: what a pointer, slice or map leads to, or
// the variable itself if it is of another type. Each list has the places, in the function that was asked.
type Usage struct {
	Writes []ast.Node
	// Keeps is where a pointer to it is stored or given to a goroutine.
	Keeps   []ast.Node
	Returns []ast.Node
	// Compares is where a pointer to it is compared with another, or used as a key.
	Compares []ast.Node
	// Unknown is where a pointer to it goes to code that cannot be read.
	Unknown []ast.Node
	// IsConfined is set for an argument if its call can change nothing else.
	IsConfined bool
}

// UsageOfVariable covers the whole function, and the callees that are given the variable.
func (f *Function) UsageOfVariable(name ast.Expr) Usage {
	variable := f.pathOf(name).root
	if variable == nil {
		return Usage{Unknown: []ast.Node{name}}
	}
	depth := depthOf(variable.Type())
	return usageOf(f.summary(variable, depth), depth, nil)
}

// UsageOfArgument says what a callee does with an argument, or with the operand of a method. It goes by the
// parameter's type, so the argument need not fit. The places are the call's.
func (f *Function) UsageOfArgument(argument ast.Expr) Usage {
	parent, index := f.outer(argument), receiver
	if selector, ok := parent.(*ast.SelectorExpr); ok {
		parent = f.outer(selector)
	}
	call, ok := parent.(*ast.CallExpr)
	if !ok {
		return Usage{Unknown: []ast.Node{argument}}
	}
	if !within(call.Fun, argument.Pos()) {
		index = slices.IndexFunc(call.Args, func(e ast.Expr) bool { return within(e, argument.Pos()) })
	}
	callee, parameter := f.parameterFor(call, index)
	usage := usageOf(f.effectsOfCall(call, index, 1), 1, call)
	if depthOf(parameter.typ) == 0 {
		if body := f.body(callee); body != nil {
			usage = usageOf(body.summary(body.parameter(parameter.index), 0), 0, call)
		}
	}
	if len(usage.Writes) > 0 {
		body := f.body(callee)
		usage.IsConfined = body != nil && body.changesOnly(body.parameter(parameter.index))
	}
	return usage
}

// changesOnly tells whether a function has no effect but on its own variables and on what one of them leads to.
func (f *Function) changesOnly(variable *types.Var) bool {
	if f.underway[f] {
		return false
	}
	f.underway[f] = true
	defer delete(f.underway, f)
	isInside := func(x path) bool {
		return x.root != nil && (x.root == variable || (!isGlobal(x.root) && !isIndirect(x.steps)))
	}
	for node := range ast.Preorder(f.declaration) {
		var targets []ast.Expr
		switch node := node.(type) {
		case *ast.SendStmt, *ast.GoStmt:
			return false
		case *ast.AssignStmt:
			targets = node.Lhs
		case *ast.IncDecStmt:
			targets = []ast.Expr{node.X}
		case *ast.CallExpr:
			if builtin, ok := f.calleeOf(node).(*types.Builtin); ok && slices.Contains(writingBuiltins, builtin.Name()) {
				targets = node.Args[:min(1, len(node.Args))]
			} else if f.hasEffects(node) && !f.callChangesOnly(node, variable) {
				return false
			}
		}
		if slices.ContainsFunc(targets, func(e ast.Expr) bool { return !isInside(f.pathOf(e)) }) {
			return false
		}
	}
	return true
}

func (f *Function) callChangesOnly(call *ast.CallExpr, variable *types.Var) bool {
	for index, operand := range f.operandsOf(call) {
		if callee, parameter := f.parameterFor(call, index); operand.root == variable && callee != nil && f.inRepository(callee) {
			body := f.body(callee)
			return body != nil && body.changesOnly(body.parameter(parameter.index))
		}
	}
	return false
}

func depthOf(t types.Type) int {
	switch t := underlying(t).(type) {
	case *types.Struct, *types.Array:
		return 0
	case *types.Basic:
		if !holdsPointers(t) {
			return 0
		}
	}
	return 1
}

func usageOf(effects []effect, depth int, call ast.Node) (usage Usage) {
	lists := map[effectKind]*[]ast.Node{
		written: &usage.Writes, kept: &usage.Keeps, returned: &usage.Returns, compared: &usage.Compares, unseen: &usage.Unknown,
	}
	for _, e := range effects {
		if call != nil {
			e.at = call
		}
		list := lists[e.kind]
		if list != nil && (e.kind != written || level(e.steps) == depth) && !slices.Contains(*list, e.at) {
			*list = append(*list, e.at)
		}
	}
	return usage
}
