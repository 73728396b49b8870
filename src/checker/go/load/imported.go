package load

import (
	"bytes"
	"go/types"
	"regexp"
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

// MayDeclareInterfaceMethod is false only if no loaded package, of the standard library or any other, has an
// interface with a method of this name. It reads text, so a statement that calls such a function counts too.
func (p *Program) MayDeclareInterfaceMethod(name string) bool {
	// The one interface that Go predeclares has no source.
	if method, _, _ := types.LookupFieldOrMethod(types.Universe.Lookup("error").Type(), false, nil, name); method != nil {
		return true
	}
	method := regexp.MustCompile(`(?m)(^|[{;])[ \t]*` + regexp.QuoteMeta(name) + `\(`)
	return slices.Contains(Parallel(p.graph.listed, func(n *node) bool {
		return slices.ContainsFunc(n.files, func(file string) bool {
			content := p.source(file).bytes()
			return bytes.Contains(content, []byte(name+"(")) && method.Match(content)
		})
	}), true)
}
