package load

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"sort"

	"typemend/checker/wire"
)

// A Decl is one top-level declaration, checked with its body or initialiser.
type Decl struct {
	Unit Unit
	*Checked
}

// A site is a declaration that has not been checked. Its index is among those that follow the imports.
type site struct {
	unit  Unit
	path  string
	index int
}

// The index of a file's header and imports, which belong to no declaration.
const fileHead = -1

func (s site) node() ast.Decl {
	return declarations(s.unit.program.source(s.path).whole().file)[s.index]
}

func (s site) check() *Decl {
	p := s.unit.program
	return p.decls.Get(s, func() *Decl { return &Decl{s.unit, p.universe(s.unit.node).checked(p, s)} })
}

// checkAll takes packages in parallel. The declarations of one take turns anyway.
func checkAll(sites []site) []*Decl {
	var runs [][]site
	for i, s := range sites {
		if i == 0 || sites[i-1].unit != s.unit {
			runs = append(runs, nil)
		}
		runs[len(runs)-1] = append(runs[len(runs)-1], s)
	}
	return slices.Concat(Parallel(runs, func(run []site) (decls []*Decl) {
		for _, s := range run {
			decls = append(decls, s.check())
		}
		return decls
	})...)
}

// Types is the package's declarations. No body is checked for it.
func (u Unit) Types() *types.Package { return u.program.universe(u.node).types }

// Decls checks every declaration of the package. That is costly, so prefer Mentioning.
func (u Unit) Decls() []*Decl { return checkAll(u.sites()) }

// Mentioning checks the declarations of the package in which one of these identifiers stands.
func (u Unit) Mentioning(names ...string) []*Decl { return checkAll(u.sitesMentioning(names)) }

// Matching is Mentioning, for only the declarations whose syntax passes a test.
func (u Unit) Matching(names []string, test func(ast.Decl) bool) []*Decl {
	return checkAll(keep(u.sitesMentioning(names), func(s site) bool { return test(s.node()) }))
}

// Selecting checks the declarations in which a name can be that of a field or a method: after a dot, or as a key.
func (u Unit) Selecting(name string) []*Decl {
	return checkAll(slices.Concat(Parallel(u.filesMentioning([]string{name}), func(path string) []site {
		return u.sitesAt(path, u.program.source(path).memberWords()[name])
	})...))
}

// MentioningBoth checks the declarations that have an identifier from each list.
func (u Unit) MentioningBoth(some, others []string) []*Decl {
	return checkAll(slices.Concat(Parallel(u.node.files, func(path string) []site {
		words := u.program.source(path).words()
		has := func(name string) bool { return words[name] != nil }
		if !slices.ContainsFunc(some, has) || !slices.ContainsFunc(others, has) {
			return nil
		}
		second := u.sitesMentioningIn(path, others)
		return keep(u.sitesMentioningIn(path, some), func(s site) bool { return slices.Contains(second, s) })
	})...))
}

// Selects is true for a declaration that Selecting gives.
func (d *Decl) Selects(name string) bool {
	at := d.Unit.program.SpanOf(d.Node)
	offsets := d.Unit.program.source(at.Path).memberWords()[name]
	first, _ := slices.BinarySearch(offsets, int32(at.Start))
	return first < len(offsets) && int(offsets[first]) < at.End
}

// HasDeclarationOver parses only the files that are larger than that.
func (u Unit) HasDeclarationOver(bytes int) bool {
	return slices.ContainsFunc(u.node.files, func(path string) bool {
		return len(u.program.source(path).bytes()) > bytes && slices.ContainsFunc(declarations(u.program.syntax(path)), func(d ast.Decl) bool {
			return int(d.End()-d.Pos()) > bytes
		})
	})
}

// CountMentions parses nothing.
func (u Unit) CountMentions(name string) (count int) {
	for _, words := range u.words() {
		count += len(words[name])
	}
	return count
}

func (u Unit) sites() []site { return slices.Concat(Parallel(u.node.files, u.sitesIn)...) }

