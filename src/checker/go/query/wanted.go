package query

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"typemend/checker/load"
	"typemend/checker/wire"
)

func init() {
	register("wanted", func(p *Program, params at) *wanted {
		if place, ok := p.Locate(params.At); ok {
			return p.wanted(place)
		}
		return nil
	})
}

type wanted struct {
	Type        wire.TypeRef `json:"type"`
	Place       string       `json:"place"`
	Name        string       `json:"name,omitempty"`
	Owner       string       `json:"owner,omitempty"`
	Index       int          `json:"index"`
	Variadic    bool         `json:"variadic"`
	Declaration *wire.Span   `json:"declaration"`

	receiver types.Object
}

func want(t types.Type, place string) *wanted { return &wanted{Type: wire.Type(t), Place: place} }

func wantFor(receiver types.Object, place, owner string, index int) *wanted {
	return &wanted{Type: wire.Type(receiver.Type()), Place: place, Owner: owner, Index: index, receiver: receiver}
}

// wanted gives the type that the surroundings of an expression ask for, or nil.
func (p *Program) wanted(place load.Place) *wanted {
	if place.Expression() == nil {
		return nil
	}
	path := place.Path
	for _, isParen := path[1].(*ast.ParenExpr); isParen; _, isParen = path[1].(*ast.ParenExpr) {
		path = path[1:]
	}
	out := wantedBy(place, path[0].(ast.Expr), path[1:])
	if out == nil || !load.IsValid(out.Type.Type) {
		return nil
	}
	if out.receiver != nil {
		out.Name, out.Declaration = out.receiver.Name(), p.Declaration(out.receiver)
	}
	return out
}

func wantedBy(place load.Place, e ast.Expr, around []ast.Node) *wanted {
	info := place.Info
	switch parent := around[0].(type) {
	case *ast.CallExpr:
		return wantedArgument(info, parent, slices.Index(parent.Args, e))
	case *ast.ReturnStmt:
		if signature, name := functionAround(place, around); signature != nil && signature.Results().Len() == len(parent.Results) {
			index := slices.Index(parent.Results, e)
			return wantFor(signature.Results().At(index), "return", name, index)
		}
	case *ast.AssignStmt:
		return wantedInAssignment(info, parent, slices.Index(parent.Rhs, e))
	case *ast.ValueSpec:
		if index := slices.Index(parent.Values, e); index >= 0 && parent.Type != nil && len(parent.Names) == len(parent.Values) {
			out := want(info.TypeOf(parent.Type), "assignment")
			out.Index, out.receiver = index, info.Defs[parent.Names[index]]
			return out
		}
	case *ast.CompositeLit:
		if index := slices.Index(parent.Elts, e); index >= 0 {
			return wantedInLiteral(info, parent, index, false)
		}
	case *ast.KeyValueExpr:
		if literal, ok := around[1].(*ast.CompositeLit); ok {
			return wantedInLiteral(info, literal, slices.Index(literal.Elts, ast.Expr(parent)), parent.Key == e)
		}
	case *ast.SendStmt:
		if channel, ok := core(info.TypeOf(parent.Chan)).(*types.Chan); ok && parent.Value == e {
			return want(channel.Elem(), "send")
		}
	case *ast.IndexExpr:
		if parent.Index == e && !info.Types[e].IsType() {
			return wantedIndex(info.TypeOf(parent.X))
		}
	case *ast.SliceExpr:
		if parent.X != e {
			return want(types.Typ[types.Int], "index")
		}
	case *ast.IfStmt, *ast.ForStmt:
		return want(types.Typ[types.Bool], "condition")
	case *ast.CaseClause:
		if statement, ok := around[2].(*ast.SwitchStmt); ok && statement.Tag != nil {
			return want(info.TypeOf(statement.Tag), "case")
		} else if ok {
			return want(types.Typ[types.Bool], "condition")
		}
	}
	return nil
}

func wantedArgument(info *types.Info, call *ast.CallExpr, index int) *wanted {
	if index < 0 {
		return nil
	}
	callee := info.Types[call.Fun]
	if callee.IsType() {
		return want(callee.Type, "conversion")
	}
	name := calleeName(call.Fun)
	if builtin, ok := info.Uses[name].(*types.Builtin); ok {
		out := wantedByBuiltin(info, builtin.Name(), call, index)
		if out != nil {
			out.Owner, out.Index = builtin.Name(), index
		}
		return out
	}
	signature, ok := core(callee.Type).(*types.Signature)
	if !ok {
		return nil
	}
	last := signature.Params().Len() - 1
	if index > last && !signature.Variadic() {
		return nil
	}
	out := wantFor(signature.Params().At(min(index, last)), "argument", "", index)
	if name != nil {
		out.Owner = name.Name
	}
	out.Variadic = signature.Variadic() && index >= last
	if slice, ok := out.Type.Type.(*types.Slice); ok && out.Variadic && !call.Ellipsis.IsValid() {
		out.Type = wire.Type(slice.Elem())
	}
	return out
}

