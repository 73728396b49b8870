// Package describe names the methods, calls and places that the receiver and sink analyses report.
package describe

import (
	"go/ast"
	"go/types"

	"golang.org/x/tools/go/ast/inspector"
	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow"
	"typemend/checker/flow/ssautil"
	"typemend/checker/load"
	"typemend/checker/wire"
)

// A Describer is not safe for concurrent use.
type Describer struct {
	program *flow.Program
	trees   ssautil.Memo[*ast.File, inspector.Cursor]
}

func New(program *flow.Program) *Describer { return &Describer{program: program} }

// A Method is a method's declaration.
type Method struct {
	// At is its name.
	At   wire.Span `json:"at"`
	Name string    `json:"name"`
	Type string    `json:"type"`
}

func (d *Describer) Method(method *types.Func) Method {
	described := Method{Name: method.Name(), Type: ssautil.DefinedType(method.Signature().Recv().Type()).Obj().Name()}
	if at := d.program.Loaded.Declaration(method); at != nil {
		described.At = *at
	}
	return described
}

func (d *Describer) Call(call ssa.CallInstruction) wire.Span {
	if syntax := ssautil.CallSyntax(call); syntax != nil {
		return d.program.Span(syntax)
	}
	return d.program.SpanAt(call.Common().Pos())
}

// Cursor finds a node of a declaration in its file's tree.
func (d *Describer) Cursor(in *load.Decl, node ast.Node) (inspector.Cursor, bool) {
	return d.trees.Get(in.Syntax, func() inspector.Cursor { return inspector.New([]*ast.File{in.Syntax}).Root() }).FindNode(node)
}
