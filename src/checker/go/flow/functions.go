package flow

import (
	"go/token"
	"slices"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/load"
)

// Roots is the functions that searches start from, with their literals: those that the change can affect.
// The initialiser of a package's variables is a function too.
func (p *Program) Roots() []*ssa.Function { return p.FunctionsOf(p.Loaded.Reviewed()) }

// Mentioning is the functions, with their literals, that have one of these identifiers in their declaration.
// It looks in the package at path and, if a name is exported, in the repository's packages that depend on it.
func (p *Program) Mentioning(path string, names ...string) []*ssa.Function {
	units := p.Loaded.Users(path, slices.ContainsFunc(names, token.IsExported))
	if own, ok := p.Loaded.Unit(path); ok && !own.InRepository() && path != "unsafe" {
		units = append(units, own)
	}
	return p.FunctionsOf(slices.Concat(load.Parallel(units, func(u load.Unit) []*load.Decl { return u.Mentioning(names...) })...))
}

// FunctionsOf builds the functions of declarations, with their literals. What does not compile has none.
func (p *Program) FunctionsOf(decls []*load.Decl) []*ssa.Function {
	var functions []*ssa.Function
	seen := map[*ssa.Function]bool{}
	var units []load.Unit
	wanted := map[*load.Decl]bool{}
	for _, d := range decls {
		if wanted[d] = true; !slices.Contains(units, d.Unit) {
			units = append(units, d.Unit)
		}
	}
	for _, pkg := range load.Parallel(units, p.build) {
		for _, fn := range pkg.Functions {
			if d := p.Decl(fn); !seen[fn] && (d == nil || d.Node == nil || wanted[d]) {
				seen[fn] = true
				functions = append(functions, fn)
			}
		}
	}
	return functions
}

// Decl gives the syntax and types of the declaration that a function with blocks was built from.
func (p *Program) Decl(fn *ssa.Function) *load.Decl {
	return p.declOf.Get(fn, func() *load.Decl {
		pkg := p.PackageOf(fn)
		if pkg == nil {
			return nil
		}
		u, _ := p.Loaded.Unit(pkg.Path)
		decls := p.declsOf.Get(pkg.Path, u.Decls)
		if at := slices.IndexFunc(decls, func(d *load.Decl) bool { return d.Node.Pos() <= fn.Pos() && fn.Pos() < d.Node.End() }); at >= 0 {
			return decls[at]
		}
		if !fn.Pos().IsValid() {
			return &load.Decl{Unit: u, Types: pkg.Types, Info: pkg.Info}
		}
		return nil
	})
}
