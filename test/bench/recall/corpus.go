package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"go/ast"
	"go/build/constraint"
	"go/parser"
	"go/token"
	"go/types"
	"iter"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
)

// Larger packages are mostly generated, and would take the whole budget.
const mostLines = 45_000

var (
	fset        = token.NewFileSet()
	privatePath = regexp.MustCompile(`(^|/)(internal|vendor)(/|$)|^cmd/`)
)

type pkg struct {
	ImportPath, Dir                      string
	GoFiles, SFiles, EmbedFiles, Imports []string
	ImportMap                            map[string]string

	files   []*ast.File
	lines   int
	types   *types.Package
	info    *types.Info
	private []*pkg
}

func loadInstalledGo() ([]*pkg, error) {
	list := exec.Command("go", "list", "-deps", "-pgo=off", "-json=ImportPath,Dir,GoFiles,SFiles,EmbedFiles,Imports,ImportMap", "std", "cmd")
	list.Env = append(os.Environ(), "CGO_ENABLED=0")
	listing, err := list.Output()
	if err != nil {
		return nil, fmt.Errorf("go list: %w", err)
	}
	var packages []*pkg
	byPath := map[string]*pkg{}
	for decoder := json.NewDecoder(bytes.NewReader(listing)); decoder.More(); {
		p := &pkg{}
		if err := decoder.Decode(p); err != nil {
			return nil, err
		}
		byPath[p.ImportPath] = p
		if err := p.check(byPath); err != nil {
			return nil, err
		}
		packages = append(packages, p)
	}
	return packages, nil
}

func (p *pkg) check(byPath map[string]*pkg) (err error) {
	if p.ImportPath == "unsafe" {
		p.types = types.Unsafe
		return nil
	}
	for _, imported := range p.Imports {
		if privatePath.MatchString(imported) {
			p.private = append(p.private, byPath[imported])
		}
	}
	// Nothing else imports the compiler's packages, which are too large and hang together.
	if strings.HasPrefix(p.ImportPath, "cmd/compile") {
		return nil
	}
	for _, name := range p.GoFiles {
		file, err := parser.ParseFile(fset, filepath.Join(p.Dir, name), nil, parser.ParseComments|parser.SkipObjectResolution)
		if err != nil {
			return err
		}
		p.files = append(p.files, file)
		p.lines += fset.File(file.Pos()).LineCount()
	}
	config := types.Config{
		IgnoreFuncBodies: p.lines > mostLines,
		Sizes:            types.SizesFor("gc", runtime.GOARCH),
		Importer:         importer(func(path string) *types.Package { return byPath[p.resolve(path)].types }),
	}
	if !config.IgnoreFuncBodies {
		p.info = &types.Info{
			Types:      map[ast.Expr]types.TypeAndValue{},
			Defs:       map[*ast.Ident]types.Object{},
			Uses:       map[*ast.Ident]types.Object{},
			Selections: map[*ast.SelectorExpr]*types.Selection{},
		}
	}
	p.types, err = config.Check(p.ImportPath, fset, p.files, p.info)
	return err
}

type importer func(path string) *types.Package

func (find importer) Import(path string) (*types.Package, error) { return find(path), nil }

func (p *pkg) resolve(written string) string {
	if mapped, ok := p.ImportMap[written]; ok {
		return mapped
	}
	return written
}

// withPrivateImports is what a copy needs beside it. For the rest, it imports the installed standard library.
func (p *pkg) withPrivateImports() []*pkg {
	all := []*pkg{p}
	for next := 0; next < len(all); next++ {
		for _, imported := range all[next].private {
			if !slices.Contains(all, imported) {
				all = append(all, imported)
			}
		}
	}
	return all
}

func (p *pkg) canBeCopied() bool {
	return !slices.ContainsFunc(p.withPrivateImports(), func(needed *pkg) bool { return needed.info == nil || len(needed.EmbedFiles) > 0 })
}

func (p *pkg) copies() []file {
	var files []file
	for _, name := range p.SFiles {
		files = append(files, file{Source: filepath.Join(p.Dir, name), Path: path.Join(folderOf(p.ImportPath), name)})
	}
	for _, syntax := range p.files {
		copied := file{Source: fset.File(syntax.Pos()).Name(), Path: p.pathOf(syntax)}
		for _, spec := range syntax.Imports {
			written, _ := strconv.Unquote(spec.Path.Value)
			if imported := p.resolve(written); privatePath.MatchString(imported) {
				copied.Edits = append(copied.Edits, p.replace(spec.Path.Pos(), spec.Path.End(), strconv.Quote("example.com/corpus/"+folderOf(imported))))
			}
		}
		// Only the files of this build are copied, so they must hold in any.
		for _, group := range syntax.Comments {
			for _, comment := range group.List {
				if constraint.IsGoBuild(comment.Text) || constraint.IsPlusBuild(comment.Text) {
					copied.Edits = append(copied.Edits, p.replace(comment.Pos(), comment.End(), ""))
				}
			}
		}
		files = append(files, copied)
	}
	return files
}

// folderOf renames the vendor folders, in which no fix is offered.
func folderOf(importPath string) string {
	return strings.Replace(importPath, "vendor/", "external/", 1)
}

func (p *pkg) pathOf(node interface{ Pos() token.Pos }) string {
	return path.Join(folderOf(p.ImportPath), filepath.Base(fset.File(node.Pos()).Name()))
}

func (p *pkg) replace(start, end token.Pos, text string) edit {
	source := fset.File(start)
	return edit{Path: p.pathOf(&ast.Ident{NamePos: start}), Start: source.Offset(start), End: source.Offset(end), Text: text}
}

func lineOf(position token.Pos) int { return fset.PositionFor(position, false).Line }

// functions yields those that a person wrote.
func (p *pkg) functions() iter.Seq[*ast.FuncDecl] {
	return func(yield func(*ast.FuncDecl) bool) {
		for _, file := range p.files {
			for _, declaration := range file.Decls {
				function, ok := declaration.(*ast.FuncDecl)
				if ok && function.Body != nil && p.info != nil && !ast.IsGenerated(file) && !yield(function) {
					return
				}
			}
		}
	}
}

func (p *pkg) mutant(kind string, function *ast.FuncDecl, edits []edit, excuse string) mutant {
	return mutant{kind, function.Name.Name, []site{p.site(function)}, edits, excuse}
}

func (p *pkg) site(function *ast.FuncDecl) site {
	return site{p.pathOf(function), lineOf(function.Pos()), lineOf(function.End())}
}

func (p *pkg) callee(expression ast.Expr) *types.Func {
	call, ok := ast.Unparen(expression).(*ast.CallExpr)
	if !ok {
		return nil
	}
	name, _ := call.Fun.(*ast.Ident)
	if selector, ok := call.Fun.(*ast.SelectorExpr); ok {
		name = selector.Sel
	}
	if function, ok := p.info.Uses[name].(*types.Func); ok {
		return function.Origin()
	}
	return nil
}
