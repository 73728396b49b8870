package flow

import (
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"sync"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/load"
)

// largestBytes bounds the declarations that get an SSA form. A larger one is a generated table, which is one block of
// a million instructions, and many questions take time by the length of a block.
const largestBytes = 256 << 10

// built is the SSA form of one declaration.
type built struct {
	// functions is the declared function, or the initialiser of the variables, and then its literals.
	functions []*ssa.Function
	index     func() *index
}

// build gives each declaration an ssa.Program of its own. So they are built in parallel, only when needed, and a
// panic of the builder costs one function.
func (p *Program) build(d *load.Decl) *built {
	return p.built.Get(d, func() *built {
		b := new(built)
		b.index = sync.OnceValue(func() *index { return indexOf(b.functions) })
		if hasCode(d.Node) && canBuild(d) {
			p.Loaded.OnCore(func() { b.add(p.buildSSA(d)) })
		} else if hasCode(d.Node) && isOversized(d) {
			p.Exhausted(d.Node.Pos())
		}
		return b
	})
}

func (b *built) add(fn *ssa.Function) {
	if fn != nil {
		b.functions = append(b.functions, fn)
		for _, literal := range fn.AnonFuncs {
			b.add(literal)
		}
	}
}

func (p *Program) buildSSA(d *load.Decl) *ssa.Function {
	defer func() {
		// The builder assumes valid code, so a panic is news only where go/types had no objection.
		if cause := recover(); cause != nil && len(d.TypeErrors) == 0 && !d.HasBrokenNeighbour() {
			p.recordFault(d.Node.Pos(), cause)
		}
	}()
	mode := ssa.BareInits
	if d.Unit.InRepository() {
		mode |= ssa.GlobalDebug
	}
	program := ssa.NewProgram(p.Loaded.Fset, mode)
	info := *d.Info
	info.Defs = maps.Clone(info.Defs)
	own := *d.Syntax
	own.Decls = []ast.Decl{d.Node}
	info.FileVersions = map[*ast.File]string{&own: info.FileVersions[d.Syntax]}
	for pkg, stubs := range stubsFor(d, &info) {
		if pkg == d.Types {
			own.Decls = append(stubs, own.Decls...)
		} else {
			program.CreatePackage(pkg, []*ast.File{{Decls: stubs}}, &info, true)
		}
	}
	pkg := program.CreatePackage(d.Types, []*ast.File{&own}, &info, false)
	pkg.Build()
	p.declOf.Store(program, d)
	if function, ok := d.Node.(*ast.FuncDecl); ok {
		return program.FuncValue(info.Defs[function.Name].(*types.Func))
	}
	return pkg.Func("init")
}

// stubsFor declares, without bodies, the functions and variables that a declaration uses. Given no syntax, the
// builder would create every member of their packages.
func stubsFor(d *load.Decl, info *types.Info) map[*types.Package][]ast.Decl {
	stubs := map[*types.Package][]ast.Decl{}
	seen := map[types.Object]bool{}
	for _, object := range d.Info.Defs {
		seen[object] = true
	}
	for _, object := range d.Info.Uses {
		if function, ok := object.(*types.Func); ok {
			object = function.Origin()
		}
		if seen[object] || object.Pkg() == nil {
			continue
		}
		seen[object] = true
		name := ast.NewIdent(object.Name())
		var stub ast.Decl
		switch object := object.(type) {
		case *types.Func:
			if receiver := object.Signature().Recv(); receiver == nil {
				stub = &ast.FuncDecl{Name: name, Type: new(ast.FuncType)}
			} else if !types.IsInterface(receiver.Type()) {
				stub = &ast.FuncDecl{Name: name, Type: new(ast.FuncType), Recv: new(ast.FieldList)}
			}
		case *types.Var:
			if object.Parent() == object.Pkg().Scope() {
				stub = &ast.GenDecl{Tok: token.VAR, Specs: []ast.Spec{&ast.ValueSpec{Names: []*ast.Ident{name}}}}
			}
		}
		if stub != nil {
			info.Defs[name] = object
			stubs[object.Pkg()] = append(stubs[object.Pkg()], stub)
		}
	}
	return stubs
}

func canBuild(d *load.Decl) bool { return !isOversized(d) && !IsBroken(d) }

func isOversized(d *load.Decl) bool { return d.Node.End()-d.Node.Pos() > largestBytes }

func hasCode(declaration ast.Decl) bool {
	if function, ok := declaration.(*ast.FuncDecl); ok {
		return function.Body != nil
	}
	general, ok := declaration.(*ast.GenDecl)
	return ok && general.Tok == token.VAR && slices.ContainsFunc(general.Specs, func(spec ast.Spec) bool {
		return len(spec.(*ast.ValueSpec).Values) > 0
	})
}

// IsBroken is true for a declaration that has no SSA form because of an error: its own, or one in what it uses.
// A name from C counts as one.
func IsBroken(d *load.Decl) bool {
	if slices.ContainsFunc(d.TypeErrors, func(err types.Error) bool { return !err.Soft }) {
		return true
	}
	invalid := false
	ast.Inspect(d.Node, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.SelectorExpr:
			qualifier, _ := node.X.(*ast.Ident)
			name, _ := d.Info.Uses[qualifier].(*types.PkgName)
			invalid = invalid || d.Info.Uses[node.Sel] == nil || (name != nil && name.Imported().Path() == "C")
		case *ast.CallExpr, *ast.CompositeLit:
			_, recorded := d.Info.Types[node.(ast.Expr)]
			invalid = invalid || !recorded
		case *ast.Ident:
			switch object := d.Info.ObjectOf(node).(type) {
			case *types.Var, *types.Const, *types.TypeName:
				invalid = invalid || object.Type() == nil || object.Type().Underlying() == types.Typ[types.Invalid]
			}
		}
		return !invalid
	})
	return invalid
}
