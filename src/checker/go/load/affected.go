package load

import (
	"cmp"
	"maps"
	"path"
	"slices"
	"strings"
)

// A Scope limits a program's review to what a change can affect. Without one, whole packages are reviewed.
type Scope struct {
	// Other has the changed Go files as they are on the other side of the change, and nil for one that is not there.
	// For a file that only the overlay has, the other side is the disk.
	Other map[string][]byte
	// Dirs is the directories with a changed input of another kind.
	Dirs []string
	// Modules is the paths of those whose version changed.
	Modules []string
	// Reach is the changed directories and their importers, whether they are under review or not.
	Reach []string
	// Roots is where flow analysis starts, if another revision has decided that. Otherwise it is nil.
	Roots []DeclName
}

// A DeclName names a declaration alike in every revision.
type DeclName struct {
	Package string `json:"package"`
	Name    string `json:"name"`
}

// Name is the same for a package's `init` functions, and for the declarations of `_`.
func (d *Decl) Name() DeclName { return DeclName{d.Unit.Path(), nameOf(d.Node)} }

// An extent is some declarations of one package, and the files whose imports and syntax count.
type extent struct {
	unit  Unit
	sites []site
	files []string
}

func (u Unit) whole() extent { return extent{u, u.sites(), u.node.files} }

// affected is what can check otherwise than with other versions of some files.
type affected struct {
	others map[string]*source
	// differing is the headings that only one side has, and doubtful those that may mean something else.
	differing, doubtful []heading
	// symbols is the names that depend on either.
	symbols symbols
	// files has an entry for each affected file, whichever targets compile it.
	files map[string]*affectedFile
}

type affectedFile struct {
	isWhole bool
	// edited is the indices of declarations, and mentions is offsets.
	edited   []int
	mentions []int32
}

// DeclaresAlike is true if the change is known to alter only bodies.
func (p *Program) DeclaresAlike() bool {
	return p.scope != nil && len(p.affected().symbols)+len(p.scope.Modules) == 0
}

// IsSelfContained is true if the change alters only bodies that are under review here, and no answer so far has
// depended on who imports them.
func (p *Program) IsSelfContained() bool {
	if !p.DeclaresAlike() || len(p.scope.Dirs) > 0 || p.lookedAtImporters.Load() {
		return false
	}
	for file := range p.affected().others {
		if u, ok := p.UnitOf(file); !ok || !slices.Contains(p.review, u.Dir()) {
			return false
		}
	}
	return true
}

// reach is the directories in which affected declarations are looked for.
func (p *Program) reach() []string {
	if p.scope == nil {
		return p.review
	}
	return slices.Concat(p.review, p.scope.Reach)
}

// extentsIn gives what is to be checked of these packages.
func (p *Program) extentsIn(units []Unit) (extents []extent) {
	if p.scope == nil {
		extents = Parallel(units, Unit.whole)
	} else {
		extents = p.affected().extentsIn(units)
	}
	if p.host != nil {
		return p.withoutAlike(extents)
	}
	return extents
}

func (a affected) extentsIn(units []Unit) []extent {
	extents := Parallel(units, func(u Unit) extent {
		e := extent{unit: u, files: keep(u.node.files, func(file string) bool { return a.files[file] != nil })}
		e.sites = slices.Concat(Parallel(e.files, func(file string) []site {
			if a.files[file].isWhole {
				return u.sitesIn(file)
			}
			sites := u.sitesAt(file, a.files[file].mentions)
			for _, index := range a.files[file].edited {
				sites = append(sites, site{u, file, index})
			}
			return sites
		})...)
		e.tidy()
		return e
	})
	return keep(extents, func(e extent) bool { return len(e.files) > 0 })
}

// otherSide gives the other version of each file that has one. It is nil where the file is not there.
func (p *Program) otherSide() map[string]*source {
	others := map[string]*source{}
	for _, file := range p.edited {
		if _, err := p.diskSource(file).content(); err != nil {
			others[file] = nil
		} else {
			others[file] = p.diskSource(file)
		}
	}
	for file, content := range p.scope.Other {
		if others[file] = nil; content != nil {
			others[file] = p.editedSource(file, content)
		}
	}
	maps.DeleteFunc(others, func(file string, _ *source) bool { return !strings.HasSuffix(file, ".go") })
	return others
}

