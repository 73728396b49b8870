package load

import (
	"go/ast"
	"go/token"
	"iter"
	"maps"
	"slices"
	"strings"
)

// An Edited is one side of a declaration that the change touched.
type Edited struct {
	*Decl
	file *token.File
	// lines is those that the other side lacks.
	lines map[int]bool
}

// Touches is true for a position on a line that the other side lacks.
func (e Edited) Touches(pos token.Pos) bool {
	return e.Node.Pos() <= pos && pos < e.Node.End() && e.lines[e.file.PositionFor(pos, false).Line]
}

// Edited gives the declarations that have lines which the other side of the change lacks, and the other side's that
// have lines which this one lacks. Those are checked among this side's declarations, and their spans mean nothing.
// A further target has only those whose edit can lead somewhere else than on the host.
func (p *Program) Edited() (all []Edited) {
	if p.scope == nil {
		return nil
	}
	others := p.otherSide()
	for _, path := range slices.Sorted(maps.Keys(others)) {
		u, ok := p.UnitOf(path)
		if !ok {
			continue
		}
		now, other := p.source(path), others[path]
		leadsElsewhere := func(src *source, index int) bool {
			name := nameOf(declarations(src.whole().file)[index])
			return !p.isOnHost(path) || p.isUsedOffHost(u, name) ||
				slices.ContainsFunc(u.sitesNamed(name), func(s site) bool { return !s.flowsAsOnHost() })
		}
		for index, lines := range p.linesOnlyIn(now, other) {
			if !leadsElsewhere(now, index) {
				continue
			}
			d := site{u, path, index}.check()
			all = append(all, Edited{d, p.Fset.File(d.Node.Pos()), lines})
		}
		for index, lines := range p.linesOnlyIn(other, now) {
			if !leadsElsewhere(other, index) {
				continue
			}
			universe, file := p.universe(u.node), other.whole().file
			d := &Decl{u, universe.check(p, *universe.configFor(p, u.node, []*ast.File{file}), file, index)}
			all = append(all, Edited{d, p.Fset.File(d.Node.Pos()), lines})
		}
	}
	return all
}

// linesOnlyIn gives each declaration, by its index, with the lines that the other version's of that name lacks.
func (p *Program) linesOnlyIn(src, other *source) iter.Seq2[int, map[int]bool] {
	return func(yield func(int, map[int]bool) bool) {
		if src == nil {
			return
		}
		texts, counterparts := src.declarationTexts(), map[string]string{}
		for i, text := range other.declarationTexts() {
			counterparts[nameOf(declarations(other.whole().file)[i])] = text
		}
		for _, index := range differenceOf(src, other).edited {
			node, lines := declarations(src.whole().file)[index], map[int]bool{}
			first := p.Fset.PositionFor(node.Pos(), false).Line
			for _, i := range unmatched(strings.Split(texts[index], "\n"), strings.Split(counterparts[nameOf(node)], "\n")) {
				lines[first+i] = true
			}
			if len(lines) > 0 && !yield(index, lines) {
				return
			}
		}
	}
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
