package nilness

import (
	"go/types"

	"golang.org/x/tools/go/ssa"

	sym "typemend/checker/flow/nilness/symbolic"
	"typemend/checker/flow/ssautil"
	"typemend/checker/wire"
)

// step gives what must be true before an instruction. It reports false if nothing can lead to the state after it.
func (s *search) step(f *frame, instr ssa.Instruction, st state) (state, bool) {
	switch instr.(type) {
	case *ssa.Phi, *ssa.Next, *ssa.If, *ssa.Jump:
		return st, true
	}
	if pointer := dereferenced(instr); pointer != nil && f.knowsNil(pointer, st) {
		return st, false
	}
	if s.awaitsSubject(instr, st) {
		return st, false
	}
	if call, ok := instr.(*ssa.Call); ok && isAtomicLoad(call) {
		return st.rewritten(sym.Replace(sym.Opaque(call), sym.Load(f.term(call.Call.Args[0]))), Source{})
	}
	st, ok := s.expose(f, instr, st)
	if !ok {
		return st, false
	}
	switch instr := instr.(type) {
	case *ssa.Store:
		return s.store(f, instr, st)
	case *ssa.MapUpdate:
		return s.update(f, instr, st)
	case *ssa.Call:
		return s.call(f, instr, st)
	case *ssa.MakeInterface:
		return s.convert(f, instr, st)
	}
	value, ok := instr.(ssa.Value)
	if !ok || !st.follows(value) && !st.facts.Mention(value) {
		return st, true
	}
	if st, ok = s.define(f, value, st); !ok {
		return st, false
	}
	return s.forget(value, st)
}

// convert passes a conversion to an interface. Any but the one in question is taken as its author meant it,
// with nil for nil, so that one typed nil does not hide the next.
func (s *search) convert(f *frame, conversion *ssa.MakeInterface, st state) (state, bool) {
	boxed, content := sym.Opaque(conversion), sym.Constant(1)
	if !st.boxed || !st.subject.Is(boxed) {
		if st.facts.About(boxed).Zero && s.mayHideNil(conversion) {
			content = f.term(conversion.X)
		}
		return st.rewritten(sym.Replace(boxed, content), Source{})
	}
	facts, ok := st.facts.Rewritten(sym.Replace(boxed, content))
	if !ok || conversion != s.conversion {
		return st, false
	}
	return state{facts: facts}.unboxed(f.term(conversion.X))
}

// define replaces a value with what its instruction reads.
func (s *search) define(f *frame, value ssa.Value, st state) (state, bool) {
	switch value := value.(type) {
	case *ssa.UnOp:
		if ssautil.AsLoad(value) == nil {
			break
		}
		if isSentinel(value) {
			return assumeSentinel(value, st)
		}
		return st.rewritten(sym.Replace(sym.Opaque(value), sym.Load(f.term(value.X))), Source{})
	case *ssa.Lookup:
		return s.lookUp(value, f.term(value.X), f.term(value.Index), Lookup, st)
	case *ssa.TypeAssert:
		if value.CommaOk {
			asserted := &sym.Term{Kind: sym.Apply, Name: wire.Identity(value.AssertedType)}
			return s.lookUp(value, f.term(value.X), asserted, Assertion, st)
		}
	case *ssa.Alloc:
		if _, isStruct := ssautil.Pointee(value.Type()).Underlying().(*types.Struct); !isStruct || value == s.construction {
			declaration := Source{Variable, value.Pos(), value.Comment}
			return st.rewritten(sym.Replace(sym.Load(sym.Opaque(value)), sym.Zero), declaration)
		}
	case *ssa.Slice:
		if n, ok := literalLength(value); ok {
			return st.rewritten(sym.Replace(&sym.Term{Kind: sym.Len, X: sym.Opaque(value)}, sym.Constant(n)), Source{})
		}
	}
	return st, true
}

func isSentinel(load *ssa.UnOp) bool {
	_, isGlobal := load.X.(*ssa.Global)
	return isGlobal && ssautil.IsError(load.Type())
}

