// Package holders follows interface values from place to place by syntax and types alone,
// so that it also works on code that does not compile. It ignores the order of statements.
package holders

import (
	"go/ast"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/types/typeutil"

	"typemend/checker/load"
	"typemend/checker/wire"
)

type kind int

const (
	unknown kind = iota
	local        // Also a literal, or the result of make.
	shared       // A field, a package-level variable or a context key.
	parameter
	result
	onlyRead // A parameter of a library function that stores nothing through it.
)

// A Holder is a variable, a field of any value of its struct, or a literal. It stands for its elements too.
// The zero Holder is a place that cannot be followed.
type Holder struct {
	At      wire.Span
	pkg     string
	name    string
	kind    kind
	unboxed bool // The elements of a container that was asserted out of the holder.
}

// A reader resolves the expressions of one declaration.
type reader struct {
	program *load.Program
	*load.Decl
}

func (r reader) variable(object types.Object) Holder {
	variable, ok := object.(*types.Var)
	if !ok || variable.Pkg() == nil {
		return Holder{}
	}
	at := r.program.Declaration(variable)
	if at == nil {
		return Holder{}
	}
	holder := Holder{At: *at, pkg: variable.Pkg().Path(), name: variable.Name(), kind: local}
	switch variable.Kind() {
	case types.FieldVar, types.PackageVar:
		holder.kind = shared
	case types.ParamVar, types.RecvVar:
		holder.kind = parameter
	case types.ResultVar:
		holder.kind = result
	}
	return holder
}

func (r reader) fresh(node ast.Node) Holder {
	return Holder{At: r.program.SpanOf(node), pkg: r.Types.Path(), kind: local}
}

// holder gives the place that an expression reads. For a call, index picks the result.
func (r reader) holder(e ast.Expr, index int) Holder {
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		return r.variable(r.Info.ObjectOf(e))
	case *ast.SelectorExpr:
		if isLibraryContainer(r.Info.TypeOf(e.X)) {
			return r.holder(e.X, 0)
		}
		return r.variable(r.Info.Uses[e.Sel])
	case *ast.IndexExpr:
		return r.holder(e.X, 0)
	case *ast.SliceExpr:
		return r.holder(e.X, 0)
	case *ast.StarExpr:
		return r.holder(e.X, 0)
	case *ast.UnaryExpr:
		if e.Op == token.AND || e.Op == token.ARROW {
			return r.holder(e.X, 0)
		}
	case *ast.TypeAssertExpr:
		holder := r.holder(e.X, 0)
		holder.unboxed = true
		return holder
	case *ast.CompositeLit:
		return r.fresh(e)
	case *ast.CallExpr:
		return r.resultOf(e, index)
	}
	return Holder{}
}

func (r reader) resultOf(call *ast.CallExpr, index int) Holder {
	switch callee := typeutil.Callee(r.Info, call).(type) {
	case *types.Builtin:
		if callee.Name() == "append" && len(call.Args) > 0 {
			return r.holder(call.Args[0], 0)
		}
		if callee.Name() == "make" || callee.Name() == "new" {
			return r.fresh(call)
		}
	case *types.Func:
		if holder, ok := r.libraryResult(callee, call); ok {
			return holder
		}
		if results := callee.Signature().Results(); index < results.Len() {
			return r.variable(results.At(index))
		}
	}
	if r.Info.Types[call.Fun].IsType() && len(call.Args) == 1 {
		return r.fresh(call)
	}
	return Holder{}
}

// keyRead gives the key of m[key], if that is a constant.
func (r reader) keyRead(e ast.Expr) string {
	if element, ok := ast.Unparen(e).(*ast.IndexExpr); ok && load.IsValid(r.Info.TypeOf(element.X)) {
		if _, isMap := r.Info.TypeOf(element.X).Underlying().(*types.Map); isMap {
			return r.constant(element.Index)
		}
	}
	return ""
}

func (r reader) constant(e ast.Expr) string {
	if value := r.Info.Types[e].Value; value != nil {
		return value.ExactString()
	}
	return ""
}

func isInterface(t types.Type) bool {
	_, isParam := types.Unalias(t).(*types.TypeParam)
	return t != nil && !isParam && types.IsInterface(t)
}

// layers gives a type and its element types, outermost first.
func layers(t types.Type) []types.Type {
	const deepest = 8 // A type can be its own element.
	var found []types.Type
	for t != nil && len(found) < deepest {
		found = append(found, t)
		container, ok := t.Underlying().(interface{ Elem() types.Type })
		if !ok {
			break
		}
		t = container.Elem()
	}
	return found
}

// holdsInterfaces is true for an interface, and for a container of them or pointer to one.
func holdsInterfaces(t types.Type) bool {
	all := layers(t)
	return len(all) > 0 && (isInterface(all[len(all)-1]) || isLibraryContainer(all[len(all)-1]))
}
