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
	// Declarations are reviewed in any case.
	Declarations []DeclName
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

// Reviewed is the declarations that the change can affect, or all of the packages under review.
// On a further target, it is only those that can have another flow than on the host.
func (p *Program) Reviewed() []*Decl {
	var sites []site
	for _, e := range p.reviewed() {
		sites = append(sites, e.sites...)
	}
	return checkAll(slices.DeleteFunc(sites, site.flowsAsOnHost))
}

// DeclaresAlike is true if the change is known to alter only bodies.
func (p *Program) DeclaresAlike() bool { return p.scope != nil && len(p.affected().names) == 0 }

// IsSelfContained is true if the change alters only bodies that are under review here, and no answer so far has
// depended on who imports them.
func (p *Program) IsSelfContained() bool {
	if !p.DeclaresAlike() || len(p.scope.Dirs)+len(p.scope.Modules) > 0 || p.lookedAtImporters.Load() {
		return false
	}
	for file := range p.affected().others {
		if u, ok := p.UnitOf(file); !ok || !slices.Contains(p.review, u.Dir()) {
			return false
		}
	}
	return true
}

// Among keeps the declarations that are in the packages under review.
func (p *Program) Among(decls []*Decl) []*Decl {
	return keep(decls, func(d *Decl) bool { return slices.Contains(p.review, d.Unit.Dir()) })
}

// affected is what differs from another version of some files.
type affected struct {
	others  map[string]*source
	extents []extent
	// names is those whose meaning differs. There are none for edits inside bodies.
	names []string
}

func (p *Program) findReviewed() (extents []extent) {
	if p.scope == nil {
		extents = Parallel(p.Targets(), Unit.whole)
	} else {
		extents = slices.Clone(p.affected().extents)
	}
	if p.host != nil {
		return p.withoutAlike(extents)
	}
	return extents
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

// affectedBy finds the declarations that can check otherwise than with other versions of some files: those that
// differ, and those that mention a name whose meaning differs. It goes by names alone, so it may find too many.
func (p *Program) affectedBy(others map[string]*source, scope Scope) affected {
	result := affected{others: others}
	inDir := map[string][]string{}
	for _, file := range slices.Sorted(maps.Keys(others)) {
		inDir[path.Dir(file)] = append(inDir[path.Dir(file)], file)
	}
	exported := map[string]changedNames{}
	affect := func(u Unit) (e extent, names changedNames) {
		e, names = extent{unit: u}, changedNames{all: map[string][]string{}, aliases: map[string]bool{}}
		for imported, changed := range exported {
			if p.links().importersOf(imported)[u.node] {
				names.addExported(changed)
			}
		}
		isWhole := slices.Contains(scope.Dirs, u.Dir()) || (p.scope != nil && !names.addQualifiers(u, scope.Modules))
		for _, file := range inDir[u.Dir()] {
			isWhole = !e.addDifference(file, others[file], &names) || isWhole
		}
		if isWhole {
			e = u.whole()
			names.addAll(u)
		}
		names.close(u)
		if len(names.all) > 0 {
			exported[u.Path()] = names
		}
		return e, names
	}
	// A test can import a package that comes after its own, so what the packages proper export is found first.
	for _, u := range p.links().repository {
		affect(u)
	}
	for _, u := range p.Targets() {
		e, names := affect(u)
		result.names = slices.AppendSeq(result.names, maps.Keys(names.all))
		if e.addMentions(names, scope.Declarations); len(e.files) > 0 {
			result.extents = append(result.extents, e)
		}
	}
	slices.Sort(result.names)
	result.names = slices.Compact(result.names)
	return result
}

// addDifference is false if names cannot tell what the difference affects.
func (e *extent) addDifference(file string, other *source, names *changedNames) bool {
	u := e.unit
	var now *source
	if slices.Contains(u.node.files, file) {
		now = u.program.source(file)
		e.files = append(e.files, file)
	} else if _, isAnothers := u.program.UnitOf(file); isAnothers && other != nil && other.declarations().file.Name.Name != u.node.Name {
		return true
	}
	d := differenceOf(now, other)
	for _, index := range d.edited {
		e.sites = append(e.sites, site{u, file, index})
	}
	names.addHeadings(d, file)
	for _, spec := range d.imports {
		qualifier := u.program.qualifierOf(u.node, spec)
		if now != nil && qualifier == "." {
			return false
		} else if now != nil {
			e.sites = append(e.sites, u.sitesMentioningIn(file, []string{qualifier})...)
			names.addMentioning(now, qualifier)
		}
	}
	// The preamble of a cgo file is a comment.
	return len(u.node.CgoFiles) == 0 || now == nil || !slices.Contains(now.imports(), "C")
}

func (e *extent) addMentions(names changedNames, wanted []DeclName) {
	p, mentions := e.unit.program, e.unit.sitesMentioning(slices.Collect(maps.Keys(names.all)))
	if p.parent != nil {
		// A trial compares with its parent's checks anyway, and those tell which of several namesakes is meant.
		mentions = keep(mentions, func(s site) bool {
			s.unit.program = p.parent
			return p.source(s.path) != p.parent.source(s.path) || names.mayAffect(s.check())
		})
	}
	e.sites = append(e.sites, mentions...)
	for _, name := range wanted {
		if name.Package == e.unit.Path() {
			e.sites = append(e.sites, e.unit.sitesNamed(name.Name)...)
		}
	}
	e.tidy()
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