// sitesIn gives none for a file with a syntax error, where any part may be misread.
func (u Unit) sitesIn(path string) (sites []site) {
	for i := range declarations(u.program.syntax(path)) {
		sites = append(sites, site{u, path, i})
	}
	return sites
}

func (u Unit) sitesMentioning(names []string) []site {
	if len(names) == 0 {
		return nil
	}
	return slices.Concat(Parallel(u.filesMentioning(names), func(path string) []site { return u.sitesMentioningIn(path, names) })...)
}

// sitesNamed takes a name as nameOf gives it.
func (u Unit) sitesNamed(name string) []site {
	return keep(u.sitesMentioning([]string{identifierOf(name)}), func(s site) bool { return nameOf(s.node()) == name })
}

func (u Unit) filesMentioning(names []string) (files []string) {
	for i, words := range u.words() {
		if slices.ContainsFunc(names, func(name string) bool { return words[name] != nil }) {
			files = append(files, u.node.files[i])
		}
	}
	return files
}

// words is those of each file.
func (u Unit) words() []map[string][]int32 {
	return u.program.words.Get(u.node, func() []map[string][]int32 {
		return Parallel(u.node.files, func(path string) map[string][]int32 { return u.program.source(path).words() })
	})
}

func (u Unit) sitesMentioningIn(path string, names []string) []site {
	var offsets []int32
	for _, name := range names {
		offsets = append(offsets, u.program.source(path).words()[name]...)
	}
	return u.sitesAt(path, offsets)
}

func (u Unit) sitesAt(path string, offsets []int32) (sites []site) {
	for _, offset := range offsets {
		if s, ok := u.siteAt(path, int(offset)); ok && s.index != fileHead {
			sites = append(sites, s)
		}
	}
	slices.SortFunc(sites, func(a, b site) int { return a.index - b.index })
	return slices.Compact(sites)
}

// siteAt finds the declaration around an offset. It fails for a file with a syntax error.
func (u Unit) siteAt(path string, offset int) (site, bool) {
	file := u.program.syntax(path)
	if file == nil {
		return site{}, false
	}
	all, pos := declarations(file), file.FileStart+token.Pos(offset)
	index := sort.Search(len(all), func(i int) bool { return pos < all[i].End() })
	if index == len(all) || pos < all[index].Pos() {
		index = fileHead
	}
	return site{u, path, index}, true
}

// sitesWithin gives the declarations that share a byte with a span.
func (u Unit) sitesWithin(at wire.Span) (sites []site) {
	file := u.program.syntax(at.Path)
	all := declarations(file)
	first := sort.Search(len(all), func(i int) bool { return at.Start < int(all[i].End()-file.FileStart) })
	for i := first; i < len(all) && int(all[i].Pos()-file.FileStart) < at.End; i++ {
		sites = append(sites, site{u, at.Path, i})
	}
	return sites
}

// DeclOf checks the declaration that holds an object's name. It is nil for what Go predeclares.
func (p *Program) DeclOf(object types.Object) *Decl {
	at := p.Declaration(object)
	if at == nil {
		return nil
	}
	if s, ok := p.siteAt(at.Path, at.Start); ok && s.index != fileHead {
		return s.check()
	}
	return nil
}

func (p *Program) siteAt(path string, offset int) (site, bool) {
	if u, ok := p.UnitOf(path); ok {
		return u.siteAt(path, offset)
	}
	return site{}, false
}

// syntax is nil for a file with a syntax error.
func (p *Program) syntax(path string) *ast.File {
	if whole := p.source(path).whole(); whole.failure == nil {
		return whole.file
	}
	return nil
}

// declarations gives those that follow the imports.
func declarations(file *ast.File) []ast.Decl {
	if file == nil {
		return nil
	}
	for i, declaration := range file.Decls {
		if general, ok := declaration.(*ast.GenDecl); !ok || general.Tok != token.IMPORT {
			return file.Decls[i:]
		}
	}
	return nil
}

func importDeclarations(file *ast.File) []ast.Decl {
	end := len(file.Decls) - len(declarations(file))
	return file.Decls[:end:end]
}

func keep[T any](items []T, wanted func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(items), func(item T) bool { return !wanted(item) })
}
