package local

import (
	"go/ast"
	"go/token"
	"go/types"
	"iter"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

	"typemend/checker/model"
)

// receiver is the index of a method's operand among the arguments.
const receiver = -1

// calleeOf gives the function, method, builtin or variable that a call names, or nil.
func (f *Function) calleeOf(call *ast.CallExpr) types.Object {
	if selector, ok := ast.Unparen(call.Fun).(*ast.SelectorExpr); ok {
		if _, method, _ := f.member(selector); method != nil {
			return method
		}
	}
	return typeutil.Callee(f.info, call)
}

func (f *Function) modelOf(call *ast.CallExpr) model.Function {
	callee, _ := f.calleeOf(call).(*types.Func)
	return model.Of(callee)
}

// hasEffects is false for a builtin, whose writes are in sight, a conversion and a library's pure function.
func (f *Function) hasEffects(call *ast.CallExpr) bool {
	facts := f.modelOf(call)
	return !facts.Pure && !facts.Observes && !is[*types.Builtin](f.calleeOf(call)) && !f.info.Types[call.Fun].IsType()
}

// isOwnCode tells whether a call may run the repository's code: its callee is that, is not known, or is given a function.
func (f *Function) isOwnCode(call *ast.CallExpr) bool {
	switch callee := f.calleeOf(call).(type) {
	case *types.Builtin:
		return false
	case *types.Func:
		takesCode := slices.ContainsFunc(call.Args, func(e ast.Expr) bool { return is[*types.Signature](f.underlying(e)) })
		return callee.Pkg() != nil && (takesCode || isAbstract(callee) || f.inRepository(callee))
	}
	return true
}

// operandsOf gives a call's receiver and arguments, by their index.
func (f *Function) operandsOf(call *ast.CallExpr) iter.Seq2[int, path] {
	return func(yield func(int, path) bool) {
		if selector, ok := ast.Unparen(call.Fun).(*ast.SelectorExpr); ok {
			if steps, method, _ := f.member(selector); method != nil && !yield(receiver, f.pathOf(selector.X).extend(steps...)) {
				return
			}
		}
		for index, argument := range call.Args {
			operand := f.pathOf(argument)
			if sliced, ok := ast.Unparen(argument).(*ast.SliceExpr); ok {
				if operand = f.pathOf(sliced.X); is[*types.Array](f.underlying(sliced.X)) {
					operand = operand.extend(step{kind: address})
				}
			}
			if !yield(index, operand) {
				return
			}
		}
	}
}

type parameter struct {
	index int
	typ   types.Type
	// isPacked is set for an argument that becomes an element of a variadic parameter.
	isPacked bool
}

func (f *Function) parameterFor(call *ast.CallExpr, index int) (*types.Func, parameter) {
	callee, _ := f.calleeOf(call).(*types.Func)
	if callee == nil {
		return nil, parameter{index: index}
	}
	signature := callee.Signature()
	// A method expression takes its receiver first.
	if selector, ok := ast.Unparen(call.Fun).(*ast.SelectorExpr); ok && f.info.Types[selector.X].IsType() {
		index--
	}
	last := signature.Params().Len() - 1
	switch {
	case index == receiver && signature.Recv() != nil:
		return callee, parameter{index: index, typ: signature.Recv().Type()}
	case signature.Variadic() && index >= last && !call.Ellipsis.IsValid():
		return callee, parameter{index: last, isPacked: true}
	case index < 0 || index > last:
		return nil, parameter{index: index}
	}
	return callee, parameter{index: index, typ: signature.Params().At(index).Type()}
}

// parameter gives the variable as the body sees it, or nil if it has no name.
func (f *Function) parameter(index int) *types.Var {
	declaration := f.declaration.(*ast.FuncDecl)
	list := declaration.Type.Params
	if index == receiver {
		list, index = declaration.Recv, 0
	}
	return f.variableIn(list, index)
}

func (f *Function) variableIn(list *ast.FieldList, index int) *types.Var {
	for _, group := range list.List {
		if index < len(group.Names) {
			variable, _ := f.info.Defs[group.Names[index]].(*types.Var)
			return variable
		}
		index -= len(group.Names)
	}
	return nil
}

