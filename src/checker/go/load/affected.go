package load

import (
	"cmp"
	"go/token"
	"maps"
	"path"
	"slices"
	"strings"

	"typemend/checker/model"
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
	exported := map[string][]string{}
	affect := func(u Unit) (e extent, names changedNames) {
		e, names = extent{unit: u}, changedNames{all: map[string]bool{}, aliases: map[string]bool{}}
		for imported, changed := range exported {
			if p.links().importersOf(imported)[u.node] {
				names.add(changed...)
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
		if changed := keep(slices.Collect(maps.Keys(names.all)), token.IsExported); len(changed) > 0 {
			exported[u.Path()] = changed
		}
		return e, names
	}
	// A test can import a package that comes after its own, so what the packages proper export is found first.
	for _, u := range p.Repository() {
		affect(u)
	}
	for _, u := range p.Targets() {
		e, names := affect(u)
		result.names = slices.AppendSeq(result.names, maps.Keys(names.all))
		if e.addMentions(slices.Collect(maps.Keys(names.all)), scope.Declarations); len(e.files) > 0 {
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
	names.addHeadings(d)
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

func (e *extent) addMentions(names []string, wanted []DeclName) {
	if len(names) > 0 {
		e.sites = append(e.sites, e.unit.sitesMentioning(names)...)
	}
	for _, name := range wanted {
		if name.Package == e.unit.Path() {
			last := name.Name[strings.LastIndexByte(name.Name, '.')+1:]
			e.sites = append(e.sites, keep(e.unit.sitesMentioning([]string{last}), func(s site) bool { return nameOf(s.node()) == name.Name })...)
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

// changedNames is the identifiers whose meaning in one package may have changed.
type changedNames struct {
	all, aliases map[string]bool
}

func (c *changedNames) add(names ...string) {
	for _, name := range names {
		if name != "_" && name != "init" {
			c.all[name] = true
		}
	}
}

func (c *changedNames) addHeadings(d difference) {
	for i, h := range slices.Concat(d.added, d.removed) {
		c.add(h.names...)
		c.aliases[h.names[0]] = c.aliases[h.names[0]] || h.isAlias
		// An interface of the repository mentions the method's name, but a library's is out of sight.
		if isLost := i >= len(d.added); h.receiver != "" && token.IsExported(h.names[0]) && (isLost || isCalledByEncoder(h.names[0])) {
			c.add(h.receiver)
		}
	}
}

func isCalledByEncoder(method string) bool {
	return slices.ContainsFunc(model.Encoders, func(encoder *model.Encoder) bool { return slices.Contains(encoder.Methods, method) })
}

func (c *changedNames) addMentioning(src *source, qualifier string) {
	for _, h := range src.headings() {
		if slices.Contains(h.mentions, qualifier) {
			c.addHeadings(difference{removed: []heading{h}})
		}
	}
}

func (c *changedNames) addAll(u Unit) {
	for _, file := range u.node.files {
		for _, h := range u.program.source(file).headings() {
			c.add(h.names...)
		}
	}
}

// addQualifiers adds the names of the imports that changed from outside. It is false if one is a dot import.
func (c *changedNames) addQualifiers(u Unit, modules []string) bool {
	p := u.program
	isChanged := func(n *node) bool {
		// A package that is gone has no directory, and one that lost its last file has none of its own.
		isGone := len(n.files) == 0 && n.ID != "unsafe"
		if n.inRepository() {
			return isGone || (n.Module != nil && slices.Contains(modules, n.Module.Path))
		}
		return isGone || (len(modules) > 0 && p.dependsOnModule(n, modules))
	}
	for written, imported := range p.links().of(u.node).imports {
		if imported != nil && !isChanged(imported) {
			continue
		}
		for _, file := range u.node.files {
			for _, spec := range p.source(file).importSpecs() {
				if qualifier := p.qualifierOf(u.node, spec); ImportPath(spec) == written && qualifier == "." {
					return false
				} else if ImportPath(spec) == written {
					c.all[qualifier] = true
				}
			}
		}
	}
	return true
}

// close adds the names whose headings mention a changed one: `x := f()` depends on a type that it does not mention.
func (c *changedNames) close(u Unit) {
	if len(c.all) == 0 {
		return
	}
	users := map[string][]heading{}
	for _, file := range u.node.files {
		for _, h := range u.program.source(file).headings() {
			for _, name := range h.mentions {
				users[name] = append(users[name], h)
			}
		}
	}
	for waiting := slices.Collect(maps.Keys(c.all)); len(waiting) > 0; waiting = waiting[1:] {
		for _, h := range users[waiting[0]] {
			names := h.names
			if h.receiver != "" && c.aliases[waiting[0]] {
				// Another type behind an alias makes it another method.
				names = append([]string{h.receiver}, names...)
			}
			for _, name := range names {
				if !c.all[name] && name != "_" && name != "init" {
					c.all[name] = true
					waiting = append(waiting, name)
				}
			}
		}
	}
}

// dependsOnModule is true for a package that is in one of the modules, or imports one that is.
func (p *Program) dependsOnModule(n *node, modules []string) bool {
	return p.inChangedModule.Get(n, func() bool {
		if n.Module == nil {
			return false
		}
		for _, imported := range p.links().of(n).imports {
			if imported != nil && p.dependsOnModule(imported, modules) {
				return true
			}
		}
		return slices.Contains(modules, n.Module.Path)
	})
}
