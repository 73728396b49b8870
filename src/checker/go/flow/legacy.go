package flow

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/load"
)

// Deprecated: it costs a whole package. Use Roots, Mentioning and Decl.
type Package struct {
	Path                            string
	InRepository, IsTarget, Blanked bool
	Types                           *types.Package
	Info                            *types.Info
	Files                           []*ast.File
	Functions                       []*ssa.Function
}

func (p *Program) Targets() []*Package    { return load.Parallel(p.Loaded.Targets(), p.whole) }
func (p *Program) Repository() []*Package { return load.Parallel(p.Loaded.Repository(), p.whole) }
func (p *Program) Users(object types.Object) []*Package {
	if object.Pkg() == nil {
		return nil
	}
	return load.Parallel(p.Loaded.Users(object.Pkg().Path(), object.Exported()), p.whole)
}

func (p *Program) Package(path string) *Package {
	if u, ok := p.Loaded.Unit(path); ok && path != "unsafe" {
		return p.whole(u)
	}
	return nil
}

func (p *Program) PackageOf(fn *ssa.Function) *Package {
	if d := p.Decl(fn); d != nil {
		return p.whole(d.Unit)
	}
	return nil
}

func (p *Program) whole(u load.Unit) *Package {
	return p.packages.Get(u.Path(), func() *Package {
		checked := u.Check()
		return &Package{u.Path(), u.InRepository(), slices.Contains(p.Loaded.Targets(), u), slices.ContainsFunc(u.Decls(), IsBroken),
			checked.Types, checked.Info, checked.Files, p.FunctionsOf(u.Decls())}
	})
}
