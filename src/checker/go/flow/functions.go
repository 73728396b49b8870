package flow

import (
	"go/token"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/load"
)

// Roots is the functions that searches start from, with their literals: those that the change can affect.
// The initialiser of a package's variables is a function too.
func (p *Program) Roots() []*ssa.Function {
	return p.FunctionsOf(append(p.Loaded.Reviewed(), p.Impacted()...))
}

// Mentioning is the functions, with their literals, that have one of these identifiers in their declaration.
// It looks in the package at path and, if a name is exported, in the repository's packages that depend on it.
func (p *Program) Mentioning(path string, names ...string) []*ssa.Function {
	return p.FunctionsOf(p.declsMentioning(path, names...))
}

// IsMentionedOutOfSight is true if a name stands in code that has no SSA form, which may do anything with it.
func (p *Program) IsMentionedOutOfSight(path, name string) bool {
	return slices.ContainsFunc(p.declsMentioning(path, name), func(d *load.Decl) bool { return hasCode(d.Node) && !canBuild(d) })
}

func (p *Program) declsMentioning(path string, names ...string) []*load.Decl {
	return p.mentioning.Get(path+" "+strings.Join(names, " "), func() []*load.Decl {
		return slices.Concat(load.Parallel(p.unitsSeeing(path, names), func(u load.Unit) []*load.Decl { return u.Mentioning(names...) })...)
	})
}

func (p *Program) unitsSeeing(path string, names []string) []load.Unit {
	units := p.Loaded.Users(path, slices.ContainsFunc(names, token.IsExported))
	if own, ok := p.Loaded.Unit(path); ok && !own.InRepository() && path != "unsafe" {
		units = append(units, own)
	}
	return units
}

// FunctionsOf builds the functions of declarations, with their literals. What does not compile has none.
func (p *Program) FunctionsOf(decls []*load.Decl) (functions []*ssa.Function) {
	seen := map[*built]bool{}
	for _, b := range p.buildAll(decls) {
		if !seen[b] {
			seen[b] = true
			functions = append(functions, b.functions...)
		}
	}
	return functions
}

func (p *Program) buildAll(decls []*load.Decl) []*built {
	const batch = 32
	return slices.Concat(load.Parallel(slices.Collect(slices.Chunk(decls, batch)), func(some []*load.Decl) (all []*built) {
		for _, d := range some {
			all = append(all, p.build(d))
		}
		return all
	})...)
}

// Decl gives the declaration that a function was built from or, if it has no body there, is used in.
func (p *Program) Decl(fn *ssa.Function) *load.Decl {
	found, _ := p.declOf.Load(fn.Prog)
	d, _ := found.(*load.Decl)
	return d
}
