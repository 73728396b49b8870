// Package workspace finds a checkout's modules and packages without the go command, on every target at once.
package workspace

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"typemend/checker/load"
)

// A Workspace holds paths relative to the root.
type Workspace struct {
	Modules     []*Module    `json:"modules"`
	Directories []*Directory `json:"directories"`
	// Escapes is the Go inputs that are links to somewhere outside the root.
	Escapes []string `json:"escapes"`

	root string
}

// A Directory has Go files that the go command would look at.
type Directory struct {
	Dir string `json:"dir"`
	// Module is the directory of its module. It is nil if there is none.
	Module     *string `json:"module"`
	ImportPath string  `json:"importPath"`
	// Imports and TestImports are those of all its files, whatever their targets.
	Imports     []string `json:"imports"`
	TestImports []string `json:"testImports"`
	// Embeds is the patterns of its go:embed lines.
	Embeds []string `json:"embeds"`

	files       []string
	fileImports map[string][]string
}

// Scan reads the tree at root. If mayLeave is set, a go.mod above the root counts too.
func Scan(session *load.Session, mayLeave bool) (*Workspace, error) {
	w := &Workspace{root: session.Root}
	var above *Module
	if mayLeave {
		above = w.moduleAbove()
	}
	if err := w.walk(".", above, nil); err != nil {
		return nil, err
	}
	load.Parallel(w.Directories, func(d *Directory) bool {
		session.OnCore(func() { w.readImports(d) })
		return true
	})
	return w, nil
}

func (w *Workspace) walk(dir string, module *Module, work *workFile) error {
	entries, err := os.ReadDir(filepath.Join(w.root, dir))
	if err != nil {
		if dir != "." && os.IsPermission(err) {
			return nil // The go command passes over it too.
		}
		return err
	}
	entries = slices.DeleteFunc(entries, func(entry fs.DirEntry) bool { return w.isIgnored(dir, entry) })
	has := func(name string) bool {
		return slices.ContainsFunc(entries, func(entry fs.DirEntry) bool { return entry.Name() == name && !entry.IsDir() })
	}
	if has("go.work") {
		work = w.readWork(dir)
	}
	if has("go.mod") {
		module = w.readModule(dir, work)
	}
	directory := &Directory{Dir: dir, fileImports: map[string][]string{}}
	for _, entry := range entries {
		name := path.Join(dir, entry.Name())
		if entry.IsDir() && !module.ignores(name) {
			if err := w.walk(name, module, work); err != nil {
				return err
			}
		} else if !entry.IsDir() && strings.HasSuffix(name, ".go") {
			directory.files = append(directory.files, entry.Name())
		}
	}
	if module != nil {
		directory.Module, directory.ImportPath = &module.Dir, module.importPath(w.root, dir)
	}
	// These two only document the language.
	if len(directory.files) > 0 && directory.ImportPath != "builtin" && directory.ImportPath != "unsafe" {
		w.Directories = append(w.Directories, directory)
	}
	return nil
}

var inputSuffixes = []string{".go", ".c", ".h", ".cc", ".cpp", ".cxx", ".hpp", ".m", ".s", ".S", ".syso", "go.mod", "go.sum", "go.work"}

// isIgnored also notes an input that is a link to somewhere outside the root.
func (w *Workspace) isIgnored(dir string, entry fs.DirEntry) bool {
	name := entry.Name()
	if name[0] == '.' || name[0] == '_' || (entry.IsDir() && (name == "testdata" || name == "vendor")) {
		return true
	}
	isInput := slices.ContainsFunc(inputSuffixes, func(suffix string) bool { return strings.HasSuffix(name, suffix) })
	if entry.Type()&fs.ModeSymlink != 0 && isInput && w.leaves(path.Join(dir, name)) {
		w.Escapes = append(w.Escapes, path.Join(dir, name))
	}
	return false
}

// leaves is true for a path that is outside the root, is a link to such a place, or is a link to nowhere.
func (w *Workspace) leaves(name string) bool {
	if !filepath.IsAbs(name) {
		name = filepath.Join(w.root, name)
	}
	if real, err := filepath.EvalSymlinks(name); err == nil {
		name = real
	} else if _, err := os.Readlink(name); err == nil {
		return true
	}
	inside, err := filepath.Rel(w.root, name)
	return err != nil || !filepath.IsLocal(inside)
}

func (w *Workspace) readImports(d *Directory) {
	for _, name := range d.files {
		content, err := os.ReadFile(filepath.Join(w.root, d.Dir, name))
		if err != nil {
			continue // Loading the package reports it.
		}
		file, _ := parser.ParseFile(token.NewFileSet(), name, content, parser.ImportsOnly|parser.SkipObjectResolution)
		imports := &d.Imports
		if isTestFile(name) {
			imports = &d.TestImports
		}
		for _, spec := range file.Imports {
			imported := load.ImportPath(spec)
			d.fileImports[name] = append(d.fileImports[name], imported)
			if !slices.Contains(*imports, imported) {
				*imports = append(*imports, imported)
			}
			if imported == "embed" {
				d.Embeds = append(d.Embeds, embedPatterns(string(content))...)
			}
		}
	}
}
