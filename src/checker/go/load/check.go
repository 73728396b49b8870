package load

import (
	"cmp"
	"errors"
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strings"
)

// A Package is the result of one check. Only one with bodies has Files and Info.
type Package struct {
	Types *types.Package
	Files []*ast.File
	Info  *types.Info
	// TypeErrors is as go/types gave them, follow-on errors included.
	TypeErrors []types.Error
}

type depth bool

const (
	declarationsOnly depth = false
	withBodies       depth = true
)

func (p *Program) check(n *node, d depth) *Package {
	key, compute := p.links().of(n).declarationsKey, p.checkDeclarations
	if d == withBodies {
		key, compute = p.links().of(n).bodiesKey, p.checkBodies
	}
	cache := p.checked
	if p.inherited != nil && p.inherited.has(key) {
		cache = p.inherited
	}
	return cache.Get(key, func() *Package { return compute(n) })
}

func (p *Program) checkDeclarations(n *node) *Package {
	if n.ID == "unsafe" {
		return &Package{Types: types.Unsafe}
	}
	var files []*ast.File
	mentioned := map[string]bool{}
	p.OnCore(func() {
		files = p.parseDeclarations(n)
		for _, file := range files {
			unused := p.unusedImports(n, file)
			for _, spec := range file.Imports {
				if !slices.Contains(unused, spec) && (spec.Name == nil || spec.Name.Name != "_") {
					mentioned[ImportPath(spec)] = true
				}
			}
		}
	})
	// Most imports serve only bodies. Leaving them out spares a large part of the dependency graph.
	config := p.configFor(n, slices.Collect(maps.Keys(mentioned)))
	config.IgnoreFuncBodies = true
	return &Package{Types: p.run(config, types.NewPackage(n.path(), n.Name), files, nil).Types}
}

// parseDeclarations parses all of the repository's, since an error can be about an unexported name, and of a
// dependency's only the surface.
func (p *Program) parseDeclarations(n *node) (files []*ast.File) {
	if n.inRepository() {
		for _, path := range n.files {
			files = append(files, p.source(path).declarations().file)
		}
		return files
	}
	var outlines [][]byte
	for _, path := range n.files {
		outlines = append(outlines, outlineOf(p.source(path).bytes()).text)
	}
	keepSurface(outlines)
	for i, path := range n.files {
		files = append(files, p.parse(origin{path, true}, outlines[i], 0).file)
	}
	return files
}

func (p *Program) checkBodies(n *node) *Package {
	files := Parallel(n.files, func(path string) (file *ast.File) {
		p.OnCore(func() { file = p.source(path).usable() })
		return file
	})
	cgo := p.graph.runCgo(n).declarations
	if cgo != nil {
		files = append(files, cgo.whole().file)
	}
	config := p.configForFiles(n, files)
	if cgo != nil {
		useCgoDeclarations(config)
	}
	return p.run(config, types.NewPackage(n.path(), n.Name), files, newInfo())
}

// usable is the file's syntax. One that does not parse may still have an outline that does,
// which spares the rest of the package a cascade of undefined names.
func (src *source) usable() *ast.File {
	if src.whole().failure != nil && src.declarations().failure == nil {
		return src.declarations().file
	}
	return src.whole().file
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

func (p *Program) configForFiles(n *node, files []*ast.File) *types.Config {
	var paths []string
	for _, file := range files {
		paths = append(paths, importPaths(file)...)
	}
	slices.Sort(paths)
	return p.configFor(n, slices.Compact(paths))
}

// configFor checks the declarations of the given imports. Any other import fails.
func (p *Program) configFor(n *node, paths []string) *types.Config {
	checked := Parallel(paths, func(path string) *types.Package {
		imported, linked := p.links().of(n).imports[path]
		if !linked {
			imported = p.graph.resolve(n, path)
		}
		if imported == nil || imported == n || (len(imported.files) == 0 && imported.ID != "unsafe") {
			return nil
		}
		return p.check(imported, declarationsOnly).Types
	})
	imports := importer{}
	for i, path := range paths {
		imports[path] = checked[i]
	}
	config := &types.Config{Importer: imports, Sizes: p.Sizes, FakeImportC: true}
	if n.Module != nil {
		// Go assumes 1.16 for a module without a `go` line.
		config.GoVersion = "go" + cmp.Or(n.Module.GoVersion, "1.16")
	}
	return config
}

type importer map[string]*types.Package

func (i importer) Import(path string) (*types.Package, error) {
	if i[path] == nil {
		// go/types reports nothing about the members of this stand-in.
		return types.NewPackage(path, AssumedName(path)), errors.New("not loaded")
	}
	return i[path], nil
}

func (p *Program) run(config *types.Config, into *types.Package, files []*ast.File, info *types.Info) *Package {
	// A file without a package clause has nothing to check.
	files = slices.DeleteFunc(files, func(file *ast.File) bool { return !file.Package.IsValid() })
	result := &Package{Types: into, Files: files, Info: info}
	config.Error = func(err error) {
		if typeError, ok := err.(types.Error); ok {
			result.TypeErrors = append(result.TypeErrors, typeError)
		}
	}
	p.OnCore(func() { _ = types.NewChecker(config, p.Fset, into, info).Files(files) })
	return result
}

// unusedImports finds the imports whose name stands before no dot in the file. go/types reports
// unused imports only in a package with no other error, and one round is to show everything.
func (p *Program) unusedImports(n *node, file *ast.File) []*ast.ImportSpec {
	qualifiers := map[string]bool{"_": true, ".": true, "": true}
	ast.Inspect(file, func(node ast.Node) bool {
		if selector, ok := node.(*ast.SelectorExpr); ok {
			if name, ok := selector.X.(*ast.Ident); ok {
				qualifiers[name.Name] = true
			}
		}
		return true
	})
	return slices.DeleteFunc(slices.Clone(file.Imports), func(spec *ast.ImportSpec) bool {
		if spec.Name != nil {
			return qualifiers[spec.Name.Name]
		}
		imported := p.graph.resolve(n, ImportPath(spec))
		return imported == nil || qualifiers[imported.Name]
	})
}

// File finds a file of this package by its path.
func (pkg *Package) File(fset *token.FileSet, path string) *ast.File {
	for _, file := range pkg.Files {
		if fset.File(file.FileStart).Name() == path {
			return file
		}
	}
	return nil
}

// IsValid is false for a missing type and for one that an error has left incomplete.
func IsValid(t types.Type) bool {
	switch t := t.(type) {
	case nil:
		return false
	case *types.Basic:
		return t.Kind() != types.Invalid
	case *types.Named, *types.Alias:
		return t.Underlying() != types.Typ[types.Invalid]
	}
	return !strings.Contains(t.String(), "invalid type")
}
