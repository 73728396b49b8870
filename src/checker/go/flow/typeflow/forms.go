package typeflow

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow/ssautil"
)

// comesInTwoForms reports whether a pointer may arrive where its value is asked for, or the reverse.
func (t *tracer) comesInTwoForms(s site) bool {
	if wanted, ok := s.asked.Underlying().(*types.Interface); ok {
		return slices.ContainsFunc(t.graph.Implementations(s.asked, wanted.Method(0)), func(method *ssa.Function) bool {
			value := ssautil.DefinedType(method.Signature.Recv().Type())
			return value != nil && onlyPointerImplements(value, s.asked) && ssautil.Implements(value, s.operand.Type())
		})
	}
	other := otherForm(s.asked)
	if ssautil.DefinedType(s.asked) == nil || !ssautil.Implements(other, s.operand.Type()) || s.unwraps && ssautil.MethodNamed(other, "As") != nil {
		return false
	}
	// A library may hand out a pointer to a struct, or anything by value.
	return !t.isOwn(homeOf(s.asked)) && (ssautil.Is[*types.Struct](s.asked.Underlying()) || pointeeType(s.asked) != nil) || t.isBoxedByRepository(other)
}

func onlyPointerImplements(value, iface types.Type) bool {
	return !ssautil.Implements(value, iface) && ssautil.Implements(types.NewPointer(value), iface)
}

// isWrapped reports whether a value is one of the variadic arguments from which a call makes an error.
func isWrapped(box *ssa.MakeInterface) bool {
	for _, use := range *box.Referrers() {
		if store, ok := use.(*ssa.Store); ok && ssautil.Is[*ssa.IndexAddr](store.Addr) {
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
		return ssautil.IsError(instr.Type()) && mayWrap(&instr.Call)
	}
	return false
}

// addOtherForm makes up for an incomplete search by looking at every producer of the asked type and its other form.
// It gives those of the other form that must be presumed to arrive, because they are all that the interface ever gets.
func (t *tracer) addOtherForm(report *AssertionFlow, s site, refused []source) (presumed []source) {
	if report.Reach == closed || types.IsInterface(s.asked) || !t.comesInTwoForms(s) {
		return nil
	}
	other, hasMethods := otherForm(s.asked), !ssautil.IsEmptyInterface(s.operand.Type())
	arrives := slices.ContainsFunc(refused, func(arrival source) bool { return ssautil.Identical(arrival.value.Type(), other) })
	// Only a defined interface has producers of its own to go by, or a library that returns the type in an interface.
	isDefined := ssautil.DefinedType(s.operand.Type()) != nil
	isLibraryValue := !t.isOwn(homeOf(s.asked)) && pointeeType(s.asked) != nil && !ssautil.Is[*types.Struct](other.Underlying()) && !isWrittenThrough(s)
	if !arrives && !(isDefined && (hasMethods || !t.isOwn(homeOf(s.asked)))) && !isLibraryValue {
		return nil
	}
	report.NeverBoxed = !t.censusOf(s.asked).isGeneric && !slices.ContainsFunc(t.boxesOf(s.asked), func(box *ssa.MakeInterface) bool {
		return !hasMethods || !ssautil.IsEmptyInterface(box.Type()) || isWrapped(box)
	})
	if arrives || !report.NeverBoxed {
		return nil
	}
	for _, box := range t.boxesOf(other) {
		if isDefined && ssautil.Identical(box.Type(), s.operand.Type()) || s.unwraps && isWrapped(box) || isLibraryValue && !hasMethods && t.isReturnedByLibrary(box) {
			presumed = append(presumed, source{box.X, box})
		}
	}
	return presumed
}

func (t *tracer) isReturnedByLibrary(box *ssa.MakeInterface) bool {
	return !t.isOwn(packageOf(box)) && ssautil.IsEmptyInterface(box.Type()) && slices.ContainsFunc(ssautil.Referrers(box), ssautil.Is[*ssa.Return])
}

// isWrittenThrough recognises the `case *T` of a function that fills in its caller's variable, or has it filled in.
func isWrittenThrough(s site) bool {
	asserted := ssautil.ResultOf(s.instr.(ssa.Value), 0)
	return asserted != nil && slices.ContainsFunc(ssautil.Referrers(asserted), func(use ssa.Instruction) bool {
		store, ok := use.(*ssa.Store)
		return ok && store.Addr == asserted || ssautil.Is[*ssa.ChangeType](use)
	})
}

// isSentinel reports whether a value is a package's variable, which is compared rather than asserted.
func isSentinel(value source) bool {
	if read := ssautil.AsLoad(value.value); read != nil && ssautil.Is[*ssa.Global](read.X) || ssautil.Is[*ssa.Global](value.value) {
		return true
	}
	return value.by.Parent().Synthetic != "" && value.by.Parent().Parent() == nil
}

// strayForms gives the arrivals in the other form, beside some in the asked one, if no site anywhere asks for theirs.
func (t *tracer) strayForms(s site, refused []source) []source {
	other := otherForm(s.asked)
	stray := slices.DeleteFunc(slices.Clone(refused), func(arrival source) bool {
		return !ssautil.Identical(arrival.value.Type(), other) || isSentinel(arrival)
	})
	if len(stray) == 0 || len(t.sitesAsking(other)) > 0 {
		return nil
	}
	return stray
}

// withoutTestMatches drops what only tests give in the asked form, if the program itself gives the other.
func withoutTestMatches(s site, arrivals []source) []source {
	isOfProgram := func(arrival source) bool { return !ssautil.IsTestCode(arrival.by.Parent()) }
	own := slices.DeleteFunc(slices.Clone(arrivals), func(arrival source) bool { return !isOfProgram(arrival) })
	hasOtherForm := slices.ContainsFunc(own, func(arrival source) bool { return ssautil.Identical(arrival.value.Type(), otherForm(s.asked)) })
	if ssautil.IsTestCode(s.instr.Parent()) || !hasOtherForm || slices.ContainsFunc(own, s.accepts) {
		return arrivals
	}
	return own
}
