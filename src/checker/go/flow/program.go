// Package flow is the SSA engine that the analyses in its sub-packages share.
//
// Each Go package has an ssa.Program of its own, built when first needed. So a function, field or type has one
// object in its own package and another in each importer: compare them by FuncKey, FieldKey and wire.Identity.
package flow

import (
	"go/ast"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/load"
	"typemend/checker/wire"
)

// A Program is safe for concurrent use.
type Program struct {
	Loaded *load.Program

	packages load.Memo[string, *Package]
	usersOf  load.Memo[usersKey, []*Package]
	targets  map[string]bool
	declOf   load.Memo[*ssa.Function, *load.Decl]
	declsOf  load.Memo[string, []*load.Decl]
	gaps
}

func NewProgram(loaded *load.Program) *Program {
	p := &Program{Loaded: loaded, targets: map[string]bool{}}
	for _, u := range loaded.Targets() {
		p.targets[u.Path()] = true
	}
	return p
}

// Targets is the packages under review, with their tests, dependencies first.
func (p *Program) Targets() []*Package { return load.Parallel(p.Loaded.Targets(), p.build) }

// Repository is every loaded package of the repository. It builds them all, so prefer a narrower question.
func (p *Program) Repository() []*Package { return load.Parallel(p.Loaded.Repository(), p.build) }

// Users is the repository's packages that can refer to an object.
func (p *Program) Users(object types.Object) []*Package {
	if object.Pkg() == nil {
		return nil
	}
	return load.Parallel(p.Loaded.Users(object.Pkg().Path(), object.Exported()), p.build)
}

// Package gives any loaded package with its bodies, or nil. For a dependency that is costly.
func (p *Program) Package(path string) *Package {
	if u, ok := p.Loaded.Unit(path); ok && path != "unsafe" {
		return p.build(u)
	}
	return nil
}

// InRepository tells whether a package is the repository's own, without building it.
func (p *Program) InRepository(path string) bool {
	u, ok := p.Loaded.Unit(path)
	return ok && u.InRepository()
}

// PackageOf gives the package in whose ssa.Program a function with blocks was built.
func (p *Program) PackageOf(fn *ssa.Function) *Package {
	for _, built := range fn.Prog.AllPackages() {
		// Only the package that the program was made for has the blocks of an initialiser.
		if initialiser := built.Func("init"); initialiser != nil && len(initialiser.Blocks) > 0 {
			return p.Package(built.Pkg.Path())
		}
	}
	return nil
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
	if pkg := p.Package(object.Pkg().Path()); pkg != nil {
		return pkg.declared[object.Origin().FullName()]
	}
	return nil
}

func (p *Program) Span(node ast.Node) wire.Span { return p.Loaded.SpanOf(node) }

// SpanAt is the empty span at a position.
func (p *Program) SpanAt(pos token.Pos) wire.Span { return p.Loaded.Span(pos, pos) }

// FuncKey names a function the same in every package, as in `(*net/http.Client).Do` or `errors.As`.
// An instance has the key of its generic function, and a wrapper that of its method.
func FuncKey(fn *ssa.Function) string {
	if object, ok := fn.Object().(*types.Func); ok && fn.Name() != "init" && object.Name() != "init" {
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
