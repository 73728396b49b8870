package impact

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow"
	"typemend/checker/flow/ssautil"
	"typemend/checker/load"
)

// mayBeNil is true for a value that could be a typed nil in an interface, or holds such values.
func mayBeNil(value ssa.Value) bool {
	switch value := value.(type) {
	case *ssa.Alloc, *ssa.FieldAddr, *ssa.IndexAddr, *ssa.Global, *ssa.FreeVar, *ssa.Function, *ssa.MakeClosure:
		return false
	case *ssa.Parameter:
		named, _ := types.Unalias(ssautil.Pointee(value.Type())).(*types.Named)
		isFromTestRunner := named != nil && named.Obj().Pkg() != nil && named.Obj().Pkg().Path() == "testing"
		if isFromTestRunner || isReceiver(value) {
			return false
		}
	}
	return canBeNil(value.Type())
}

func canBeNil(t types.Type) bool {
	switch underlying := t.Underlying().(type) {
	case *types.Pointer:
		return true
	case *types.Tuple:
		return slices.ContainsFunc(slices.Collect(underlying.Variables()), func(v *types.Var) bool { return canBeNil(v.Type()) })
	case *types.Slice, *types.Map, *types.Chan, *types.Signature:
		container, hasElements := underlying.(interface{ Elem() types.Type })
		return types.NewMethodSet(t).Len() > 0 || (hasElements && ssautil.IsPointer(container.Elem()))
	}
	return false
}

func isReceiver(param *ssa.Parameter) bool {
	return param.Parent().Signature.Recv() != nil && param.Parent().Params[0] == param
}

// forward follows a value that may be nil.
func (s *slicer) forward(value ssa.Value) {
	if value != nil && mayBeNil(value) {
		s.forwardInterface(value)
	}
}

// forwardInterface follows any value to all its uses.
func (s *slicer) forwardInterface(value ssa.Value) {
	type step struct{ forward ssa.Value }
	if value == nil {
		return
	}
	if constant, ok := value.(*ssa.Const); ok {
		// A constant has no list of its uses. It is seen only in the edited function.
		for _, fn := range s.program.FunctionsOf([]*load.Decl{s.touched.Decl}) {
			for _, use := range ssautil.Instructions[ssa.Instruction](fn) {
				if slices.ContainsFunc(use.Operands(nil), func(operand *ssa.Value) bool { return isLike(*operand, constant) }) {
					s.forwardThrough(use, nil)
				}
			}
		}
		return
	}
	s.visit(step{value}, value.Parent(), func() {
		for _, use := range ssautil.Referrers(value) {
			s.forwardThrough(use, value)
		}
	})
}

func isLike(operand ssa.Value, constant *ssa.Const) bool {
	other, ok := operand.(*ssa.Const)
	return ok && other.IsNil() && types.Identical(other.Type(), constant.Type())
}

// forwardThrough follows a value through one of its uses. A nil value stands for every nil constant among the operands.
func (s *slicer) forwardThrough(use ssa.Instruction, value ssa.Value) {
	is := func(operand ssa.Value) bool { return operand == value || (value == nil && ssautil.IsNil(operand)) }
	switch use := use.(type) {
	case *ssa.MakeInterface:
		s.mark(use)
	case *ssa.TypeAssert:
		s.mark(use)
	case *ssa.Return:
		for i, result := range use.Results {
			if is(result) {
				s.forwardResult(use.Parent(), i)
			}
		}
	case ssa.CallInstruction:
		for i, argument := range ssautil.Arguments(use.Common()) {
			if is(argument) {
				s.forwardArgument(use, i)
			}
		}
	case *ssa.Store:
		if is(use.Val) {
			s.forwardFrom(use.Addr)
		}
	case *ssa.MapUpdate:
		if is(use.Value) || is(use.Key) {
			s.forwardFrom(use.Map)
		}
	case *ssa.Send:
		if is(use.X) {
			s.forwardFrom(use.Chan)
		}
	case *ssa.Phi, *ssa.ChangeType, *ssa.ChangeInterface, *ssa.Slice, *ssa.IndexAddr, *ssa.Range:
		s.forwardInterface(use.(ssa.Value))
	case *ssa.Extract, *ssa.Lookup, *ssa.Index, *ssa.Next, *ssa.UnOp, *ssa.Select:
		if result := use.(ssa.Value); carries(result.Type()) {
			s.forwardInterface(result)
		}
	}
}

// carries is true for a type whose values the slice can be about, or can be read from. Errors come with every other
// result, so they are followed only from where they are made.
func carries(t types.Type) bool {
	container, isContainer := t.Underlying().(interface{ Elem() types.Type })
	_, isTuple := t.(*types.Tuple)
	return canBeNil(t) || isTuple || (types.IsInterface(t) && !ssautil.IsError(t)) || holdsAnything(t) || (isContainer && types.IsInterface(container.Elem()))
}

