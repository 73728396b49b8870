package main

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
)

// A site is one thing to undo. The bytes of Outer become those of Inner, between Before and After.
type site struct {
	place
	Kind   string `json:"kind"`
	Outer  [2]int `json:"outer"`
	Inner  [2]int `json:"inner"`
	Before string `json:"before"`
	After  string `json:"after"`
}

func (s *survey) findSites(file *ast.File, info *types.Info) {
	offset := s.fset.File(file.Pos()).Offset
	add := func(kind string, start, end token.Pos, inner ast.Expr, before, after string) {
		outer, kept := [2]int{offset(start), offset(end)}, [2]int{offset(inner.Pos()), offset(inner.End())}
		at, _ := s.placeOf(start)
		s.Sites = append(s.Sites, site{at, kind, outer, kept, before, after})
	}
	for _, declaration := range file.Decls {
		function, ok := declaration.(*ast.FuncDecl)
		if !ok || function.Body == nil {
			continue
		}
		ast.PreorderStack(function.Body, nil, func(node ast.Node, stack []ast.Node) bool {
			e, ok := node.(ast.Expr)
			if !ok || !info.Types[e].IsValue() {
				return true
			}
			parent := stack[len(stack)-1]
			if kind, inner := undone(e, info); inner != nil && info.Types[e].Type != nil && !isTuple(info.TypeOf(e)) {
				_, isLiteral := inner.(*ast.CompositeLit)
				if _, isParen := parent.(*ast.ParenExpr); isParen && !isLiteral && precedence(inner) == token.HighestPrec {
					e = parent.(ast.Expr)
				}
				if precedence(inner) < precedenceNeeded(e, parent) {
					add(kind, e.Pos(), e.End(), inner, "(", ")")
				} else {
					add(kind, e.Pos(), e.End(), inner, "", "")
				}
			}
			if call, ok := node.(*ast.CallExpr); ok && call.Ellipsis.IsValid() {
				last := call.Args[len(call.Args)-1]
				add("spread", last.Pos(), call.Ellipsis+token.Pos(len("...")), last, "", "")
			}
			if takesSurplusAddress(node.(ast.Expr), parent, info) {
				add("surplus address", node.Pos(), node.End(), node.(ast.Expr), "&", "")
			}
			return true
		})
	}
}

// undone gives the operand of an expression that is one of the things to undo.
func undone(e ast.Expr, info *types.Info) (kind string, inner ast.Expr) {
	switch e := e.(type) {
	case *ast.UnaryExpr:
		if e.Op == token.AND {
			return "address", e.X
		}
	case *ast.StarExpr:
		return "dereference", e.X
	case *ast.TypeAssertExpr:
		if e.Type != nil {
			return "assertion", e.X
		}
	case *ast.SliceExpr:
		if e.Low == nil && e.High == nil {
			return "slicing", e.X
		}
	case *ast.CallExpr:
		selector, _ := e.Fun.(*ast.SelectorExpr)
		switch {
		case info.Types[e.Fun].IsType():
			return "conversion", e.Args[0]
		case selector != nil && selector.Sel.Name == "String" && len(e.Args) == 0:
			return "String", selector.X
		case selector != nil && formatsDigits(info.Uses[selector.Sel], e.Args):
			return "digits", e.Args[0]
		}
	}
	return "", nil
}

// formatsDigits is true for strconv.Itoa, and for FormatInt and FormatUint in base 10.
func formatsDigits(callee types.Object, args []ast.Expr) bool {
	if callee == nil || callee.Pkg() == nil || callee.Pkg().Path() != "strconv" {
		return false
	}
	isFormat := callee.Name() == "FormatInt" || callee.Name() == "FormatUint"
	return callee.Name() == "Itoa" || isFormat && types.ExprString(args[1]) == "10"
}

// takesSurplusAddress is true for a variable or literal that is passed, returned, assigned or put in a literal.
func takesSurplusAddress(e ast.Expr, parent ast.Node, info *types.Info) bool {
	_, isLiteral := e.(*ast.CompositeLit)
	if _, isStar := e.(*ast.StarExpr); isStar || !(info.Types[e].Addressable() || isLiteral && e.(*ast.CompositeLit).Type != nil) {
		return false
	}
	switch parent := parent.(type) {
	case *ast.CallExpr:
		return slices.Contains(parent.Args, e)
	case *ast.AssignStmt:
		return slices.Contains(parent.Rhs, e)
	case *ast.KeyValueExpr:
		return parent.Value == e
	case *ast.ReturnStmt, *ast.CompositeLit:
		return true
	}
	return false
}

func isTuple(t types.Type) bool {
	_, ok := t.(*types.Tuple)
	return ok
}

func precedence(e ast.Expr) int {
	switch e := e.(type) {
	case *ast.BinaryExpr:
		return e.Op.Precedence()
	case *ast.UnaryExpr, *ast.StarExpr:
		return token.UnaryPrec
	case *ast.BasicLit:
		return token.UnaryPrec // `0.String()` does not parse.
	}
	return token.HighestPrec
}

func precedenceNeeded(e ast.Expr, parent ast.Node) int {
	switch parent := parent.(type) {
	case *ast.BinaryExpr:
		if parent.Y == e {
			return parent.Op.Precedence() + 1
		}
		return parent.Op.Precedence()
	case *ast.UnaryExpr, *ast.StarExpr:
		return token.UnaryPrec
	case *ast.SelectorExpr, *ast.TypeAssertExpr, *ast.IndexExpr, *ast.SliceExpr, *ast.CallExpr:
		if parent.Pos() == e.Pos() {
			return token.HighestPrec
		}
	}
	return token.LowestPrec
}