func calleeName(callee ast.Expr) *ast.Ident {
	switch callee := ast.Unparen(callee).(type) {
	case *ast.Ident:
		return callee
	case *ast.SelectorExpr:
		return callee.Sel
	case *ast.IndexExpr:
		return calleeName(callee.X)
	case *ast.IndexListExpr:
		return calleeName(callee.X)
	}
	return nil
}

func wantedByBuiltin(info *types.Info, name string, call *ast.CallExpr, index int) *wanted {
	first := core(info.TypeOf(call.Args[0]))
	slice, isSlice := first.(*types.Slice)
	switch {
	case index == 0:
		return nil
	case name == "append" && isSlice:
		out := want(slice.Elem(), "argument")
		if call.Ellipsis.IsValid() {
			out = want(slice, "argument")
		}
		out.Variadic = true
		return out
	case name == "copy" && isSlice:
		return want(slice, "argument")
	case name == "delete":
		return wantedIndex(first)
	case name == "make":
		return want(types.Typ[types.Int], "index")
	}
	return nil
}

func wantedIndex(container types.Type) *wanted {
	switch container := core(container).(type) {
	case *types.Map:
		return want(container.Key(), "mapKey")
	case *types.Slice, *types.Array, *types.Pointer, *types.Basic:
		return want(types.Typ[types.Int], "index")
	}
	return nil
}

func wantedInAssignment(info *types.Info, assignment *ast.AssignStmt, index int) *wanted {
	isShift := assignment.Tok == token.SHL_ASSIGN || assignment.Tok == token.SHR_ASSIGN
	if index < 0 || len(assignment.Lhs) != len(assignment.Rhs) || isShift {
		return nil
	}
	target := ast.Unparen(assignment.Lhs[index])
	out := want(info.TypeOf(target), "assignment")
	out.Index = index
	switch target := target.(type) {
	case *ast.Ident:
		// A variable that is being declared takes any type.
		if out.receiver = info.Uses[target]; out.receiver == nil {
			return nil
		}
	case *ast.SelectorExpr:
		out.receiver = info.Uses[target.Sel]
	}
	return out
}

func wantedInLiteral(info *types.Info, literal *ast.CompositeLit, index int, isKey bool) *wanted {
	t := info.TypeOf(literal)
	if pointer, ok := core(t).(*types.Pointer); ok {
		t = pointer.Elem() // An element of []*T may leave out &T.
	}
	switch container := core(t).(type) {
	case *types.Struct:
		owner := ""
		if named, ok := types.Unalias(t).(*types.Named); ok {
			owner = named.Obj().Name()
		}
		if pair, ok := literal.Elts[index].(*ast.KeyValueExpr); ok {
			name, _ := pair.Key.(*ast.Ident)
			// From Go 1.27 on, a key may name a promoted field.
			if field, ok := info.Uses[name].(*types.Var); ok && field.IsField() && !isKey {
				return wantFor(field, "field", owner, max(slices.Index(slices.Collect(container.Fields()), field), 0))
			}
			index = slices.IndexFunc(slices.Collect(container.Fields()), func(field *types.Var) bool { return field.Name() == name.String() })
		}
		if !isKey && index >= 0 && index < container.NumFields() {
			return wantFor(container.Field(index), "field", owner, index)
		}
	case interface{ Elem() types.Type }:
		if isKey {
			return wantedIndex(t)
		}
		return want(container.Elem(), "element")
	}
	return nil
}

// core gives the underlying type; for a type parameter, the one that all its types share. It is nil if there is none.
func core(t types.Type) types.Type {
	if t == nil {
		return nil
	}
	if _, ok := types.Unalias(t).(*types.TypeParam); !ok {
		return t.Underlying()
	}
	var shared types.Type
	for _, term := range termsOf(t) {
		if shared != nil && !types.Identical(shared, term.Type().Underlying()) {
			return nil
		}
		shared = term.Type().Underlying()
	}
	return shared
}
