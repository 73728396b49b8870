package receivers

import (
	"go/ast"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"typemend/checker/wire"
)

// A Place says whose memory an expression stands for, and so what taking its address would achieve.
type Place struct {
	At   wire.Span `json:"at"`
	Kind string    `json:"kind"`
	// Variable is the local variable that the expression is, or is a part of.
	Variable    string     `json:"variable,omitempty"`
	Declaration *wire.Span `json:"declaration"`
	// ReadLater is "whole", "part" or "never". Calling the same method again is no read.
	ReadLater     string `json:"readLater,omitempty"`
	AssignedLater bool   `json:"assignedLater"`
}

// The kinds of place.
const (
	// shared is behind a pointer or a slice, or in a package's variable.
	shared     = "shared"
	local      = "local"
	literal    = "literal"
	mapElement = "mapElement"
	// unaddressable is a constant, or the result of a call or an operator.
	unaddressable = "unaddressable"
	// The rest are copies of something that lives elsewhere.
	receiverCopy  = "receiverCopy"
	parameterCopy = "parameterCopy"
	rangeCopy     = "rangeCopy"
	localCopy     = "localCopy"
)

func (a *Analysis) placeOf(info *types.Info, use inspector.Cursor) Place {
	expression := use.Node().(ast.Expr)
	root := rootOf(info, expression)
	place := Place{At: a.program.Span(expression), Kind: kindOf(info, root)}
	if place.Kind == literal && root != ast.Unparen(expression) {
		place.Kind = unaddressable
	}
	if place.Kind != local {
		return place
	}
	variable := info.Uses[root.(*ast.Ident)].(*types.Var)
	declaration, _ := use.Inspector().Root().FindByPos(variable.Pos(), variable.Pos()+token.Pos(len(variable.Name())))
	span := a.program.Span(declaration.Node())
	place.Kind, place.Variable, place.Declaration = variableKind(info, variable, declaration), variable.Name(), &span
	place.ReadLater, place.AssignedLater = laterUses(info, variable, declaration, use)
	return place
}

// rootOf strips the fields and array indexes that stay within one variable.
func rootOf(info *types.Info, expression ast.Expr) ast.Expr {
	switch expression := ast.Unparen(expression).(type) {
	case *ast.SelectorExpr:
		if selection := info.Selections[expression]; selection != nil && selection.Kind() == types.FieldVal && !selection.Indirect() {
			return rootOf(info, expression.X)
		}
	case *ast.IndexExpr:
		if _, isArray := info.TypeOf(expression.X).Underlying().(*types.Array); isArray {
			return rootOf(info, expression.X)
		}
	}
	return ast.Unparen(expression)
}

func kindOf(info *types.Info, root ast.Expr) string {
	switch root := root.(type) {
	case *ast.CompositeLit:
		return literal
	case *ast.Ident:
		if variable, ok := info.Uses[root].(*types.Var); ok && variable.Kind() != types.PackageVar {
			return local
		}
	case *ast.IndexExpr:
		if _, isMap := coreType(info.TypeOf(root.X)).(*types.Map); isMap {
			return mapElement
		}
	}
	return choose(info.Types[root].Addressable(), shared, unaddressable)
}

func variableKind(info *types.Info, variable *types.Var, declaration inspector.Cursor) string {
	kind, index := declaration.ParentEdge()
	switch {
	case variable.Kind() == types.RecvVar:
		return receiverCopy
	case variable.Kind() == types.ParamVar:
		return parameterCopy
	case kind == edge.RangeStmt_Key || kind == edge.RangeStmt_Value:
		return rangeCopy
	case kind == edge.AssignStmt_Lhs:
		values := declaration.Parent().Node().(*ast.AssignStmt).Rhs
		switch ast.Unparen(values[min(index, len(values)-1)]).(type) {
		case *ast.IndexExpr, *ast.SelectorExpr, *ast.StarExpr, *ast.TypeAssertExpr:
			return choose(info.Types[values[min(index, len(values)-1)]].Value == nil, localCopy, local)
		}
	}
	return local
}

// laterUses goes by the order of the source, in which a loop or a closure makes every use a later one.
func laterUses(info *types.Info, variable *types.Var, declaration, use inspector.Cursor) (read string, assigned bool) {
	from := use.Node().End()
	for around := range use.Enclosing((*ast.ForStmt)(nil), (*ast.RangeStmt)(nil), (*ast.FuncLit)(nil)) {
		if !around.Contains(declaration) {
			from = around.Node().Pos()
		}
	}
	read = choose(variable.Kind() == types.ResultVar, "whole", "never")
	for scope := range declaration.Enclosing((*ast.FuncDecl)(nil), (*ast.FuncLit)(nil)) {
		for mention := range scope.Preorder((*ast.Ident)(nil)) {
			if name := mention.Node().(*ast.Ident); info.Uses[name] != variable || name.Pos() < from || use.Contains(mention) {
				continue
			}
			outer := outermostSelection(mention)
			switch kind, _ := outer.ParentEdge(); {
			case kind == edge.AssignStmt_Lhs || kind == edge.IncDecStmt_X:
				assigned = true
			case outer == mention:
				read = "whole"
			case read == "never" && types.ExprString(outer.Node().(ast.Expr)) != selectionText(use):
				read = "part"
			}
		}
		break
	}
	return read, assigned
}

func outermostSelection(expression inspector.Cursor) inspector.Cursor {
	if kind, _ := expression.ParentEdge(); kind == edge.SelectorExpr_X || kind == edge.IndexExpr_X {
		return outermostSelection(expression.Parent())
	}
	return expression
}

func selectionText(expression inspector.Cursor) string {
	return types.ExprString(outermostSelection(expression).Node().(ast.Expr))
}