// effectsOfCall lists what a callee does with one argument, in steps from the argument's value.
func (f *Function) effectsOfCall(call *ast.CallExpr, index, depth int) []effect {
	if f.info.Types[call.Fun].IsType() {
		return []effect{{kind: returned}}
	}
	if builtin, ok := f.calleeOf(call).(*types.Builtin); ok {
		return effectsOfBuiltin(builtin.Name(), index, call.Ellipsis.IsValid())
	}
	if literal, ok := ast.Unparen(call.Fun).(*ast.FuncLit); ok && len(call.Args) == literal.Type.Params.NumFields() {
		return throughCopy(f.summary(f.variableIn(literal.Type.Params, index), depth))
	}
	callee, parameter := f.parameterFor(call, index)
	modelled := model.Of(callee).Receiver
	if parameter.index > receiver {
		modelled = model.Of(callee).Param(parameter.index)
	}
	if modelled != model.Unknown {
		return effectsOfModel(modelled)
	}
	if callee != nil && callee.Pkg() != nil && model.IsOpaque(callee.Pkg().Path()) {
		return []effect{{kind: unseen}}
	}
	body := f.body(callee)
	if body == nil {
		return []effect{{kind: unseen}}
	}
	if !parameter.isPacked {
		return throughCopy(body.summary(body.parameter(parameter.index), depth))
	}
	effects := throughCopy(body.summary(body.parameter(parameter.index), depth+1))
	for i, e := range effects {
		effects[i].steps = e.steps[min(len(e.steps), len(elementSteps(nil, step{}))):]
		if e.kind == returned && len(e.steps) == 0 {
			effects[i].kind = kept
		}
	}
	return throughCopy(effects)
}

func effectsOfModel(modelled model.Effect) (effects []effect) {
	if modelled.Has(model.Writes | model.Locks) {
		effects = append(effects, effect{kind: written, steps: []step{{kind: dereference}}})
	}
	if modelled.Has(model.Keeps) {
		effects = append(effects, effect{kind: kept})
	}
	return effects
}

// writingBuiltins change the elements of their first argument.
var writingBuiltins = []string{"clear", "copy", "delete"}

func effectsOfBuiltin(name string, index int, isSpread bool) []effect {
	switch {
	case index == 0 && slices.Contains(writingBuiltins, name):
		return []effect{{kind: written, steps: []step{{kind: dereference}, {kind: element}}}}
	case index == 0 && name == "append":
		return []effect{{kind: returned}}
	case name == "panic", name == "new", name == "append" && !isSpread:
		return []effect{{kind: kept}}
	}
	return nil
}

// mayReturn is false for a call that is known to end the function, the goroutine or the program.
func (f *Function) mayReturn(call *ast.CallExpr) bool {
	switch callee := f.calleeOf(call).(type) {
	case *types.Builtin:
		return callee.Name() != "panic"
	case *types.Func:
		if model.Of(callee).NeverReturns {
			return false
		}
		// Only where it would make sense is a body read for this.
		if callee.Signature().Results().Len() > 0 || !f.endsBranch(f.parent[call]) || !f.inRepository(callee) {
			return true
		}
		body := f.body(callee)
		return body == nil || body.canReturn()
	}
	return true
}

// endsBranch tells whether a statement is the last of a block or clause. Of the function's own block, it counts
// only while that function is being asked whether it returns.
func (f *Function) endsBranch(statement ast.Node) bool {
	switch parent := f.parent[statement].(type) {
	case *ast.BlockStmt:
		return parent.List[len(parent.List)-1] == statement && (is[*ast.IfStmt](f.parent[parent]) || f.underway[f])
	case *ast.CaseClause:
		return parent.Body[len(parent.Body)-1] == statement
	}
	return false
}

func (f *Function) canReturn() bool {
	if f.underway[f] {
		return true
	}
	f.underway[f] = true
	defer delete(f.underway, f)
	for node := range ast.Preorder(f.declaration) {
		if call, ok := node.(*ast.CallExpr); ok && is[*types.Builtin](f.calleeOf(call)) && f.calleeOf(call).Name() == "recover" {
			return true
		}
	}
	return len(f.graphOf(f.declaration).returns) > 0
}

// testAt gives what is known to have been tested at a point: by a branch, or by a call such as `require.NoError`.
func (f *Function) testAt(p *point) (test, bool) {
	if p.event != calls {
		return p.test, p.event == assumes
	}
	call := p.node.(*ast.CallExpr)
	required := f.modelOf(call).Requires
	if required == nil || required.Param >= len(call.Args) || is[*ast.GoStmt](f.parent[call]) {
		return test{}, false
	}
	argument, holds := ast.Unparen(call.Args[required.Param]), required.Is == "true" || required.Is == "nil"
	if required.Is == "nil" || required.Is == "notNil" {
		return test{tag: argument, holds: holds}, true
	}
	if negation, ok := argument.(*ast.UnaryExpr); ok && negation.Op == token.NOT {
		argument, holds = negation.X, !holds
	}
	return test{condition: argument, holds: holds}, true
}
