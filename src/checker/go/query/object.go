package query

import (
	"cmp"
	"go/ast"
	"go/types"
	"slices"

	"typemend/checker/load"
	"typemend/checker/wire"
)

func init() {
	register("lookup", lookup)
	register("references", references)
}

type object struct {
	Name        string         `json:"name"`
	Kind        string         `json:"kind"`
	Package     string         `json:"package"`
	Type        wire.TypeRef   `json:"type"`
	Exported    bool           `json:"exported"`
	Declaration *wire.Span     `json:"declaration"`
	Receiver    wire.TypeRef   `json:"receiver"`
	TypeParams  []wire.TypeRef `json:"typeParams"`
}

func (p *Program) object(o types.Object) *object {
	if o == nil {
		return nil
	}
	t := cmp.Or[types.Type](o.Type(), types.Typ[types.Invalid])
	out := &object{Name: o.Name(), Kind: kindOf(o), Type: wire.Type(t), Exported: o.Exported(), Declaration: p.Declaration(o)}
	if name, ok := o.(*types.PkgName); ok {
		out.Package = name.Imported().Path()
	} else if o.Pkg() != nil {
		out.Package = o.Pkg().Path()
	}
	if out.Kind == "method" {
		out.Receiver = wire.Type(o.(*types.Func).Signature().Recv().Type())
	}
	if generic, ok := t.(interface{ TypeParams() *types.TypeParamList }); ok && (out.Kind == "func" || out.Kind == "method" || out.Kind == "type") {
		for param := range generic.TypeParams().TypeParams() {
			out.TypeParams = append(out.TypeParams, wire.Type(param))
		}
	}
	return out
}

var variableKinds = map[types.VarKind]string{
	types.PackageVar: "global",
	types.RecvVar:    "receiver",
	types.ParamVar:   "param",
	types.ResultVar:  "result",
	types.FieldVar:   "field",
}

func kindOf(o types.Object) string {
	switch o := o.(type) {
	case *types.Var:
		return cmp.Or(variableKinds[o.Kind()], "local")
	case *types.Func:
		if o.Signature().Recv() != nil {
			return "method"
		}
		return "func"
	case *types.Const:
		return "const"
	case *types.TypeName:
		return "type"
	case *types.PkgName:
		return "package"
	case *types.Builtin:
		return "builtin"
	case *types.Nil:
		return "nil"
	}
	return "label"
}

func lookup(p *Program, params struct {
	At   wire.Span
	Name string
}) *object {
	place, ok := p.Locate(params.At)
	if !ok {
		return nil
	}
	return p.object(place.Visible(params.Name))
}

func references(p *Program, params at) []wire.Span {
	place, ok := p.Locate(params.At)
	if !ok {
		return nil
	}
	name, ok := place.Expression().(*ast.Ident)
	if !ok {
		return nil
	}
	declared := place.Info.Defs[name]
	decls := []*load.Decl{place.Decl}
	if !isLocal(declared, place) {
		decls = slices.Concat(load.Parallel(p.Users(place.Types.Path(), name.IsExported()), func(u load.Unit) []*load.Decl {
			return u.Mentioning(name.Name)
		})...)
	}
	var found []wire.Span
	for _, d := range decls {
		for use, used := range d.Info.Uses {
			if use.Name != name.Name {
				continue
			}
			if declaration := p.Declaration(used); declaration != nil && *declaration == params.At {
				found = append(found, p.SpanOf(use))
			}
		}
	}
	slices.SortFunc(found, func(a, b wire.Span) int { return cmp.Or(cmp.Compare(a.Path, b.Path), a.Start-b.Start) })
	return found
}

// isLocal is true for what only its own declaration can use. The symbol of a type switch has no object.
func isLocal(declared types.Object, place load.Place) bool {
	return declared == nil || (declared.Parent() != nil && declared.Parent() != place.Types.Scope())
}
