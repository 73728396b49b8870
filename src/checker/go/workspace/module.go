package workspace

import (
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/mod/modfile"
)

type Module struct {
	Dir  string `json:"dir"`
	Path string `json:"path"`
	// Work is the go.work file of the repository that uses this module.
	Work string `json:"work,omitempty"`
	// LeftOutOfWork is true below a go.work that does not use this module, where the go command refuses to build it.
	LeftOutOfWork bool `json:"leftOutOfWork"`
	// Escapes is the `replace` and `use` paths that lead outside the root.
	Escapes []string `json:"escapes"`

	ignored []string
}

type workFile struct {
	path    string
	uses    []string
	escapes []string
	broken  bool
}

// readModule reads what it can. The go command reports a broken go.mod in its own words.
func (w *Workspace) readModule(dir string, work *workFile) *Module {
	content, _ := os.ReadFile(filepath.Join(w.root, dir, "go.mod"))
	module := &Module{Dir: dir, Path: modfile.ModulePath(content)}
	if file, err := modfile.Parse("go.mod", content, keepVersion); err == nil {
		module.Escapes = w.escapingReplacements(dir, file.Replace)
		for _, ignore := range file.Ignore {
			module.ignored = append(module.ignored, ignore.Path)
		}
	}
	if work != nil && (work.broken || slices.Contains(work.uses, dir)) {
		module.Work, module.Escapes = work.path, append(module.Escapes, work.escapes...)
	} else if work != nil {
		module.LeftOutOfWork = true
	}
	w.Modules = append(w.Modules, module)
	return module
}

func keepVersion(_, version string) (string, error) { return version, nil }

func (w *Workspace) readWork(dir string) *workFile {
	work := &workFile{path: path.Join(dir, "go.work")}
	content, _ := os.ReadFile(filepath.Join(w.root, work.path))
	file, err := modfile.ParseWork("go.work", content, keepVersion)
	if err != nil {
		work.broken = true
		return work
	}
	work.escapes = w.escapingReplacements(dir, file.Replace)
	for _, use := range file.Use {
		work.uses = append(work.uses, path.Join(dir, filepath.ToSlash(use.Path)))
		if w.leadsOutside(dir, use.Path) {
			work.escapes = append(work.escapes, use.Path)
		}
	}
	return work
}

func (w *Workspace) escapingReplacements(dir string, replacements []*modfile.Replace) (escapes []string) {
	for _, replace := range replacements {
		if replace.New.Version == "" && w.leadsOutside(dir, replace.New.Path) {
			escapes = append(escapes, replace.New.Path)
		}
	}
	return escapes
}

func (w *Workspace) leadsOutside(dir, target string) bool {
	if !filepath.IsAbs(target) {
		target = path.Join(dir, target)
	}
	return w.leaves(target) || w.leaves(path.Join(target, "go.mod"))
}

// moduleAbove finds the module of a root that is only a part of one.
func (w *Workspace) moduleAbove() *Module {
	for dir := "."; ; dir = path.Join(dir, "..") {
		folder := filepath.Join(w.root, dir)
		if _, err := os.Stat(filepath.Join(folder, "go.mod")); err == nil && dir != "." {
			return w.readModule(dir, nil)
		} else if err == nil || filepath.Dir(folder) == folder {
			return nil
		}
	}
}

func (m *Module) importPath(root, dir string) string {
	inside, _ := filepath.Rel(filepath.Join(root, m.Dir), filepath.Join(root, dir))
	if m.Path == "std" {
		return filepath.ToSlash(inside)
	}
	return path.Join(m.Path, filepath.ToSlash(inside))
}

// ignores applies go.mod's `ignore` lines: "./x" is that directory, and "x" is any of that name.
func (m *Module) ignores(dir string) bool {
	return m != nil && slices.ContainsFunc(m.ignored, func(ignored string) bool {
		if strings.HasPrefix(ignored, "./") {
			return dir == path.Join(m.Dir, ignored)
		}
		return strings.HasSuffix("/"+dir, "/"+path.Clean(ignored))
	})
}
