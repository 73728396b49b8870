package typeflow

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/wire"
)

// comesInTwoForms reports whether a pointer may arrive where its value is asked for, or the reverse.
func (t *tracer) comesInTwoForms(s site) bool {
	if wanted, ok := s.asked.Underlying().(*types.Interface); ok {
		return slices.ContainsFunc(t.repository().methods[wanted.Method(0).Name()], func(method *ssa.Function) bool {
			value := definedType(method.Signature.Recv().Type())
			return value != nil && len(t.repository().boxes[wire.Identity(value)]) > 0 && onlyPointerImplements(value, s.asked)
		})
	}
	other := otherForm(s.asked)
	if definedType(s.asked) == nil || !implements(other, s.operand.Type()) || s.unwraps && methodOf(other, "As") != nil {
		return false
	}
	if identity := wire.Identity(other); len(t.repository().boxes[identity]) > 0 || t.repository().generic[identity] {
		return true
	}
	// A library may hand out a pointer to a struct, or anything by value.
	return !t.isOwn(homeOf(s.asked)) && (is[*types.Struct](s.asked.Underlying()) || pointeeType(s.asked) != nil)
}

func onlyPointerImplements(value, iface types.Type) bool {
	return !implements(value, iface) && implements(types.NewPointer(value), iface)
}

// boxesOf gives the places, in the repository and in the type's own package, that hand a type on in an interface.
func (t *tracer) boxesOf(boxed types.Type) []*ssa.MakeInterface {
	var boxes []*ssa.MakeInterface
	for _, x := range t.scope(homeOf(boxed)) {
		for _, box := range x.boxes[wire.Identity(boxed)] {
			if slices.ContainsFunc(t.uses(box), handsOn) {
				boxes = append(boxes, box)
			}
		}
	}
	return boxes
}

// isWrapped reports whether a value is one of the variadic arguments from which a call makes an error.
func isWrapped(box *ssa.MakeInterface) bool {
	for _, use := range *box.Referrers() {
		if store, ok := use.(*ssa.Store); ok && is[*ssa.IndexAddr](store.Addr) {
			if array, ok := store.Addr.(*ssa.IndexAddr).X.(*ssa.Alloc); ok && slices.ContainsFunc(*array.Referrers(), becomesError) {
				return true
			}
		}
	}
	return false
}

func becomesError(instr ssa.Instruction) bool {
	switch instr := instr.(type) {
	case *ssa.Slice:
		return slices.ContainsFunc(*instr.Referrers(), becomesError)
	case *ssa.Call:
		return types.Identical(instr.Type(), errorType) && (calleeName(&instr.Call) != "fmt.Errorf" || mayWrap(instr.Call.Args[0]))
	}
	return false
}

// handsOn reports whether a use does more with a value than to compare it or to have it filled.
func handsOn(use mention) bool {
	if call, ok := use.by.(*ssa.Call); ok && len(call.Call.Args) == 2 && call.Call.Args[1] == use.value {
		name := calleeName(&call.Call)
		return name != "errors.Is" && name != "errors.As" && !slices.Contains(jsonDecoders, name)
	}
	return !is[*ssa.BinOp](use.by)
}

// addOtherForm makes up for an incomplete search by looking at every producer of the asked type and its other form.
// It gives those of the other form that must be presumed to arrive, because they are all that the interface ever gets.
func (t *tracer) addOtherForm(report *AssertionFlow, s site, refused []source) (presumed []source) {
	if report.Reach == closed || types.IsInterface(s.asked) || !t.comesInTwoForms(s) {
		return nil
	}
	other, hasMethods := otherForm(s.asked), !isEmptyInterface(s.operand.Type())
	arrives := slices.ContainsFunc(refused, func(arrival source) bool { return identical(arrival.value.Type(), other) })
	// Only a defined interface has producers of its own to go by.
	if !arrives && (!hasMethods || definedType(s.operand.Type()) == nil) {
		return nil
	}
	report.NeverBoxed = !t.repository().generic[wire.Identity(s.asked)] && !slices.ContainsFunc(t.boxesOf(s.asked), func(box *ssa.MakeInterface) bool {
		return !hasMethods || !isEmptyInterface(box.Type()) || isWrapped(box)
	})
	if arrives || !report.NeverBoxed {
		return nil
	}
	for _, box := range t.boxesOf(other) {
		if identical(box.Type(), s.operand.Type()) || s.unwraps && isWrapped(box) {
			presumed = append(presumed, source{box.X, box})
		}
	}
	return presumed
}
