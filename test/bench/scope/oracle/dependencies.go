package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"go/ast"
	"go/parser"
	"go/types"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// listed is a package as `go list` describes it.
type listed struct {
	ImportPath, Dir string
	GoFiles         []string
	ImportMap       map[string]string
	pkg             *types.Package
}

// A listing holds the packages that one module can import on one target.
type listing struct {
	module   *module
	target   target
	packages map[string]*listed
}

// dependencies loads the packages from outside the repository, from source and without their bodies.
type dependencies struct {
	repo     *repository
	listings map[string]*listing
	parsed   map[string]*ast.File
}

func newDependencies(repo *repository) *dependencies {
	return &dependencies{repo, map[string]*listing{}, map[string]*ast.File{}}
}

func (d *dependencies) listingFor(m *module, t target) *listing {
	key := fmt.Sprint(m.dir, t)
	if d.listings[key] == nil {
		d.listings[key] = &listing{m, t, map[string]*listed{}}
		d.list(d.listings[key], "-test", "./...")
	}
	return d.listings[key]
}

// list runs without cgo, since nothing is compiled.
func (d *dependencies) list(l *listing, args ...string) {
	goos, goarch := l.target.system()
	cmd := exec.Command("go", slices.Concat([]string{"list", "-e", "-deps", "-tags=" + l.target.Tags, "-json=ImportPath,Dir,GoFiles,ImportMap"}, args)...)
	cmd.Dir = filepath.Join(d.repo.root, l.module.dir)
	cmd.Env = append(cmd.Environ(), "GOOS="+goos, "GOARCH="+goarch, "CGO_ENABLED=0")
	output, err := cmd.Output()
	if err != nil {
		// A go.work may leave this module out. If that is not the cause, each import becomes an error.
		retry := exec.Command("go", cmd.Args[1:]...)
		retry.Dir, retry.Env = cmd.Dir, append(cmd.Env, "GOWORK=off")
		output, _ = retry.Output()
	}
	for decoder := json.NewDecoder(bytes.NewReader(output)); decoder.More(); {
		p := new(listed)
		must(0, decoder.Decode(p))
		if l.packages[p.ImportPath] == nil {
			l.packages[p.ImportPath] = p
		}
	}
}

func (d *dependencies) find(l *listing, importPath string) *listed {
	if l.packages[importPath] == nil {
		d.list(l, "--", importPath)
	}
	if l.packages[importPath] == nil {
		l.packages[importPath] = &listed{}
	}
	return l.packages[importPath]
}

// ownDir gives the folder of a package that is the repository's own.
func (d *dependencies) ownDir(p *listed) (string, bool) {
	rel, err := filepath.Rel(d.repo.root, p.Dir)
	dir := filepath.ToSlash(rel)
	return dir, err == nil && filepath.IsLocal(rel) && !slices.ContainsFunc(strings.Split(dir, "/"), func(part string) bool {
		return part == "vendor" || part == "testdata"
	})
}

// load gives nil for a package that cannot be had. Errors inside a dependency are not ours to judge.
func (d *dependencies) load(l *listing, p *listed, importer func(string) *types.Package) *types.Package {
	if p.ImportPath == "unsafe" {
		return types.Unsafe
	}
	if p.pkg != nil || len(p.GoFiles) == 0 {
		return p.pkg
	}
	var files []*ast.File
	for _, name := range p.GoFiles {
		files = append(files, d.parse(filepath.Join(p.Dir, name)))
	}
	_, goarch := l.target.system()
	config := types.Config{IgnoreFuncBodies: true, Error: func(error) {}, Sizes: types.SizesFor("gc", goarch)}
	config.Importer = importerFunc(func(path string) *types.Package {
		if mapped, ok := p.ImportMap[path]; ok {
			path = mapped
		}
		return importer(path)
	})
	p.pkg, _ = config.Check(p.ImportPath, d.repo.fset, files, nil)
	return p.pkg
}

func (d *dependencies) parse(name string) *ast.File {
	if d.parsed[name] == nil {
		file, _ := parser.ParseFile(d.repo.fset, name, must(os.ReadFile(name)), parser.SkipObjectResolution)
		for _, decl := range file.Decls {
			if fn, ok := decl.(*ast.FuncDecl); ok && fn.Body != nil {
				fn.Body.List = nil // This frees most of the memory.
			}
		}
		d.parsed[name] = file
	}
	return d.parsed[name]
}

type importerFunc func(path string) *types.Package

func (f importerFunc) Import(path string) (*types.Package, error) {
	if pkg := f(path); pkg != nil {
		return pkg, nil
	}
	return nil, fmt.Errorf("it is missing, or imports its importer")
}
