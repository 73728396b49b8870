package load

import (
	"slices"

	"typemend/checker/wire"
)

// ImportedUnitOf is UnitOf, but also finds a package that only an edit imports.
func (p *Program) ImportedUnitOf(file string) (Unit, bool) {
	if u, ok := p.UnitOf(file); ok {
		return u, true
	}
	for _, known := range p.graph.nodes.Range {
		if n := known.(*node); n.ForTest == "" && slices.Contains(n.files, file) {
			return Unit{p, n}, true
		}
	}
	return Unit{}, false
}

// DeclAt checks the declaration around a place in such a package. It is nil if there is none.
func (p *Program) DeclAt(at wire.Span) *Decl {
	if u, ok := p.ImportedUnitOf(at.Path); ok {
		if s, ok := u.siteAt(at.Path, at.Start); ok && s.index != fileHead {
			return s.check()
		}
	}
	return nil
}
