package load

import (
	"path"
	"slices"
)

// directories is the listed directories of the repository, with the files of all targets.
type directories struct {
	files        map[string][]string
	importPaths  map[string]string
	byImportPath map[string]string
}

func (p *Program) directories() *directories {
	return p.listings.Get(p.graph, func() *directories {
		all := &directories{map[string][]string{}, map[string]string{}, map[string]string{}}
		for _, n := range keep(p.graph.listed, (*node).inRepository) {
			all.files[n.dir] = append(all.files[n.dir], n.files...)
			if n.ForTest == "" {
				all.importPaths[n.dir], all.byImportPath[n.ID] = n.ID, n.dir
				for _, name := range n.IgnoredGoFiles {
					all.files[n.dir] = append(all.files[n.dir], path.Join(n.dir, name))
				}
			}
		}
		for dir, files := range all.files {
			slices.Sort(files)
			all.files[dir] = slices.Compact(files)
		}
		return all
	})
}

// leftOut gives the Go files of a directory that this target does not compile.
func (p *Program) leftOut(dir string) []string {
	return keep(p.directories().files[dir], func(file string) bool {
		_, isCompiled := p.UnitOf(file)
		return !isCompiled
	})
}
