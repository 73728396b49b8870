// Package flow is the SSA engine that the analyses in its sub-packages share.
//
// Each declaration has an ssa.Program of its own, built when first needed. So a function or global has another
// object in each user, and a field or type in each importer: compare them by FuncKey, FieldKey and wire.Identity.
package flow

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"strings"
	"sync"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/load"
	"typemend/checker/wire"
)

// A Program is safe for concurrent use.
type Program struct {
	Loaded *load.Program
	// Impacted is the declarations that an edit to another affects through the flow of values.
	Impacted func() []*load.Decl

	built      load.Memo[*load.Decl, *built]
	declOf     sync.Map // *ssa.Program to *load.Decl
	mentioning load.Memo[string, []*load.Decl]
	named      load.Memo[name, *index]
	fieldUsers load.Memo[Key, []*load.Decl]
	holders    load.Memo[load.Unit, map[*types.TypeName][]string]
	oversized  load.Memo[load.Unit, bool]
	gaps
}

func NewProgram(loaded *load.Program) *Program {
	return &Program{Loaded: loaded, Impacted: func() []*load.Decl { return nil }}
}

// InRepository tells whether a package is the repository's own, without building it.
func (p *Program) InRepository(path string) bool {
	u, ok := p.Loaded.Unit(path)
	return ok && u.InRepository()
}

// HasBrokenCode is true if a store or a call of a package may be out of sight: it has an error, uses cgo,
// or has a declaration that is too large to build.
func (p *Program) HasBrokenCode(path string) bool {
	u, ok := p.Loaded.Unit(path)
	return ok && (u.UsesCgo() || p.Loaded.HasErrors(path) || p.oversized.Get(u, func() bool { return u.HasDeclarationOver(largestBytes) }))
}

// Body gives a function with its blocks, from whichever package declares it; for an instance, the generic one.
// It is nil for a function that has none, or whose body does not compile.
func (p *Program) Body(fn *ssa.Function) *ssa.Function {
	if fn == nil {
		return nil
	}
	if origin := fn.Origin(); origin != nil && fn.Parent() == nil {
		fn = origin
	}
	if len(fn.Blocks) > 0 {
		return fn
	}
	object, _ := fn.Object().(*types.Func)
	return p.BodyOf(object)
}

// BodyOf is Body for a declared function or method.
func (p *Program) BodyOf(object *types.Func) *ssa.Function {
	if object == nil || object.Pkg() == nil {
		return nil
	}
	// An interface's method is declared in a type, and a cgo function outside every package.
	if d := p.Loaded.DeclOf(object.Origin()); d != nil {
		if _, isFunction := d.Node.(*ast.FuncDecl); isFunction && len(p.build(d).functions) > 0 {
			return p.build(d).functions[0]
		}
	}
	return nil
}

func (p *Program) Span(node ast.Node) wire.Span { return p.Loaded.SpanOf(node) }

// SpanAt is the empty span at a position.
func (p *Program) SpanAt(pos token.Pos) wire.Span { return p.Loaded.Span(pos, pos) }

// FuncKey names a function the same in every package, as in `(*net/http.Client).Do` or `errors.As`.
// An instance has the key of its generic function, and a wrapper that of its method.
func FuncKey(fn *ssa.Function) string {
	root := fn
	for root.Parent() != nil {
		root = root.Parent()
	}
	// A package has any number of these, and each is in a program of its own.
	if name := root.Name(); name == "_" || strings.HasPrefix(name, "init#") || (name == "init" && root.Signature.Recv() == nil) {
		return fmt.Sprintf("%s@%p", fn, fn.Prog)
	}
	if object, ok := fn.Object().(*types.Func); ok {
		return object.Origin().FullName()
	}
	return fn.String()
}

// A Key names a struct's field the same in every package.
type Key struct {
	Package, Owner, Name string
}

// FieldKey names a field of a struct type, or of the one that a pointer points to.
func FieldKey(owner types.Type, index int) Key {
	field := Field(owner, index)
	if pointer, ok := owner.Underlying().(*types.Pointer); ok {
		owner = pointer.Elem()
	}
	if named, ok := types.Unalias(owner).(*types.Named); ok {
		owner = named.Origin()
	}
	key := Key{Owner: wire.Identity(owner)}
	if field != nil && field.Pkg() != nil {
		key.Package, key.Name = field.Pkg().Path(), field.Name()
	}
	return key
}

// Field gives the field that an ssa.FieldAddr or ssa.Field selects from a value of this type, or nil.
func Field(owner types.Type, index int) *types.Var {
	if pointer, ok := owner.Underlying().(*types.Pointer); ok {
		owner = pointer.Elem()
	}
	if structure, ok := owner.Underlying().(*types.Struct); ok {
		return structure.Field(index)
	}
	return nil
}
