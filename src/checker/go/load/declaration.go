package load

import (
	"go/ast"
	"go/types"
	"slices"
)

// A Decl is one top-level declaration, checked with its body or initialiser.
type Decl struct {
	Unit   Unit
	Node   ast.Decl
	Syntax *ast.File
	Types  *types.Package
	// Info covers this declaration alone.
	Info *types.Info
}

// Types is the package's declarations. No body is checked for it.
func (u Unit) Types() *types.Package { return u.Check().Types }

// Decls checks every declaration of the package. That is costly, so prefer Mentioning.
func (u Unit) Decls() (all []*Decl) {
	pkg := u.Check()
	for _, file := range pkg.Files {
		for _, node := range declarations(file) {
			all = append(all, u.program.decls.Get(node, func() *Decl { return &Decl{u, node, file, pkg.Types, pkg.Info} }))
		}
	}
	return all
}

// Mentioning checks the declarations of the package in which one of these identifiers stands.
func (u Unit) Mentioning(names ...string) []*Decl {
	return keep(u.Decls(), func(d *Decl) bool {
		return slices.ContainsFunc(names, func(name string) bool { return d.mentions()[name] })
	})
}

func (d *Decl) mentions() map[string]bool {
	return d.Unit.program.words.Get(d.Node, func() map[string]bool {
		words := map[string]bool{}
		for node := range ast.Preorder(d.Node) {
			if name, ok := node.(*ast.Ident); ok {
				words[name.Name] = true
			}
		}
		return words
	})
}

// Reviewed is the declarations that the change can affect, or all of the packages under review.
func (p *Program) Reviewed() []*Decl { return slices.Concat(Parallel(p.Targets(), Unit.Decls)...) }

// DeclOf checks the declaration that holds an object's name. It is nil for what Go predeclares.
func (p *Program) DeclOf(object types.Object) *Decl {
	at := p.Declaration(object)
	if at == nil {
		return nil
	}
	u, ok := p.UnitOf(at.Path)
	if !ok {
		return nil
	}
	for _, d := range u.Decls() {
		if p.SpanOf(d.Node).Contains(*at) {
			return d
		}
	}
	return nil
}
