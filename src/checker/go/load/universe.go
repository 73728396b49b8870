package load

import (
	"go/ast"
	"go/types"
	"reflect"
	"slices"
	"sync"
)

// A universe is a package's declarations, checked from the outlines of its files. Each body is checked in it
// when first asked for, and an edit inside a body leaves it standing.
type universe struct {
	types *types.Package
	// imported is what types.Imports gave at first. Later checks write to that list, so nothing else may read it.
	imported []*types.Package
	errors   []types.Error
	config   *types.Config
	// cgo declares the package's C names, if cgo could be run.
	cgo *source

	// turn is held while go/types works in the package.
	turn   sync.Mutex
	bodies Memo[bodyKey, *Checked]
}

type bodyKey struct {
	source *source
	index  int
}

// Checked is what go/types says of one declaration.
type Checked struct {
	// Node is nil for a file's header and imports.
	Node   ast.Decl
	Syntax *ast.File
	Types  *types.Package
	// Info covers this declaration alone. A function's own parameters in it are not the objects that its callers see.
	Info *types.Info
	// TypeErrors is as go/types gave them, follow-on errors included.
	TypeErrors []types.Error

	universe *universe
}

func (p *Program) universe(n *node) *universe {
	if p.declaresAs != nil {
		return p.declaresAs.universe(n)
	}
	key := universeKey{p.links().of(n).key, p.graph.runCgo(n).declarations}
	cache := &p.checked.universes
	if p.inherited != nil && p.inherited.universes.has(key) {
		cache = &p.inherited.universes
	}
	return cache.Get(key, func() *universe {
		files := Parallel(n.files, func(path string) *ast.File { return p.source(path).declarations().file })
		if key.cgo != nil {
			files = append(files, key.cgo.whole().file)
		}
		u := &universe{types: types.NewPackage(n.path(), n.Name), cgo: key.cgo}
		u.config = p.configForFiles(n, files, u.cgo)
		outlined := *u.config
		outlined.IgnoreFuncBodies = true
		u.errors = p.run(outlined, u.types, files, nil)
		u.imported, *childrenOf(u.types.Scope()) = slices.Clip(u.types.Imports()), nil
		return u
	})
}

// childrenOf is a package scope's list of file scopes. go/types appends to it in each check, and has no way to take
// one out again. Writing this field alone lets other goroutines look names up in the scope meanwhile.
func childrenOf(scope *types.Scope) *[]*types.Scope {
	return (*[]*types.Scope)(reflect.ValueOf(scope).Elem().FieldByName("children").Addr().UnsafePointer())
}

func (p *Program) configForFiles(n *node, files []*ast.File, cgo *source) *types.Config {
	var paths []string
	for _, file := range files {
		paths = append(paths, importPaths(file)...)
	}
	slices.Sort(paths)
	config := p.configFor(n, slices.Compact(paths))
	if cgo != nil {
		useCgoDeclarations(config)
	}
	return config
}

func (u *universe) checked(p *Program, s site) *Checked {
	src := p.source(s.path)
	file := src.whole().file
	if src.isTrial {
		return u.check(p, *p.configForFiles(s.unit.node, []*ast.File{file}, u.cgo), file, s.index)
	}
	return u.bodies.Get(bodyKey{src, s.index}, func() *Checked { return u.check(p, *u.config, file, s.index) })
}

// check gives go/types a copy of one declaration with blank names, which can join a package that already has it.
func (u *universe) check(p *Program, config types.Config, syntax *ast.File, index int) *Checked {
	result := &Checked{Syntax: syntax, Types: u.types, Info: newInfo(), universe: u}
	file := *syntax
	file.Decls = importDeclarations(syntax)
	var copied blankCopy
	if index != fileHead {
		result.Node = declarations(syntax)[index]
		copied = blankCopyOf(result.Node)
		file.Decls = append(file.Decls, copied.node)
	}
	u.alone(func() { result.TypeErrors = p.run(config, u.types, []*ast.File{&file}, result.Info) })
	result.TypeErrors = result.ownErrors()
	result.Info.Scopes[syntax], result.Info.FileVersions[syntax] = result.Info.Scopes[&file], result.Info.FileVersions[&file]
	copied.restoreNames(result.Info, u.types)
	return result
}

// alone drops the file scopes and imports that some work gives the package, so that no check sees or keeps alive another's.
func (u *universe) alone(work func()) {
	u.turn.Lock()
	defer u.turn.Unlock()
	defer func() {
		*childrenOf(u.types.Scope()) = nil
		u.types.SetImports(u.imported)
	}()
	work()
}

// HasBrokenNeighbour is true if a heading in the declaration's package has an error.
func (c *Checked) HasBrokenNeighbour() bool {
	return slices.ContainsFunc(c.universe.errors, func(err types.Error) bool { return !err.Soft })
}

// ownErrors leaves out those of the imports, which every declaration of the file would repeat.
func (c *Checked) ownErrors() []types.Error {
	isOwn := false
	return keep(c.TypeErrors, func(err types.Error) bool {
		if !isContinuation(err) {
			isOwn = c.Node == nil || (c.Node.Pos() <= err.Pos && err.Pos <= c.Node.End())
		}
		return isOwn
	})
}

// Evaluate type-checks an expression as if it stood at the start of the place.
func (place Place) Evaluate(expression ast.Expr, info *types.Info) (err error) {
	place.universe.alone(func() {
		*childrenOf(place.Types.Scope()) = []*types.Scope{place.Info.Scopes[place.Syntax]}
		err = types.CheckExpr(place.Unit.program.Fset, place.Types, place.Start, expression, info)
	})
	return err
}

// Visible gives what a name means at the start of the place, or nil.
func (place Place) Visible(name string) types.Object {
	// Evaluating a function literal adds to the tree of scopes.
	place.universe.turn.Lock()
	defer place.universe.turn.Unlock()
	scope := place.Info.Scopes[place.Syntax]
	if inner := scope.Innermost(place.Start); inner != nil {
		scope = inner
	}
	_, found := scope.LookupParent(name, place.Start)
	return found
}

func newInfo() *types.Info {
	return &types.Info{
		Types:        map[ast.Expr]types.TypeAndValue{},
		Instances:    map[*ast.Ident]types.Instance{},
		Defs:         map[*ast.Ident]types.Object{},
		Uses:         map[*ast.Ident]types.Object{},
		Implicits:    map[ast.Node]types.Object{},
		Selections:   map[*ast.SelectorExpr]*types.Selection{},
		Scopes:       map[ast.Node]*types.Scope{},
		FileVersions: map[*ast.File]string{},
	}
}