func (s *slicer) forwardResult(fn *ssa.Function, index int) {
	type step struct {
		fn     *ssa.Function
		result int
	}
	s.visit(step{fn, index}, fn, func() {
		for _, call := range s.callers(fn) {
			if call.Value() != nil {
				s.forwardInterface(ssautil.ResultOf(call.Value(), index))
			}
		}
	})
}

func (s *slicer) forwardArgument(call ssa.CallInstruction, index int) {
	if ssautil.BuiltinName(call.Common()) == "append" {
		s.forwardInterface(call.Value())
		return
	}
	if index == 0 && (call.Common().IsInvoke() || call.Common().Signature().Recv() != nil) {
		return
	}
	if ssautil.Calls(call.Common(), "errors.As", "errors.AsType") {
		s.mark(call)
	}
	for _, callee := range s.callees(call) {
		if index < len(callee.Params) {
			s.forwardInterface(callee.Params[index])
		}
	}
}

// forwardFrom follows what is read from a variable, a field or a container that was stored into.
func (s *slicer) forwardFrom(place ssa.Value) {
	type step struct{ place ssa.Value }
	if !s.isFirst(step{place}) {
		return
	}
	switch place := place.(type) {
	case *ssa.FieldAddr:
		s.forwardField(flow.FieldKey(place.X.Type(), place.Field), place.Parent())
	case *ssa.Global:
		if s.canAfford(place.Pkg.Pkg.Path(), place.Name()) {
			s.forwardLoads(s.program.GlobalUses(place))
		}
	case *ssa.IndexAddr:
		s.forwardFrom(place.X)
	case *ssa.UnOp:
		s.forwardFrom(place.X)
	case *ssa.ChangeType:
		s.forwardFrom(place.X)
	case *ssa.Parameter:
		s.forwardInterface(place)
		s.visit([1]*ssa.Parameter{place}, place.Parent(), func() { s.eachArgument(place, s.forwardFrom) })
	case *ssa.Alloc, *ssa.FreeVar:
		if variable := ssautil.Variable(place); variable != nil {
			s.forwardLoads(ssautil.Uses(variable))
		}
	default:
		s.forwardInterface(place)
	}
}

func (s *slicer) forwardLoads(uses []ssa.Instruction) {
	for _, use := range uses {
		if ssautil.AsLoad(use) != nil || ssautil.Is[*ssa.Slice](use) {
			s.forwardInterface(use.(ssa.Value))
		}
	}
}

func (s *slicer) forwardField(key flow.Key, from *ssa.Function) {
	s.visit(key, from, func() {
		if s.program.InRepository(key.Package) && s.canAfford(key.Package, key.Name) {
			for _, read := range s.program.FieldLoads(key) {
				s.forwardInterface(read)
			}
		}
	})
}

// forwardDecoded follows what a decoder may put into the interfaces that a pointer leads to.
func (s *slicer) forwardDecoded(target ssa.Value) {
	if !ssautil.IsPointer(target.Type()) {
		return
	}
	if holdsAnything(target.Type()) {
		s.forwardFrom(target)
	}
	var fill func(t types.Type)
	fill = func(t types.Type) {
		if !s.isFirst([1]types.Type{t}) {
			return
		}
		switch underlying := t.Underlying().(type) {
		case interface{ Elem() types.Type }:
			fill(underlying.Elem())
		case *types.Struct:
			for i := range underlying.NumFields() {
				if field := underlying.Field(i); field.Exported() && holdsAnything(field.Type()) {
					s.forwardField(flow.FieldKey(t, i), target.Parent())
				} else if field.Exported() {
					fill(field.Type())
				}
			}
		}
	}
	fill(target.Type())
}

// unsetFields follows the fields that a new struct leaves nil.
func (s *slicer) unsetFields(made *ssa.Alloc) {
	structure, ok := ssautil.Pointee(made.Type()).Underlying().(*types.Struct)
	if !ok || slices.ContainsFunc(ssautil.Referrers(made), func(use ssa.Instruction) bool { return ssautil.Is[*ssa.Store](use) }) {
		return
	}
	for i := range structure.NumFields() {
		isSet := slices.ContainsFunc(ssautil.Referrers(made), func(use ssa.Instruction) bool {
			selected, ok := use.(*ssa.FieldAddr)
			return ok && selected.Field == i
		})
		if !isSet && canBeNil(structure.Field(i).Type()) {
			s.forwardField(flow.FieldKey(made.Type(), i), made.Parent())
		}
	}
}