// affectedBy finds the declarations that differ from other versions of some files, and those that mention a name
// which depends on a heading that differs.
func (p *Program) affectedBy(others map[string]*source, scope Scope) affected {
	a := affected{others: others, files: map[string]*affectedFile{}}
	wholeDirs, isListedAlike := slices.Clone(scope.Dirs), len(scope.Modules) == 0
	for _, file := range slices.Sorted(maps.Keys(others)) {
		var now *source
		if slices.Contains(p.directories().files[path.Dir(file)], file) {
			now = p.source(file)
		}
		a.addDifference(p, now, others[file])
		isListedAlike = isListedAlike && now != nil && others[file] != nil && now.constraints() == others[file].constraints()
		// The preamble of a cgo file is a comment, and can declare names for the whole package.
		if slices.ContainsFunc(present(now, others[file]), func(src *source) bool { return slices.Contains(src.imports(), "C") }) {
			wholeDirs = append(wholeDirs, path.Dir(file))
		}
	}
	for _, dir := range wholeDirs {
		for _, file := range p.directories().files[dir] {
			a.addWhole(p.source(file))
		}
	}
	if !isListedAlike {
		a.addReplacedImports(p, scope.Modules)
	}
	if headings := slices.Concat(a.differing, a.doubtful); len(headings) > 0 {
		a.symbols = p.declarationGraph().dependents(headings)
		for file, offsets := range p.declarationGraph().mentions(a.symbols) {
			a.file(file).mentions = append(a.file(file).mentions, offsets...)
		}
	}
	return a
}

func (a *affected) file(path string) *affectedFile {
	if a.files[path] == nil {
		a.files[path] = new(affectedFile)
	}
	return a.files[path]
}

// addDifference takes two versions of one file. Either is nil if its side has no such file.
func (a *affected) addDifference(p *Program, now, other *source) {
	a.differing = append(a.differing, p.differingHeadings(present(now), present(other), (*source).constraints)...)
	if now == nil {
		return
	}
	file := a.file(now.path)
	file.edited = editedIn(now, other)
	file.isWhole = other == nil || now.constraints() != other.constraints()
	for _, spec := range differingImports(now, other) {
		qualifier := p.importOf(spec).qualifier
		file.isWhole = file.isWhole || qualifier == "" || qualifier == "."
		// The base may have known the package by a name that it no longer has. A trial has no scope, and renames none.
		wasUnused := slices.Contains(other.importSpecs(), spec) && other.references()[reference{name: qualifier}] == nil
		if wasUnused && p.scope != nil && spec.Name == nil && qualifier != "" {
			a.addWhole(now)
		}
		file.mentions = append(file.mentions, now.references()[reference{name: qualifier}]...)
	}
}

func (a *affected) addWhole(src *source) {
	a.file(src.path).isWhole = true
	a.doubtful = append(a.doubtful, src.headings()...)
}

// addReplacedImports is for the imports whose packages cannot be compared heading by heading: they are gone, have
// another name, or come from another version of a module.
func (a *affected) addReplacedImports(p *Program, modules []string) {
	hasChangedFile := map[string]bool{}
	for file := range a.others {
		hasChangedFile[path.Dir(file)] = true
	}
	for importPath, importers := range p.declarationGraph().importers {
		listed, ok := p.graph.nodes.Load(importPath)
		if !ok || importPath == "unsafe" {
			continue
		}
		n := listed.(*node)
		isReplaced := len(n.files) == 0 || (len(modules) > 0 && p.dependsOnModule(n, modules))
		if !isReplaced && !hasChangedFile[n.dir] {
			continue
		}
		for _, user := range importers {
			written := reference{name: user.qualifier}
			offsets := user.source.references()[written]
			if user.qualifier != "_" && len(offsets) == 0 {
				// It is a dot import, or the file knows the package by a name that it no longer has.
				a.addWhole(user.source)
			} else if isReplaced {
				a.file(user.source.path).mentions = append(a.file(user.source.path).mentions, offsets...)
				for _, h := range user.source.mentioners()[written] {
					a.doubtful = append(a.doubtful, *h)
				}
			}
		}
	}
}

// dependsOnModule is true for a package that is in one of the modules, and for a dependency that imports one that is.
func (p *Program) dependsOnModule(n *node, modules []string) bool {
	return p.inChangedModule.Get(n, func() bool {
		if n.Module == nil || slices.Contains(modules, n.Module.Path) || n.inRepository() {
			return n.Module != nil && slices.Contains(modules, n.Module.Path)
		}
		for _, imported := range p.links().of(n).imports {
			if imported != nil && p.dependsOnModule(imported, modules) {
				return true
			}
		}
		return false
	})
}

func present(sources ...*source) []*source {
	return keep(sources, func(src *source) bool { return src != nil })
}

// tidy puts the declarations in order, each once, and lists their files.
func (e *extent) tidy() {
	e.files = slices.Clone(e.files)
	slices.SortFunc(e.sites, func(a, b site) int { return cmp.Or(cmp.Compare(a.path, b.path), a.index-b.index) })
	e.sites = slices.Compact(e.sites)
	for _, s := range e.sites {
		e.files = append(e.files, s.path)
	}
	slices.Sort(e.files)
	e.files = slices.Compact(e.files)
}
