package load

import (
	"go/ast"
	"go/types"
	"maps"
)

// A Package is every declaration of a unit, checked.
//
// Deprecated: it costs a whole package. Use Decl.
type Package struct {
	Types *types.Package
	Files []*ast.File
	Info  *types.Info
}

var merged Memo[Unit, *Package]

// Deprecated: use Mentioning, DeclOf or Types.
func (u Unit) Check() *Package {
	return merged.Get(u, func() *Package {
		pkg := &Package{Types: u.Types(), Info: newInfo()}
		for _, d := range u.Decls() {
			if len(pkg.Files) == 0 || pkg.Files[len(pkg.Files)-1] != d.Syntax {
				pkg.Files = append(pkg.Files, d.Syntax)
			}
			maps.Copy(pkg.Info.Types, d.Info.Types)
			maps.Copy(pkg.Info.Instances, d.Info.Instances)
			maps.Copy(pkg.Info.Defs, d.Info.Defs)
			maps.Copy(pkg.Info.Uses, d.Info.Uses)
			maps.Copy(pkg.Info.Implicits, d.Info.Implicits)
			maps.Copy(pkg.Info.Selections, d.Info.Selections)
		}
		return pkg
	})
}
