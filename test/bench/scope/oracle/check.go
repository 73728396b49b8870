package main

import (
	"errors"
	"fmt"
	"go/ast"
	"go/scanner"
	"go/token"
	"go/types"
	"path"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
)

type place struct {
	Path   string `json:"path"`
	Line   int    `json:"line"`
	Offset int    `json:"offset"`
}

// A fault is one compile error.
type fault struct {
	Message string `json:"message"`
	// Places has the error's position first. Then come the start of its range and its further parts,
	// such as the other declaration of a name or the members of a cycle.
	Places []place `json:"places"`
	// Declaration is the first line of the top-level declaration around it.
	Declaration string `json:"declaration"`
}

type checked struct {
	pkg    *types.Package
	files  []*source
	faults []fault
	info   *types.Info // Only for files as they are on disk.
}

// A linker resolves imports as one run of the go command would. For a test, that links every importer of
// the tested package to the variant that has its test files.
type linker struct {
	*state
	listing *listing
	tested  string
	loaded  map[string]*checked // By folder. It is nil while the package is being loaded.
}

func (s *state) linkerFor(dir string, t target, tested string) *linker {
	return &linker{s, s.outside.listingFor(s.moduleOf(dir), t), tested, map[string]*checked{}}
}

// variantsOf checks a package as `go build` sees it, then with its own tests, and then its external tests.
func (s *state) variantsOf(dir string, t target) []*checked {
	plain, test := s.linkerFor(dir, t, ""), s.linkerFor(dir, t, dir)
	external := test.filesIn(dir, (*source).isExternalTest)
	variants := []*checked{plain.load(dir), test.load(dir), test.check(s.importPath(dir)+"_test", external)}
	return slices.DeleteFunc(variants, func(c *checked) bool { return c == nil })
}

func (s *state) errorsOn(t target, dirs []string) []fault {
	faults, seen := []fault{}, map[string]bool{}
	for _, dir := range dirs {
		if s.moduleOf(dir) == nil {
			continue
		}
		for _, variant := range s.variantsOf(dir, t) {
			for _, f := range variant.faults {
				if key := fmt.Sprint(f.Places[0], f.Message); !seen[key] {
					faults, seen[key] = append(faults, f), true
				}
			}
		}
	}
	return faults
}

func (l *linker) filesIn(dir string, wanted func(*source) bool) []*source {
	return slices.DeleteFunc(slices.Clone(l.files[dir]), func(f *source) bool { return !wanted(f) || !l.listing.target.includes(f) })
}

func (l *linker) load(dir string) *checked {
	if c, ok := l.loaded[dir]; ok {
		return c
	}
	l.loaded[dir] = nil
	files := l.filesIn(dir, func(f *source) bool { return !f.isTest() })
	if dir == l.tested {
		// Tests come last, as for the go command. The order decides which of two declarations of a name counts.
		files = append(files, l.filesIn(dir, func(f *source) bool { return f.isTest() && !f.isExternalTest() })...)
	}
	l.loaded[dir] = l.check(l.importPath(dir), files)
	return l.loaded[dir]
}

func (l *linker) resolve(importPath string) *types.Package {
	if importPath == "C" {
		return nil
	}
	found := l.outside.find(l.listing, importPath)
	dir, isOwn := l.outside.ownDir(found)
	if !isOwn {
		return l.outside.load(l.listing, found, l.resolve)
	}
	if c := l.load(dir); c != nil {
		return c.pkg
	}
	return nil
}

// check reuses a result only if the very same files and imported packages went into it.
func (l *linker) check(importPath string, files []*source) *checked {
	if len(files) == 0 {
		return nil
	}
	_, goarch := l.listing.target.system()
	key := fmt.Append(nil, importPath, goarch)
	imports := map[string]*types.Package{}
	var syntax []*ast.File
	for _, f := range files {
		syntax, key = append(syntax, f.syntax), fmt.Appendf(key, " %p", f)
		for _, spec := range f.syntax.Imports {
			name := importPathOf(spec)
			imports[name] = l.resolve(name)
			key = fmt.Appendf(key, " %p", imports[name])
		}
	}
	if known := l.results[string(key)]; known != nil {
		return known
	}
	c := &checked{files: files}
	if len(l.overlay) == 0 {
		c.info = &types.Info{Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{}}
	}
	for _, f := range files {
		c.faults = slices.Concat(c.faults, syntaxFaults(f), l.embedFaults(f))
	}
	config := types.Config{
		GoVersion:   l.moduleOf(path.Dir(files[0].path)).goVersion,
		Sizes:       types.SizesFor("gc", goarch),
		FakeImportC: true,
		Importer:    importerFunc(func(name string) *types.Package { return imports[name] }),
		Error:       func(err error) { l.note(c, err.(types.Error)) },
	}
	c.pkg, _ = config.Check(importPath, l.fset, syntax, c.info)
	l.results[string(key)] = c
	return c
}

func (s *state) note(c *checked, err types.Error) {
	places := []place{s.placeOf(err.Pos)}
	// The range of an error is not exported. It starts before the position where that is an operator's.
	if start := reflect.ValueOf(err).FieldByName("go116start"); start.IsValid() && start.Int() != 0 {
		places = append(places, s.placeOf(token.Pos(start.Int())))
	}
	if strings.HasPrefix(err.Msg, "\t") && len(c.faults) > 0 {
		last := &c.faults[len(c.faults)-1]
		last.Places = append(last.Places, places...)
		return
	}
	f := fault{Message: err.Msg, Places: places}
	for _, file := range c.files {
		for _, decl := range file.syntax.Decls {
			if decl.Pos() <= err.Pos && err.Pos < decl.End() {
				f.Declaration, _, _ = strings.Cut(file.path+": "+file.text[s.placeOf(decl.Pos()).Offset:], "\n")
			}
		}
	}
	c.faults = append(c.faults, f)
}

func (r *repository) placeOf(pos token.Pos) place {
	at := r.fset.PositionFor(pos, false)
	return place{at.Filename, at.Line, at.Offset}
}

func syntaxFaults(f *source) (faults []fault) {
	list, _ := errors.AsType[scanner.ErrorList](f.syntaxErr)
	for _, err := range list {
		line := 1 + strings.Count(f.text[:err.Pos.Offset], "\n")
		faults = append(faults, fault{Message: err.Msg, Places: []place{{f.path, line, err.Pos.Offset}}})
	}
	return faults
}

// embedFaults finds the patterns that match no file, of which go/types knows nothing.
func (r *repository) embedFaults(f *source) (faults []fault) {
	for _, group := range f.syntax.Comments {
		for _, comment := range group.List {
			patterns, isEmbed := strings.CutPrefix(comment.Text, "//go:embed ")
			if !isEmbed {
				continue
			}
			directives, _ := ast.ParseDirective(comment.Pos(), comment.Text)
			args, _ := directives.ParseArgs()
			for _, arg := range args {
				pattern := filepath.Join(r.root, path.Dir(f.path), strings.TrimPrefix(arg.Arg, "all:"))
				if matches, _ := filepath.Glob(pattern); len(matches) == 0 {
					faults = append(faults, fault{Message: "no file to embed for " + patterns, Places: []place{r.placeOf(comment.Pos())}})
				}
			}
		}
	}
	return faults
}
