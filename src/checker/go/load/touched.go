package load

import (
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strings"
)

// A Touched is one side of a declaration whose code means something else after the change.
type Touched struct {
	*Decl
	// IsRemoved is true for the other side of the change. It is checked among this side's declarations, and its
	// spans mean nothing.
	IsRemoved bool
	// MayBox is true if it handles a value whose type holds an altered one.
	MayBox   bool
	isEdited bool
	file     *token.File
	// lines is those that the other side lacks, and those that use an altered declaration.
	lines map[int]bool
}

// Touches is true for a position on a line that is new, or that uses an altered declaration.
func (t Touched) Touches(pos token.Pos) bool {
	return t.Node.Pos() <= pos && pos < t.Node.End() && t.lines[t.file.PositionFor(pos, false).Line]
}

func (t Touched) touchAll() {
	for line := t.file.PositionFor(t.Node.Pos(), false).Line; line <= t.file.PositionFor(t.Node.End(), false).Line; line++ {
		t.lines[line] = true
	}
}

// Touched gives the declarations from which the change can bring other values to the rest of the program.
// A further target has only those that can lead somewhere else than on the host.
func (p *Program) Touched() []Touched {
	if p.scope == nil || p.scope.Roots != nil {
		return nil
	}
	return p.touched()
}

// Reviewed is the declarations that flow analysis starts from, apart from those that a slice from Touched adds.
// On a further target, it is only those that can have another flow than on the host.
func (p *Program) Reviewed() []*Decl { return slices.Clip(p.reviewed()) }

func (p *Program) findReviewed() []*Decl {
	if p.scope == nil {
		return ownFlows(p.extentsIn(p.Targets()))
	}
	decls := ownFlows(p.extentsIn(among(p.Targets(), p.scope.Dirs)))
	for _, t := range p.touched() {
		if !t.IsRemoved && (t.isEdited || len(t.lines) > 0) {
			decls = append(decls, t.Decl)
		}
	}
	for _, name := range p.scope.Roots {
		if u, ok := p.Unit(name.Package); ok && slices.Contains(p.review, u.Dir()) {
			decls = append(decls, checkAll(u.sitesNamed(name.Name))...)
		}
	}
	seen := map[*Decl]bool{}
	return keep(decls, func(d *Decl) bool {
		isFirst := !seen[d]
		seen[d] = true
		return isFirst
	})
}

// findUsersOfChange is Reviewed as a set.
func (p *Program) findUsersOfChange() map[*Decl]bool {
	users := map[*Decl]bool{}
	for _, d := range p.Reviewed() {
		users[d] = true
	}
	return users
}

// IsPartlyReviewed is true if all code counts, but only in some of the packages that are known.
func (p *Program) IsPartlyReviewed() bool {
	return p.scope == nil && p.host == nil && len(p.Targets()) < len(p.links().repository)
}

func ownFlows(extents []extent) []*Decl {
	var sites []site
	for _, e := range extents {
		sites = append(sites, keep(e.sites, func(s site) bool { return !s.flowsAsOnHost() })...)
	}
	return checkAll(sites)
}

func (p *Program) findTouched() []Touched {
	all, indexOf := p.editedDecls(), map[*Decl]int{}
	if p.DeclaresAlike() || p.scope.Roots != nil {
		return all
	}
	for i, t := range all {
		indexOf[t.Decl] = i
	}
	altered := p.Alterations()
	for _, d := range ownFlows(p.extentsIn(among(p.links().repository, p.reach()))) {
		t := p.touchedOf(d, nil)
		t.lines, t.MayBox = altered.linesIn(d, t.file), altered.isHandedOnIn(d)
		if i, isEdited := indexOf[d]; isEdited {
			maps.Copy(t.lines, all[i].lines)
			all[i].lines, all[i].MayBox = t.lines, t.MayBox
		} else if len(t.lines) > 0 || t.MayBox {
			all = append(all, t)
		}
	}
	return all
}

func (p *Program) touchedOf(d *Decl, lines map[int]bool) Touched {
	return Touched{Decl: d, file: p.Fset.File(d.Node.Pos()), lines: lines}
}

// editedDecls gives both sides of the declarations whose text changed.
func (p *Program) editedDecls() (all []Touched) {
	others := p.affected().others
	for _, path := range slices.Sorted(maps.Keys(others)) {
		u, ok := p.unitOfEither(path, others[path])
		if !ok {
			continue
		}
		var now *source
		if slices.Contains(u.node.files, path) {
			now = p.source(path)
		}
		leadsElsewhere := func(src *source, index int) bool {
			name := nameOf(declarations(src.whole().file)[index])
			return !p.isOnHost(path) || p.isUsedOffHost(u, name) ||
				slices.ContainsFunc(u.sitesNamed(name), func(s site) bool { return !s.flowsAsOnHost() })
		}
		for _, index := range editedIn(now, others[path]) {
			if leadsElsewhere(now, index) {
				t := p.touchedOf(site{u, path, index}.check(), p.linesOnlyIn(now, index, others[path]))
				t.isEdited = true
				all = append(all, t)
			}
		}
		if p.scope.Roots != nil {
			continue
		}
		for _, index := range editedIn(others[path], now) {
			if lines := p.linesOnlyIn(others[path], index, now); len(lines) > 0 && leadsElsewhere(others[path], index) {
				universe, file := p.universe(u.node), others[path].whole().file
				checked := universe.check(p, *p.configForFiles(u.node, []*ast.File{file}, universe.cgo), file, index)
				t := p.touchedOf(&Decl{u, checked}, lines)
				if t.IsRemoved = true; !slices.ContainsFunc(checked.TypeErrors, func(err types.Error) bool { return !err.Soft }) {
					all = append(all, t)
				} else if at := slices.IndexFunc(all, func(own Touched) bool { return own.isEdited && own.Name() == t.Name() }); at >= 0 {
					// What the lost lines did cannot be seen among today's declarations, so any line may be affected.
					all[at].touchAll()
				}
			}
		}
	}
	return all
}

// unitOfEither finds the package of a changed file. For one that is gone, it is the package that compiled it.
func (p *Program) unitOfEither(path string, other *source) (Unit, bool) {
	if u, ok := p.UnitOf(path); ok || other == nil || other.isConditional() {
		return u, ok
	}
	return p.Unit(p.packageOf(other))
}

// linesOnlyIn gives the lines of a declaration that the other version's declaration of that name lacks.
func (p *Program) linesOnlyIn(src *source, index int, other *source) map[int]bool {
	node := declarations(src.whole().file)[index]
	lines, first := map[int]bool{}, p.Fset.PositionFor(node.Pos(), false).Line
	for _, i := range unmatched(strings.Split(src.texts().inOrder[index], "\n"), strings.Split(other.texts().byName[nameOf(node)], "\n")) {
		lines[first+i] = true
	}
	return lines
}

// unmatched gives the indices of the lines that the others do not have in the same order. It may give too many.
func unmatched(lines, others []string) (indices []int) {
	for len(lines) > 0 && len(others) > 0 && lines[len(lines)-1] == others[len(others)-1] {
		lines, others = lines[:len(lines)-1], others[:len(others)-1]
	}
	for i, line := range lines {
		// Looking far ahead would take a brace for its match, and skip all that lies between.
		const lookahead = 50
		if at := slices.Index(others[:min(lookahead, len(others))], line); at >= 0 {
			others = others[at+1:]
		} else {
			indices = append(indices, i)
		}
	}
	return indices
}
