package typeflow

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow/ssautil"
)

// backward follows a value to those that it is made from.
func (w *walk) backward(s state) {
	if call, index := resultOf(s.value); call != nil {
		w.returnedBy(s, call, index)
		return
	}
	switch value := s.value.(type) {
	case *ssa.MakeInterface:
		w.boxed(s, value.X, value)
	case *ssa.ChangeInterface:
		w.back(s, value.X, s.path)
	case *ssa.ChangeType:
		w.converted(s, value)
	case *ssa.TypeAssert:
		w.back(s, value.X, s.path)
	case *ssa.Phi:
		for _, edge := range value.Edges {
			w.back(s, edge, s.path)
		}
	case *ssa.Extract:
		w.extracted(s, value)
	case *ssa.Parameter:
		w.passedTo(s, value)
	case *ssa.FreeVar:
		w.captured(s, value)
	case *ssa.MakeClosure:
		w.function(s, value.Fn.(*ssa.Function))
	case *ssa.Function:
		w.function(s, value)
	case *ssa.Global:
		if value.Object() != nil && value.Object().Exported() {
			w.note(open)
		}
	case *ssa.Alloc, *ssa.MakeMap, *ssa.MakeSlice, *ssa.MakeChan, *ssa.Const:
		// It starts out empty.
	default:
		w.taken(s, value)
	}
}

// taken follows a value that is read out of another.
func (w *walk) taken(s state, value ssa.Value) {
	if load, ok := value.(*ssa.UnOp); ok && !s.path.isShared() {
		if reaching, isLocal := ssautil.ReachingStores(load); isLocal && !reaching.Escapes {
			for _, store := range reaching.Stores {
				w.stored(s, store.Val, s.path, store)
			}
			return
		}
	}
	if whole, at := w.whole(value, s.path); whole == nil {
		w.lose(s)
	} else {
		w.mergesCallers = w.mergesCallers || at.fromLast(field) != nil || at.fromLast(element) != nil
		w.back(s, whole, at)
	}
}

// whole gives the value that this one is a part of, and the path from there. It is nil if there is none.
func (t *tracer) whole(part ssa.Value, at *path) (ssa.Value, *path) {
	elementOf := func(container, index ssa.Value, rest *path) (ssa.Value, *path) {
		if array := pointeeType(container.Type()); array != nil {
			return container, t.behindPointer(t.push(step{kind: element, of: array, key: keyOf(index)}, rest))
		}
		return container, t.push(step{kind: element, of: container.Type(), key: keyOf(index)}, rest)
	}
	selected, isSelection := selection(part)
	switch part := part.(type) {
	case *ssa.UnOp:
		if part.Op == token.ARROW {
			return elementOf(part.X, nil, at)
		}
		return part.X, t.behindPointer(at)
	case *ssa.Field:
		if isSelection {
			return part.X, t.push(selected, at)
		}
	case *ssa.FieldAddr:
		if isSelection && at.starts(pointee) {
			return part.X, t.behindPointer(t.push(asLibraryStep(selected), at.rest))
		}
	case *ssa.IndexAddr:
		if at.starts(pointee) {
			return elementOf(part.X, part.Index, at.rest)
		}
	case *ssa.Index:
		return elementOf(part.X, part.Index, at)
	case *ssa.Lookup:
		return elementOf(part.X, part.Index, at)
	case *ssa.Next:
		return elementOf(part.Iter.(*ssa.Range).X, nil, at)
	case *ssa.Slice:
		if at.starts(element) && part.Low == nil && pointeeType(part.X.Type()) != nil {
			return part.X, t.behindPointer(at)
		} else if at.starts(element) && part.Low == nil {
			return part.X, at
		} else if at.starts(element) {
			return elementOf(part.X, nil, at.rest)
		}
	}
	return nil, nil
}

func (w *walk) extracted(s state, part *ssa.Extract) {
	switch tuple := part.Tuple.(type) {
	case *ssa.TypeAssert:
		w.back(s, tuple.X, s.path)
	case *ssa.Select:
		w.back(s, receives(tuple)[part.Index-2].Chan, w.push(step{kind: element}, s.path))
		w.mergesCallers = true
	case *ssa.Next:
		if part.Index == 1 {
			w.mergesCallers = true
			w.back(s, tuple.Iter.(*ssa.Range).X, w.push(step{kind: element, keys: true}, s.path))
		} else {
			w.taken(s, tuple)
		}
	default:
		w.taken(s, tuple)
	}
}

func receives(choice *ssa.Select) []*ssa.SelectState {
	return slices.DeleteFunc(slices.Clone(choice.States), func(state *ssa.SelectState) bool { return state.Dir != types.RecvOnly })
}

func (w *walk) converted(s state, conversion *ssa.ChangeType) {
	if ssautil.Is[*types.TypeParam](types.Unalias(conversion.Type())) && !types.IsInterface(conversion.X.Type()) {
		w.lose(s)
	} else {
		w.back(s, conversion.X, s.path)
	}
}

// stored follows a value that an instruction passes on. Only generic code passes on a concrete one without boxing it.
func (w *walk) stored(s state, value ssa.Value, at *path, by ssa.Instruction) {
	s.path = at
	if types.IsInterface(value.Type()) {
		w.back(s, value, at)
	} else {
		w.boxed(s, value, by)
	}
}

// boxed takes the content of an interface: it is the answer, or the path goes on inside it.
func (w *walk) boxed(s state, content ssa.Value, by ssa.Instruction) {
	switch {
	case types.IsInterface(content.Type()):
		if ssautil.Is[*ssa.Const](content) {
			w.note(lost) // The zero value of a type parameter.
		}
		w.back(s, content, s.path)
	case s.path == nil:
		w.found(content, by)
	case s.path.starts(chain):
		w.found(content, by)
		w.unwrapped(s, content.Type())
	case s.path.fits(content.Type()):
		w.back(s, content, s.path)
	}
}

// unwrapped follows the errors that an error of a concrete type says it wraps.
func (w *walk) unwrapped(s state, wrapper types.Type) {
	unwrap := ssautil.MethodNamed(wrapper, "Unwrap")
	if unwrap == nil || unwrap.Signature().Results().Len() != 1 {
		return
	}
	at := s.path
	if ssautil.Is[*types.Slice](unwrap.Signature().Results().At(0).Type()) {
		at = w.push(step{kind: element}, at)
	}
	if method := w.declaration(unwrap); method != nil {
		w.add(state{value: method, path: w.push(step{kind: result}, at)})
	} else {
		w.note(foreign)
	}
}

func (w *walk) captured(s state, variable *ssa.FreeVar) {
	literal := variable.Parent()
	for _, use := range w.uses(literal) {
		if closure, ok := use.by.(*ssa.MakeClosure); ok && memberKey(closure.Fn) == memberKey(literal) {
			w.back(s, closure.Bindings[slices.Index(literal.FreeVars, variable)], s.path)
		}
	}
}

// function follows what a function value returns, whoever calls it.
func (w *walk) function(s state, fn *ssa.Function) {
	if !s.path.starts(result) || !w.admits(packageOf(fn), s) {
		return
	}
	if body := w.program.Body(fn); body == nil {
		w.lose(s)
	} else {
		w.returns(body, s.path.index, s.path.rest)
	}
}

func (w *walk) returns(fn *ssa.Function, index int, at *path) {
	for _, block := range fn.Blocks {
		if exit, ok := block.Instrs[len(block.Instrs)-1].(*ssa.Return); ok && index < len(exit.Results) && !isPlaceholder(exit, index) {
			w.stored(state{}, exit.Results[index], at, exit)
		}
	}
}
