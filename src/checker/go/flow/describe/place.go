package describe

import (
	"go/ast"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ast/edge"
	"golang.org/x/tools/go/ast/inspector"

	"typemend/checker/flow/ssautil"
	"typemend/checker/load"
	"typemend/checker/local"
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
	shared        = "shared"
	localVariable = "local"
	literal       = "literal"
	mapElement    = "mapElement"
	// unaddressable is a constant, or the result of a call or an operator.
	unaddressable = "unaddressable"
	// The rest are copies of something that lives elsewhere.
	receiverCopy  = "receiverCopy"
	parameterCopy = "parameterCopy"
	rangeCopy     = "rangeCopy"
	localCopy     = "localCopy"
)

func (d *Describer) Place(in *load.Decl, use inspector.Cursor) Place {
	info := in.Info
	expression := use.Node().(ast.Expr)
	root := rootOf(info, expression)
	place := Place{At: d.program.Span(expression), Kind: kindOf(info, root)}
	if place.Kind == literal && root != ast.Unparen(expression) {
		place.Kind = unaddressable
	}
	if place.Kind != localVariable {
		return place
	}
	variable := info.Uses[root.(*ast.Ident)].(*types.Var)
	declaration, _ := use.Inspector().Root().FindByPos(variable.Pos(), variable.Pos()+token.Pos(len(variable.Name())))
	span := d.program.Span(declaration.Node())
	place.Kind, place.Variable, place.Declaration = variableKind(info, variable, declaration), variable.Name(), &span
	function := local.New(d.program.Loaded, in.Node, info)
	place.ReadLater = laterReads(function.LivenessAfter(root, expression), use)
	place.AssignedLater = function.WrittenBetween(root, false, expression, nil) == local.Yes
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
			return localVariable
		}
	case *ast.IndexExpr:
		if _, isMap := ssautil.CoreType(info.TypeOf(root.X)).(*types.Map); isMap {
			return mapElement
		}
	}
	if info.Types[root].Addressable() {
		return shared
	}
	return unaddressable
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
			if info.Types[values[min(index, len(values)-1)]].Value == nil {
				return localCopy
			}
		}
	}
	return localVariable
}

func laterReads(liveness local.Liveness, use inspector.Cursor) string {
	if liveness.IsLive == local.Unknown {
		return "whole"
	}
	read := "never"
	for _, node := range liveness.Reads {
		mention, ok := use.Inspector().Root().FindNode(node)
		if ok && use.Contains(mention) {
			continue
		}
		if !ok || !ssautil.Is[ast.Expr](node) || !isSelection(outermostSelection(mention).Node()) {
			return "whole"
		}
		if selectionText(mention) != selectionText(use) {
			read = "part"
		}
	}
	return read
}

func isSelection(node ast.Node) bool {
	return ssautil.Is[*ast.SelectorExpr](node) || ssautil.Is[*ast.IndexExpr](node)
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
