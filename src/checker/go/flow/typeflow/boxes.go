package typeflow

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow/ssautil"
	"typemend/checker/load"
	"typemend/checker/wire"
)

// A census is where a defined type, or the pointer to one, gets into an interface.
type census struct {
	boxes []*ssa.MakeInterface
	// isGeneric is set if generic code is handed the type, and so may box it.
	isGeneric bool
}

// censusOf looks in the repository and in the type's own package.
func (t *tracer) censusOf(boxed types.Type) census {
	named := ssautil.DefinedType(boxed)
	if named == nil || named.Obj().Pkg() == nil {
		return census{}
	}
	return t.censuses.Get(wire.Identity(boxed), func() (found census) {
		isIt := func(other types.Type) bool {
			inner := ssautil.DefinedType(other)
			return inner != nil && inner.Obj().Name() == named.Obj().Name() && ssautil.Holds(other, boxed)
		}
		for _, fn := range t.handling(named) {
			for _, box := range t.digestOf(fn).boxes {
				if isIt(box.X.Type()) {
					found.boxes = append(found.boxes, box)
				}
			}
			for _, call := range t.digestOf(fn).instantiations {
				if slices.ContainsFunc(call.StaticCallee().TypeArgs(), isIt) {
					found.isGeneric = found.isGeneric || slices.ContainsFunc(call.Args, func(arg ssa.Value) bool { return isIt(arg.Type()) })
				}
			}
		}
		return found
	})
}

// isBoxedByRepository reports whether the repository's own code may put a type into an interface.
func (t *tracer) isBoxedByRepository(boxed types.Type) bool {
	found := t.censusOf(boxed)
	return found.isGeneric || slices.ContainsFunc(found.boxes, func(box *ssa.MakeInterface) bool { return t.isOwn(packageOf(box)) })
}

// boxesOf gives the places that hand a type on in an interface, other than one that has just come out of another.
func (t *tracer) boxesOf(boxed types.Type) []*ssa.MakeInterface {
	return slices.DeleteFunc(slices.Clone(t.censusOf(boxed).boxes), func(box *ssa.MakeInterface) bool {
		from := box.X
		if part, ok := from.(*ssa.Extract); ok {
			from = part.Tuple
		}
		return ssautil.Is[*ssa.TypeAssert](from) || !slices.ContainsFunc(t.uses(box), handsOn)
	})
}

// handsOn reports whether a use does more with a value than to compare it or to have it filled.
func handsOn(use mention) bool {
	if call, ok := use.by.(*ssa.Call); ok && len(call.Call.Args) == 2 && call.Call.Args[1] == use.value {
		return !ssautil.Calls(&call.Call, "errors.Is", "errors.As") && !decodesJSON(&call.Call)
	}
	return !ssautil.Is[*ssa.BinOp](use.by)
}

// neverEntersInterface reports whether a type is the repository's unexported own, and no code that can name it boxes it.
func (t *tracer) neverEntersInterface(asked types.Type) bool {
	named := ssautil.DefinedType(asked)
	if named == nil || named.Obj().Exported() || types.IsInterface(asked) || homeOf(asked) == "" || !t.isOwn(homeOf(asked)) {
		return false
	}
	// Most types are boxed where they are named, and then no other function need be built.
	for _, fn := range t.program.Mentioning(homeOf(asked), named.Obj().Name()) {
		if slices.ContainsFunc(t.digestOf(fn).boxes, func(box *ssa.MakeInterface) bool { return ssautil.Holds(box.X.Type(), asked) }) {
			return false
		}
	}
	return len(t.censusOf(asked).boxes) == 0 && !slices.ContainsFunc(t.handling(named), func(fn *ssa.Function) bool {
		return instantiatesWith(t.program.Decl(fn), named)
	})
}

// instantiatesWith reports whether a declaration hands a type to generic code, which may box it unseen.
func instantiatesWith(decl *load.Decl, named *types.Named) bool {
	if decl == nil || decl.Node == nil {
		return false
	}
	for node := range ast.Preorder(decl.Node) {
		if expr, ok := node.(ast.Expr); ok && slices.ContainsFunc(typeArguments(decl.Info, expr), func(argument types.Type) bool {
			inner := ssautil.DefinedType(argument)
			return inner != nil && ssautil.Identical(inner.Origin(), named.Origin())
		}) {
			return true
		}
	}
	return false
}

func typeArguments(info *types.Info, expr ast.Expr) []types.Type {
	if name, ok := expr.(*ast.Ident); ok && info.Instances[name].TypeArgs != nil {
		return slices.Collect(info.Instances[name].TypeArgs.Types())
	}
	if named := ssautil.DefinedType(info.TypeOf(expr)); named != nil {
		return slices.Collect(named.TypeArgs().Types())
	}
	return nil
}
