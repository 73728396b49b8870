package load

import (
	"io/fs"
	"maps"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// Files gives the Go files of a package. Those of one in the repository include its tests.
func (p *Program) Files(importPath string) []string {
	if u, ok := p.Unit(importPath); ok {
		return u.node.files
	}
	if n := p.graph.node(importPath); n != nil && len(n.files) > 0 {
		return n.files
	}
	// Go reads vendor/modules.txt from the disk alone, so it does not find a package that only the overlay vendors.
	return slices.DeleteFunc(slices.Sorted(maps.Keys(p.overlay)), func(file string) bool {
		return !strings.HasSuffix("/"+path.Dir(file), "/vendor/"+importPath) || !strings.HasSuffix(file, ".go")
	})
}

// Source is empty for a file that cannot be read.
func (p *Program) Source(file string) []byte { return p.source(file).bytes() }

// Siblings gives the importable packages, in the module of a dependency's package, that have a file which matches.
func (p *Program) Siblings(importPath string, matches func(content []byte) bool) (found []string) {
	n := p.graph.node(importPath)
	if n == nil || n.Module == nil || n.Dir == "" {
		return nil
	}
	root := strings.TrimSuffix(n.Dir, filepath.FromSlash(strings.TrimPrefix(importPath, n.Module.Path)))
	_ = filepath.WalkDir(root, func(file string, entry fs.DirEntry, err error) error {
		if err != nil {
			return nil
		}
		if entry.IsDir() && file != root && slices.Contains([]string{"internal", "testdata", "vendor"}, entry.Name()) {
			return filepath.SkipDir
		}
		sibling := n.Module.Path + filepath.ToSlash(strings.TrimPrefix(filepath.Dir(file), root))
		isSource := entry.Type().IsRegular() && strings.HasSuffix(file, ".go") && !isTestFile(file)
		if isSource && !slices.Contains(found, sibling) && matches(p.Source(p.relative(file))) {
			found = append(found, sibling)
		}
		return nil
	})
	return found
}

var versionSuffix = regexp.MustCompile(`[/.]v\d+$`)

// AssumedName is the name that a package probably declares: `yaml` for `example.com/go-yaml.v3`.
func AssumedName(importPath string) string {
	name := path.Base(versionSuffix.ReplaceAllString(importPath, ""))
	name, _, _ = strings.Cut(strings.TrimPrefix(name, "go-"), "-")
	return strings.TrimSuffix(name, ".go")
}

// PackagesNamed gives the packages of the standard library, and the listed ones, that probably have a name.
func (p *Program) PackagesNamed(name string) (found []string) {
	standard, _ := p.graph.goList([]string{"-find", "std"})
	paths := strings.Fields(string(standard))
	for _, n := range p.graph.listed {
		paths = append(paths, n.path())
	}
	for _, importPath := range paths {
		if AssumedName(importPath) == name {
			found = append(found, importPath)
		}
	}
	slices.Sort(found)
	return slices.Compact(found)
}
