package nilness

import (
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow"
)

// An index has what the shared engine does not list for a package.
type index struct {
	constructions map[string][]*ssa.Alloc
	targets       map[string][]*ssa.Function
	invocations   map[string][]ssa.CallInstruction
}

func (a *Analysis) index(pkg *flow.Package) *index {
	return a.indexes.get(pkg, func() *index {
		i := &index{map[string][]*ssa.Alloc{}, map[string][]*ssa.Function{}, map[string][]ssa.CallInstruction{}}
		for _, fn := range pkg.Functions {
			if a.isTestCode(fn) {
				continue
			}
			if key := a.dispatchKey(fn); key != "" {
				i.targets[key] = append(i.targets[key], fn)
			}
			for _, site := range instructions[ssa.CallInstruction](fn) {
				if key := a.callKey(site.Common()); key != "" {
					i.invocations[key] = append(i.invocations[key], site)
				}
			}
			for _, made := range instructions[*ssa.Alloc](fn) {
				structure, ok := pointee(made.Type()).Underlying().(*types.Struct)
				if ok && structure.NumFields() > 0 && !isCopy(made) {
					owner := flow.FieldKey(made.Type(), 0).Owner
					i.constructions[owner] = append(i.constructions[owner], made)
				}
			}
		}
		return i
	})
}

func isCopy(variable *ssa.Alloc) bool {
	return slices.ContainsFunc(*variable.Referrers(), func(use ssa.Instruction) bool {
		store, ok := use.(*ssa.Store)
		return ok && store.Addr == variable
	})
}

// constructions gives the places outside tests where the struct that has a field is made.
func (a *Analysis) constructions(field *field) []*ssa.Alloc {
	return a.made.get(field, func() (made []*ssa.Alloc) {
		for _, pkg := range a.program.Users(field.object) {
			made = append(made, a.index(pkg).constructions[field.Owner]...)
		}
		return made
	})
}

// ownBody gives a function with its blocks if it is the repository's.
func (a *Analysis) ownBody(fn *ssa.Function) *ssa.Function {
	if fn == nil || !a.program.InRepository(packagePath(fn)) {
		return nil
	}
	return a.program.Body(fn)
}

func packagePath(fn *ssa.Function) string {
	fn = outermost(fn)
	if object := fn.Object(); object != nil && object.Pkg() != nil {
		return object.Pkg().Path()
	}
	if fn.Pkg != nil {
		return fn.Pkg.Pkg.Path()
	}
	return ""
}

func (a *Analysis) isTestCode(fn *ssa.Function) bool {
	file := a.program.Loaded.Fset.File(fn.Pos())
	return file != nil && strings.HasSuffix(file.Name(), "_test.go")
}

// speaksFor reports whether what a caller passes says anything about a function. A test passes nil on purpose.
func (a *Analysis) speaksFor(caller, fn *ssa.Function) bool {
	return !a.isTestCode(caller) || a.isTestCode(fn)
}