// assumeSentinel notes that an error in a package variable is not nil, nor is one that equals it.
func assumeSentinel(load *ssa.UnOp, st state) (state, bool) {
	for _, fact := range st.facts {
		if t := fact.Term; t.Kind == sym.Equal && !fact.Zero && (t.X.Value == load || t.Y.Value == load) {
			if st.facts.About(t.X).Zero || st.facts.About(t.Y).Zero {
				return st, false
			}
		}
	}
	return st.assume(sym.Fact{Term: sym.Opaque(load)})
}

func (s *search) lookUp(read ssa.Value, x, key *sym.Term, kind SourceKind, st state) (state, bool) {
	element := resultTerm(read, 0)
	if _, commaOk := read.Type().(*types.Tuple); commaOk && st.facts.Affirm(resultTerm(read, 1)) && st.facts.About(x).Zero {
		return st, false
	}
	if element.Is(st.subject) {
		if lookup, ok := read.(*ssa.Lookup); ok && s.keyIsKnown(lookup) {
			return st, false
		}
		st.source = Source{Kind: kind, Pos: read.Pos()}
	}
	return st.rewritten(func(t *sym.Term) *sym.Term {
		switch {
		case t.Is(element):
			return &sym.Term{Kind: sym.Element, X: x, Y: key}
		case t.Kind == sym.Result && t.X.Value == read:
			return &sym.Term{Kind: sym.Present, X: x, Y: key}
		}
		return nil
	}, Source{})
}

// forget drops what is said about a value, at the point where it comes into being.
func (s *search) forget(value ssa.Value, st state) (state, bool) {
	ok := true
	if st.follows(value) {
		if st, ok = s.settle(st); !ok {
			return st, false
		}
	}
	st.facts, ok = st.facts.Without(func(t *sym.Term) bool { return t.Value == value })
	return st, ok
}

func (s *search) store(f *frame, store *ssa.Store, st state) (state, bool) {
	place, path := sym.Load(f.term(store.Addr)), sym.Load(f.path(store.Addr))
	stored, subject := f.term(store.Val), st.subject
	st, ok := st.rewritten(func(t *sym.Term) *sym.Term {
		if t.Is(place) || t.Is(path) {
			return stored
		}
		return nil
	}, Source{Kind: Assignment, Pos: store.Pos()})
	// The same field was set through a pointer that may be another name for the subject's.
	mayAlias := subject == st.subject && path.Kind == sym.Field && placeOf(subject) == path.Name && !isOfNewStruct(path)
	return st, ok && !mayAlias
}

func isOfNewStruct(field *sym.Term) bool {
	if field.X.Kind != sym.Deref {
		return false
	}
	_, isNew := field.X.X.Value.(*ssa.Alloc)
	return isNew
}

func (s *search) update(f *frame, update *ssa.MapUpdate, st state) (state, bool) {
	return st.rewritten(func(t *sym.Term) *sym.Term {
		if t.Kind != sym.Element && t.Kind != sym.Present || !f.spells(update.Map, t.X) || !f.spells(update.Key, t.Y) {
			return nil
		}
		if t.Kind == sym.Present {
			return sym.Constant(1)
		}
		return f.term(update.Value)
	}, Source{Kind: Assignment, Pos: update.Pos()})
}

// dereferenced gives the value that would make an instruction panic if it were nil.
func dereferenced(instr ssa.Instruction) ssa.Value {
	switch instr := instr.(type) {
	case *ssa.FieldAddr:
		return instr.X
	case *ssa.IndexAddr:
		return instr.X
	case *ssa.Store:
		return instr.Addr
	case *ssa.MapUpdate:
		return instr.Map
	case *ssa.Call:
		return instr.Call.Value
	}
	if load := ssautil.AsLoad(instr); load != nil {
		return load.X
	}
	return nil
}

func (f *frame) spells(value ssa.Value, t *sym.Term) bool {
	return f.term(value).Is(t) || f.path(value).Is(t)
}

func (f *frame) knowsNil(value ssa.Value, st state) bool {
	term := f.term(value)
	return term.IsZero() || st.facts.About(term).Zero || st.facts.About(f.path(value)).Zero
}
