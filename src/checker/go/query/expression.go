package query

import (
	"cmp"
	"go/ast"
	"go/parser"
	"go/types"
	"go/version"
	"runtime"
	"strconv"
	"strings"

	"typemend/checker/load"
	"typemend/checker/wire"
)

func init() {
	register("expression", expressionAt)
	register("evaluate", evaluate)
	register("enclosingFunction", enclosingFunction)
	register("file", fileAt)
}

type expression struct {
	Type     wire.TypeRef `json:"type"`
	Mode     string       `json:"mode"`
	Constant string       `json:"constant,omitempty"`
	Object   *object      `json:"object"`
}

func expressionAt(p *Program, params at) *expression {
	place, ok := p.Locate(params.At)
	if !ok || place.Expression() == nil {
		return nil
	}
	return p.expression(place.Info, place.Expression())
}

func (p *Program) expression(info *types.Info, e ast.Expr) *expression {
	var named types.Object
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		named = cmp.Or(info.Uses[e], info.Defs[e])
	case *ast.SelectorExpr:
		named = info.Uses[e.Sel]
	}
	out := &expression{Mode: "value", Object: p.object(named)}
	if recorded, ok := info.Types[e]; ok {
		out.Type, out.Mode = wire.Type(recorded.Type), modeOf(recorded)
		if recorded.Value != nil {
			out.Constant = recorded.Value.ExactString()
		}
	} else if named != nil {
		// go/types records nothing for a name that is being declared, follows a dot, or has an invalid type.
		out.Type = out.Object.Type
		switch named := named.(type) {
		case *types.Var:
			out.Mode = "variable"
		case *types.Const:
			out.Mode, out.Constant = "constant", named.Val().ExactString()
		case *types.TypeName:
			out.Mode = "type"
		case *types.Builtin:
			out.Mode = "builtin"
		}
	}
	if named == nil && (out.Type.Type == nil || out.Type.Type == types.Typ[types.Invalid]) {
		return nil
	}
	return out
}

func modeOf(recorded types.TypeAndValue) string {
	switch {
	case recorded.IsVoid():
		return "void"
	case recorded.IsType():
		return "type"
	case recorded.IsBuiltin():
		return "builtin"
	case recorded.Value != nil:
		return "constant"
	case recorded.Addressable():
		return "variable"
	case recorded.Assignable():
		return "mapIndex"
	}
	return "value"
}

func evaluate(p *Program, params struct {
	At   wire.Span
	Text string
}) *expression {
	place, ok := p.Locate(params.At)
	e, err := parser.ParseExprFrom(p.Fset, "", params.Text, parser.SkipObjectResolution)
	if !ok || err != nil {
		return nil
	}
	info := &types.Info{Types: map[ast.Expr]types.TypeAndValue{}, Uses: map[*ast.Ident]types.Object{}}
	if place.Evaluate(e, info) != nil {
		return nil
	}
	return p.expression(info, e)
}

func enclosingFunction(p *Program, params at) wire.TypeRef {
	if place, ok := p.Locate(params.At); ok {
		if signature, _ := functionAround(place, place.Path[1:]); signature != nil {
			return wire.Type(signature)
		}
	}
	return wire.TypeRef{}
}

// functionAround gives the innermost function on a path of nodes, and its name if it has one.
func functionAround(place load.Place, path []ast.Node) (*types.Signature, string) {
	for _, node := range path {
		switch node := node.(type) {
		case *ast.FuncLit:
			signature, _ := place.Info.TypeOf(node).(*types.Signature)
			return signature, ""
		case *ast.FuncDecl:
			signature, _ := place.Info.TypeOf(node.Name).(*types.Signature)
			return signature, node.Name.Name
		}
	}
	return nil, ""
}

type file struct {
	Package   string `json:"package"`
	GoVersion int    `json:"goVersion"`
}

func fileAt(p *Program, params at) file {
	var out file
	language := runtime.Version()
	if place, ok := p.Locate(params.At); ok {
		out.Package, language = place.Types.Path(), cmp.Or(place.Info.FileVersions[place.Syntax], language)
	}
	out.GoVersion, _ = strconv.Atoi(strings.TrimPrefix(version.Lang(language), "go1."))
	return out
}
