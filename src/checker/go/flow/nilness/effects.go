package nilness

import (
	"slices"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow"
	sym "typemend/checker/flow/nilness/symbolic"
	"typemend/checker/flow/ssautil"
)

// expose forgets the variables that an instruction lets other code write. If the subject is one, the search ends.
func (s *search) expose(f *frame, instr ssa.Instruction, st state) (state, bool) {
	for _, address := range exposed(instr) {
		content := sym.Load(f.term(address))
		if content.Is(st.subject) {
			return st, false
		}
		if st.subjectHas(content) {
			if ssautil.Is[*ssa.MakeInterface](instr) && !st.boxed && st.refilled == nil && s.construction == nil {
				settled, mayBeUnset := s.settle(st)
				if !mayBeUnset {
					return st, false
				}
				st.refilled = &settled.source
			}
			continue
		}
		var ok bool
		if st.facts, ok = st.facts.Without(content.Is); !ok {
			return st, false
		}
	}
	return st, true
}

// exposed gives the addresses of the variables and fields that an instruction hands on.
func exposed(instr ssa.Instruction) []ssa.Value {
	var operands []ssa.Value
	switch instr := instr.(type) {
	case *ssa.Store:
		operands = []ssa.Value{instr.Val}
	case *ssa.MakeInterface:
		operands = []ssa.Value{instr.X}
	case *ssa.Convert:
		operands = []ssa.Value{instr.X}
	case *ssa.Call:
		if literal := instr.Call.StaticCallee(); literal != nil && literal.Parent() != nil {
			operands = variablesWritten(literal)
		}
		operands = append(operands, instr.Call.Args...)
	case *ssa.Go:
		operands = slices.Clone(instr.Call.Args)
	case *ssa.MakeClosure:
		if runsElsewhere(instr) {
			return variablesWritten(instr.Fn.(*ssa.Function))
		}
	}
	return slices.DeleteFunc(operands, func(operand ssa.Value) bool {
		switch operand.(type) {
		case *ssa.FieldAddr, *ssa.Global:
			return false
		}
		return ssautil.Variable(operand) == nil
	})
}

// isLoopBody reports whether a function literal is the body of a loop over a function.
func isLoopBody(literal *ssa.Function) bool { return literal.Synthetic == "range-over-func yield" }

// runsElsewhere reports whether a closure is handed on, and not only called or deferred where it is made.
func runsElsewhere(closure *ssa.MakeClosure) bool {
	return slices.ContainsFunc(ssautil.Referrers(closure), func(use ssa.Instruction) bool {
		switch use := use.(type) {
		case *ssa.Call:
			return use.Call.Value != closure
		case *ssa.Defer:
			return use.Call.Value != closure
		}
		return true
	})
}

// variablesWritten gives the captured variables that a function literal assigns, or hands on by address.
func variablesWritten(literal *ssa.Function) []ssa.Value {
	var written []ssa.Value
	for _, free := range literal.FreeVars {
		if variable := ssautil.Variable(free); variable != nil && slices.ContainsFunc(ssautil.Uses(free), isWrite) {
			written = append(written, variable)
		}
	}
	return written
}

// isWrite reports whether a use of an address may change what is there.
func isWrite(use ssa.Instruction) bool {
	if field, ok := use.(*ssa.FieldAddr); ok {
		return slices.ContainsFunc(ssautil.Referrers(field), isWrite)
	}
	return ssautil.AsLoad(use) == nil
}

// writesSubject reports whether a function literal may assign the subject through what it captures.
func writesSubject(literal *ssa.Function, st state) bool {
	if len(literal.FreeVars) == 0 {
		return false
	}
	if slices.ContainsFunc(variablesWritten(literal), st.follows) {
		return true
	}
	subject, isField := placeOf(st.subject).(*field)
	return isField && slices.ContainsFunc(ssautil.Instructions[*ssa.Store](literal), func(store *ssa.Store) bool {
		address, ok := store.Addr.(*ssa.FieldAddr)
		return ok && flow.FieldKey(address.X.Type(), address.Field) == subject.Key
	})
}

// changesAfter reports whether a variable may be assigned, by other code or an earlier run, once a closure has been made.
func changesAfter(variable *ssa.Alloc, closure *ssa.MakeClosure) bool {
	return slices.ContainsFunc(ssautil.Uses(variable), func(use ssa.Instruction) bool {
		switch {
		case !isWrite(use):
			return false
		case use.Parent() == closure.Fn:
			// A test's script runs its callback many times, and sets things up before it uses them.
			return ssautil.IsTestCode(closure.Parent())
		case use.Parent() == closure.Parent():
			return ssautil.Precedes(closure, use)
		}
		return use.Parent() != variable.Parent()
	})
}

// maySetSubject reports whether a call leads to a store to the field or package variable that the subject is.
func (s *search) maySetSubject(call *ssa.CallCommon, st state) bool {
	fn, place := call.StaticCallee(), placeOf(st.subject)
	return fn != nil && place != nil && s.ownBody(fn) != nil && s.setters(place)[flow.FuncKey(fn)]
}

// setters gives the keys of the functions that lead to a store to a field or package variable.
func (a *Analysis) setters(p place) map[string]bool {
	return a.setterSets.Get(p, func() map[string]bool {
		setters := map[string]bool{}
		var level []*ssa.Function
		for _, store := range a.storesTo(p) {
			level = append(level, store.Parent())
		}
		for range maxSetterDistance {
			var next []*ssa.Function
			for _, fn := range level {
				if fn = ssautil.Outermost(fn); !setters[flow.FuncKey(fn)] {
					setters[flow.FuncKey(fn)] = true
					for _, site := range a.program.Callers(fn) {
						next = append(next, site.Parent())
					}
				}
			}
			level = next
		}
		return setters
	})
}
