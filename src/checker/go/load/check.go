package load

import (
	"cmp"
	"errors"
	"go/ast"
	"go/types"
	"maps"
	"slices"
	"strings"
)

// results is the checks that the programs of one target share, by the key of all that decides them.
type results struct {
	imports   Memo[digest, *types.Package]
	universes Memo[universeKey, *universe]
}

type universeKey struct {
	declarations digest
	cgo          *source
}

// imported is a package as its importers see it.
func (p *Program) imported(n *node) *types.Package {
	key, cache := p.links().of(n).key, &p.checked.imports
	if p.inherited != nil && p.inherited.imports.has(key) {
		cache = &p.inherited.imports
	}
	return cache.Get(key, func() *types.Package { return p.checkDeclarations(n) })
}

func (p *Program) checkDeclarations(n *node) *types.Package {
	if n.ID == "unsafe" {
		return types.Unsafe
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
	pkg := types.NewPackage(n.path(), n.Name)
	p.run(*config, pkg, files, nil)
	return pkg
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
	if (p.host == nil && n.Module != nil) || p.mayBeEdited(n) {
		return p.parseSurface(n)
	}
	// Most packages have the same files on every target. With the host alone, keeping a module's would only cost
	// memory, but the standard library is small.
	return p.surfaces.Get(strings.Join(n.files, "\x00"), func() []*ast.File { return p.parseSurface(n) })
}

func (p *Program) parseSurface(n *node) (files []*ast.File) {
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
		return p.imported(imported)
	})
	imports := checkedImports{}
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

type checkedImports map[string]*types.Package

func (i checkedImports) Import(path string) (*types.Package, error) {
	if i[path] == nil {
		// go/types reports nothing about the members of this stand-in.
		return types.NewPackage(path, AssumedName(path)), errors.New("not loaded")
	}
	return i[path], nil
}

func (p *Program) run(config types.Config, into *types.Package, files []*ast.File, info *types.Info) (found []types.Error) {
	// A file without a package clause has nothing to check.
	files = keep(files, func(file *ast.File) bool { return file.Package.IsValid() })
	config.Error = func(err error) {
		if typeError, ok := err.(types.Error); ok {
			found = append(found, typeError)
		}
	}
	p.OnCore(func() { _ = types.NewChecker(&config, p.Fset, into, info).Files(files) })
	return found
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
