package main

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

type module struct{ dir, path, goVersion string }

// A source is one parsed Go file. Its path is relative to the root.
type source struct {
	path, text string
	syntax     *ast.File
	syntaxErr  error
}

// A repository is the files on disk, with all that requests can share.
type repository struct {
	root     string
	fset     *token.FileSet
	modules  map[string]*module
	dirs     []string
	sources  map[string]*source
	outside  *dependencies
	original map[string]*checked // Results for files as they are on disk, by all that went into them.
	last     *state
}

// A state is the repository with an overlay.
type state struct {
	*repository
	overlay map[string]*string
	files   map[string][]*source // By folder.
	results map[string]*checked
}

var (
	moduleLine = regexp.MustCompile(`(?m)^module\s+"?([^\s"]+)`)
	goLine     = regexp.MustCompile(`(?m)^go\s+(\S+)`)
)

func openRepository(root string) *repository {
	r := &repository{root: root, fset: token.NewFileSet(), modules: map[string]*module{}, sources: map[string]*source{}, original: map[string]*checked{}}
	r.outside = newDependencies(r)
	dirs := map[string]bool{}
	must(0, fs.WalkDir(os.DirFS(root), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || name == "." {
			return err
		}
		base := entry.Name()
		isIgnored := base[0] == '.' || base[0] == '_'
		switch {
		case entry.IsDir():
			if base == ".git" || base == "vendor" || base == "testdata" {
				return fs.SkipDir
			}
		case base == "go.mod":
			text := string(must(os.ReadFile(filepath.Join(root, name))))
			m := &module{dir: path.Dir(name), goVersion: "go1.16"}
			if found := moduleLine.FindStringSubmatch(text); found != nil {
				m.path = found[1]
			}
			if found := goLine.FindStringSubmatch(text); found != nil {
				m.goVersion = "go" + found[1]
			}
			r.modules[m.dir] = m
		case strings.HasSuffix(base, ".go") && !isIgnored:
			if text, err := os.ReadFile(filepath.Join(root, name)); err == nil {
				r.sources[name], dirs[path.Dir(name)] = r.parse(name, string(text)), true
			}
		}
		return nil
	}))
	r.dirs = slices.DeleteFunc(slices.Sorted(maps.Keys(dirs)), func(dir string) bool { return !r.isPackage(dir) })
	return r
}

// isPackage tells whether `./...` matches the folder in its module.
func (r *repository) isPackage(dir string) bool {
	m := r.moduleOf(dir)
	if m == nil {
		return false
	}
	for ; dir != m.dir; dir = path.Dir(dir) {
		if strings.ContainsAny(path.Base(dir)[:1], "._") {
			return false
		}
	}
	return true
}

func (r *repository) parse(name, text string) *source {
	syntax, err := parser.ParseFile(r.fset, name, text, parser.ParseComments|parser.SkipObjectResolution)
	return &source{name, text, syntax, err}
}

func (r *repository) moduleOf(dir string) *module {
	for r.modules[dir] == nil && dir != "." {
		dir = path.Dir(dir)
	}
	return r.modules[dir]
}

func (r *repository) importPath(dir string) string {
	m := r.moduleOf(dir)
	return path.Join(m.path, filepath.ToSlash(must(filepath.Rel(m.dir, dir))))
}

func (r *repository) with(overlay map[string]*string) *state {
	sameText := func(a, b *string) bool { return a == b || (a != nil && b != nil && *a == *b) }
	if r.last != nil && maps.EqualFunc(r.last.overlay, overlay, sameText) {
		return r.last
	}
	sources := maps.Clone(r.sources)
	for name, text := range overlay {
		if text == nil {
			delete(sources, name)
		} else if strings.HasSuffix(name, ".go") {
			sources[name] = r.parse(name, *text)
		}
	}
	s := &state{repository: r, overlay: overlay, files: map[string][]*source{}, results: r.original}
	if len(overlay) > 0 {
		s.results = maps.Clone(r.original)
	}
	for _, name := range slices.Sorted(maps.Keys(sources)) {
		s.files[path.Dir(name)] = append(s.files[path.Dir(name)], sources[name])
	}
	r.last = s
	return s
}

func (f *source) isTest() bool { return strings.HasSuffix(f.path, "_test.go") }

func (f *source) isExternalTest() bool {
	return f.isTest() && strings.HasSuffix(f.syntax.Name.Name, "_test")
}

func importPathOf(spec *ast.ImportSpec) string { return strings.Trim(spec.Path.Value, "\"`") }
