package nilness

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow/ssautil"
	"typemend/checker/load"
)

func isCopy(variable *ssa.Alloc) bool {
	return slices.ContainsFunc(*variable.Referrers(), func(use ssa.Instruction) bool {
		store, ok := use.(*ssa.Store)
		return ok && store.Addr == variable
	})
}

// constructions gives the places where the struct that has a field is made.
func (a *Analysis) constructions(field *field) []*ssa.Alloc {
	return a.made.Get(field.Owner, func() (made []*ssa.Alloc) {
		decls := load.Parallel(a.program.Loaded.Users(field.Package, token.IsExported(field.mention)), func(u load.Unit) []*load.Decl {
			return u.Matching([]string{field.mention}, func(node ast.Decl) bool { return mayMake(node, field.mention) })
		})
		for _, fn := range a.program.FunctionsOf(slices.Concat(decls...)) {
			if !a.speaksOf(fn, field) {
				continue
			}
			for _, alloc := range ssautil.Instructions[*ssa.Alloc](fn) {
				structure, ok := ssautil.Pointee(alloc.Type()).Underlying().(*types.Struct)
				if ok && structure.NumFields() > 0 && !isCopy(alloc) && a.field(alloc.Type(), 0).Owner == field.Owner {
					made = append(made, alloc)
				}
			}
		}
		return made
	})
}

// mayMake reports whether a declaration names a type other than as `*T`. That spares building all of its methods.
// In a literal it always counts: `[]*T{{}}` makes one.
func mayMake(root ast.Node, name string) (found bool) {
	ast.PreorderStack(root, nil, func(node ast.Node, stack []ast.Node) bool {
		if identifier, ok := node.(*ast.Ident); ok && identifier.Name == name {
			found = found || !slices.ContainsFunc(stack, ssautil.Is[*ast.StarExpr]) || slices.ContainsFunc(stack, ssautil.Is[*ast.CompositeLit])
		}
		return !found
	})
	return found
}

// ownBody gives a function with its blocks if it is the repository's.
func (a *Analysis) ownBody(fn *ssa.Function) *ssa.Function {
	if fn == nil || !a.program.InRepository(ssautil.PackagePath(fn)) {
		return nil
	}
	return a.program.Body(fn)
}

// speaksFor reports whether what a caller passes says anything about a function. A test passes nil on purpose.
func (a *Analysis) speaksFor(caller, fn *ssa.Function) bool {
	return !ssautil.IsTestCode(caller) || ssautil.IsTestCode(fn)
}

// speaksOf reports whether what a function does with a place says anything about it. A test takes short cuts
// with all but its own.
func (a *Analysis) speaksOf(fn *ssa.Function, p place) bool {
	field, isField := p.(*field)
	return !ssautil.IsTestCode(fn) || isField && a.isInTestFile(field.object)
}

// implementations gives the repository's functions outside tests that a call may run, through a function value or
// through one of the repository's interfaces.
func (a *Analysis) implementations(site ssa.CallInstruction) []*ssa.Function {
	if method := site.Common().Method; method != nil {
		isFake := func(method *types.Func) bool { return a.isInTestFile(method) }
		isOwn := method.Pkg() != nil && a.program.InRepository(method.Pkg().Path())
		if !isOwn || len(slices.DeleteFunc(slices.Clone(a.graph.Methods(site)), isFake)) > maxImplementations {
			return nil
		}
	}
	found := slices.DeleteFunc(slices.Clone(a.graph.Callees(site)), ssautil.IsTestCode)
	if len(found) > maxImplementations {
		return nil
	}
	return found
}

func (a *Analysis) isInTestFile(object types.Object) bool {
	return strings.HasSuffix(a.program.SpanAt(object.Pos()).Path, "_test.go")
}

// callers gives the calls of a function. Tests come last, since other code makes the better evidence, and their
// dynamic calls not at all.
func (a *Analysis) callers(fn *ssa.Function) []ssa.CallInstruction {
	return a.callerLists.Get(fn, func() []ssa.CallInstruction {
		sites := slices.DeleteFunc(a.graph.Callers(fn), isInTest)
		for _, site := range a.program.Callers(fn) {
			if isInTest(site) {
				sites = append(sites, site)
			}
		}
		return sites
	})
}

func isInTest(site ssa.CallInstruction) bool { return ssautil.IsTestCode(site.Parent()) }

// isInitialiser reports whether a function runs before main: an `init`, or the initialiser of a package variable.
func isInitialiser(fn *ssa.Function) bool {
	fn = ssautil.Outermost(fn)
	name, _, _ := strings.Cut(fn.Name(), "#")
	return name == "init" && fn.Signature.Recv() == nil || fn.Object() == nil
}
