package typeflow

import (
	"go/token"
	"slices"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow/ssautil"
)

// forward follows a value through its uses, to whatever writes at its path.
func (w *walk) forward(s state) {
	for _, use := range w.uses(s.value) {
		s.value = use.value
		w.use(s, use.by)
	}
}

func (w *walk) use(s state, instr ssa.Instruction) {
	switch instr := instr.(type) {
	case *ssa.Store:
		if instr.Addr == s.value && s.path.starts(pointee) {
			w.write(s, nil, instr.Val, s.path, instr)
		} else if instr.Val == s.value {
			w.keptIn(s, instr.Addr, step{kind: pointee})
		}
	case *ssa.MapUpdate:
		w.put(s, instr.Map, instr.Key, instr.Value, instr)
	case *ssa.Send:
		w.put(s, instr.Chan, nil, instr.X, instr)
	case *ssa.Select:
		w.selected(s, instr)
	case *ssa.MakeClosure:
		if at := slices.Index(instr.Bindings, s.value); at >= 0 {
			w.on(s, instr.Fn.(*ssa.Function).FreeVars[at], s.path)
		} else {
			w.on(s, instr, s.path)
		}
	case *ssa.Return:
		w.returned(s, instr)
	case ssa.CallInstruction:
		w.passed(s, instr)
	case *ssa.Convert:
		w.lose(s) // To an unsafe.Pointer.
	case ssa.Value:
		w.derived(s, instr)
	}
}

// derived follows the state's value into one that is a copy or a part of it.
func (w *walk) derived(s state, value ssa.Value) {
	at := s.path
	switch value := value.(type) {
	case *ssa.MakeInterface, *ssa.ChangeInterface, *ssa.ChangeType, *ssa.Phi:
		w.on(s, value, at)
	case *ssa.TypeAssert:
		if at.fits(value.AssertedType) {
			w.onResult(s, value, 0, at)
		}
	case *ssa.UnOp:
		if value.Op == token.MUL && at.starts(pointee) || value.Op == token.ARROW && at.starts(element) {
			w.onResult(s, value, 0, at.rest)
		}
	case *ssa.Field:
		if at.starts(field) && at.index == value.Field {
			w.on(s, value, at.rest)
		}
	case *ssa.FieldAddr:
		if at.starts(pointee) {
			w.fieldAddressed(s, value, at.rest)
		}
	case *ssa.Range:
		for _, next := range *value.Referrers() {
			if next, ok := next.(*ssa.Next); ok && at.starts(element) {
				w.onResult(s, next, 2, at.rest)
			}
		}
	default:
		w.indexed(s, value)
	}
}

func (w *walk) fieldAddressed(s state, address *ssa.FieldAddr, at *path) {
	selected, ok := selection(address)
	switch {
	case !ok:
		w.lose(s)
	case at.starts(field) && at.index == address.Field, at.starts(element) && asLibraryStep(selected).kind == element:
		w.on(s, address, w.behindPointer(at.rest))
	case at.starts(element) && isPoolMaker(selected):
		w.on(s, address, w.behindPointer(w.push(step{kind: result}, at.rest)))
	}
}

func (w *walk) indexed(s state, value ssa.Value) {
	at := s.path
	if at.starts(pointee) {
		at = at.rest // Of a pointer to an array.
	}
	if !at.starts(element) {
		return
	}
	reads := func(container, index ssa.Value) bool {
		_, agrees := w.agree(keyOf(index), at.key)
		return container == s.value && agrees
	}
	switch value := value.(type) {
	case *ssa.IndexAddr:
		if reads(value.X, value.Index) {
			w.on(s, value, w.behindPointer(at.rest))
		}
	case *ssa.Index:
		if reads(value.X, value.Index) {
			w.on(s, value, at.rest)
		}
	case *ssa.Lookup:
		if at.rest.isShared() && reads(value.X, value.Index) {
			w.onResult(s, value, 0, at.rest)
		}
	case *ssa.Slice:
		if value.Low != nil {
			at = w.anyElement(at)
		}
		w.on(s, value, at)
	}
}

// anyElement drops the index from a path, for a slice whose elements have moved.
func (t *tracer) anyElement(at *path) *path {
	return t.push(step{kind: element, of: at.of}, at.rest)
}

// onResult goes on in one result of an instruction, whether it has several or one.
func (w *walk) onResult(s state, value ssa.Value, index int, at *path) {
	if part := ssautil.ResultOf(value, index); part != nil {
		w.on(s, part, at)
	}
}

func (w *walk) put(s state, container, key, value ssa.Value, by ssa.Instruction) {
	if container == s.value && s.path.starts(element) {
		w.write(s, key, value, s.path, by)
	} else if value == s.value {
		w.keptIn(s, container, step{kind: element, key: keyOf(key)})
	}
}

func (w *walk) selected(s state, choice *ssa.Select) {
	for _, option := range choice.States {
		if option.Send != nil {
			w.put(s, option.Chan, nil, option.Send, choice)
		}
	}
	for at, option := range receives(choice) {
		if option.Chan == s.value && s.path.starts(element) {
			w.onResult(s, choice, at+2, s.path.rest)
		}
	}
}

// write follows a value that is written, under a key if there is one, at the first step of a path.
func (w *walk) write(s state, key, value ssa.Value, at *path, by ssa.Instruction) {
	if s.floor > 0 && at.rest.len() >= s.floor {
		return
	}
	if at.keys && key != nil {
		value = key
	}
	if only, agrees := w.agree(keyOf(key), at.key); agrees {
		w.stored(state{via: s.via, only: only}, value, at.rest, by)
	}
}

// keptIn follows a value that is put into a holder, to where it is taken out again.
func (w *walk) keptIn(s state, holder ssa.Value, inside ...step) {
	if s.floor == 0 {
		s.floor = s.path.len()
	}
	at := s.path
	for _, outer := range slices.Backward(inside) {
		at = w.push(outer, at)
	}
	for whole, wholeAt := w.whole(holder, at); whole != nil; whole, wholeAt = w.whole(holder, at) {
		holder, at = whole, wholeAt
	}
	if variable := ssautil.Variable(holder); variable != nil {
		holder = variable
	}
	s.path = at
	if ssautil.Is[*ssa.Alloc](holder) {
		w.on(s, holder, at)
		return
	}
	w.gaps |= shared
	// Of a struct that was not made here, other users are found by the holder's field alone.
	var holding *path
	for suffix := range at.suffixes() {
		if suffix.kind == field && suffix.len() > s.floor {
			holding = suffix
		}
	}
	if holding != nil && holding.len() <= maxPathLength {
		w.add(state{path: holding, floor: s.floor})
	} else {
		w.on(s, holder, at)
	}
}
