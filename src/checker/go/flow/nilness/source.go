package nilness

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow"
	"typemend/checker/flow/guard"
	sym "typemend/checker/flow/nilness/symbolic"
)

// settle decides, when the subject cannot be followed any further, whether the code shows that it may be nil.
func (s *search) settle(st state) (state, bool) {
	if st.boxed {
		return st, false
	}
	subject := st.subject
	st.subject = nil
	if test := st.facts.About(subject).Test; test != nil {
		st.source = Source{Kind: Tested, Pos: positionOf(test)}
		return st, true
	}
	switch name := placeName(subject).(type) {
	case flow.Key:
		st.source = Source{Field, s.fields[name].Pos(), name.Name}
		return st, !s.isGuardedBySibling(subject, st.facts) && s.fieldMayBeUnset(name)
	case string:
		st.source = Source{Global, s.globals[name].Pos(), s.globals[name].Name()}
		return st, s.globalMayBeUnset(s.globals[name])
	}
	return st, subject.Kind == sym.Element
}

// isGuardedBySibling reports whether the way tests another field of the struct that goes together with the subject.
func (s *search) isGuardedBySibling(subject *sym.Term, facts sym.Facts) bool {
	return facts.Have(func(t *sym.Term) bool {
		if t.Kind != sym.Field || t.Name == subject.Name || !t.X.Is(subject.X) {
			return false
		}
		return s.strict || s.areSetTogether(t.Name.(flow.Key), subject.Name.(flow.Key))
	})
}

// areSetTogether reports whether some function sets a field, and each that sets it sets a flag too, or the reverse.
func (a *Analysis) areSetTogether(flag, field flow.Key) bool {
	setters := func(key flow.Key) (fns []*ssa.Function) {
		for _, store := range a.storesTo(key) {
			if constant, ok := store.Val.(*ssa.Const); !ok || !constantTerm(constant).IsZero() {
				fns = append(fns, store.Parent())
			}
		}
		return fns
	}
	covers := func(all, some []*ssa.Function) bool {
		return len(some) > 0 && !slices.ContainsFunc(some, func(fn *ssa.Function) bool { return !slices.Contains(all, fn) })
	}
	ofFlag, ofField := setters(flag), setters(field)
	return covers(ofField, ofFlag) || covers(ofFlag, ofField)
}

func (s *search) fieldMayBeUnset(key flow.Key) bool {
	if s.construction != nil {
		return false
	}
	if !s.program.InRepository(key.Package) {
		return !s.strict && token.IsExported(key.Name)
	}
	if !s.strict && len(s.constructions(key)) == 0 {
		return true
	}
	return s.unset.get(key, func() bool {
		return slices.ContainsFunc(s.constructions(key), func(made *ssa.Alloc) bool { return s.leavesUnset(made, key) })
	}) || !s.strict && s.isTreatedAsOptional(key, s.program.FieldLoads(key))
}

// isTreatedAsOptional reports whether the code compares a field or package variable with nil, or stores nil in it.
func (a *Analysis) isTreatedAsOptional(place any, reads []ssa.Value) bool {
	return slices.ContainsFunc(a.storesTo(place), func(store *ssa.Store) bool { return guard.IsNil(store.Val) }) ||
		slices.ContainsFunc(reads, func(read ssa.Value) bool { return !a.isTestCode(read.Parent()) && isOptionallyUsed(read) })
}

// isOptionallyUsed reports whether a value is tested for nil, other than to give up at once.
func isOptionallyUsed(value ssa.Value) bool {
	return slices.ContainsFunc(realUses(value), func(use ssa.Instruction) bool {
		return guard.ComparedWithNil(use) != nil && !slices.ContainsFunc(use.Block().Succs, func(next *ssa.BasicBlock) bool {
			_, panics := next.Instrs[len(next.Instrs)-1].(*ssa.Panic)
			return panics || guard.EndsProgram(next)
		})
	})
}

// leavesUnset reports whether a struct can leave the function that makes it with a field still nil.
func (a *Analysis) leavesUnset(made *ssa.Alloc, key flow.Key) bool {
	s := &search{Analysis: a, construction: made, strict: true}
	f := a.newFrame(made.Parent())
	field := sym.New(sym.Term{Kind: sym.Field, X: sym.Load(sym.Opaque(made)), Name: key})
	return slices.ContainsFunc(instructions[*ssa.Return](f.fn), func(ret *ssa.Return) bool {
		return made.Block().Dominates(ret.Block()) && !isFailure(ret) && s.nilAt(f, ret, field)
	})
}

// isFailure reports whether a return gives an error, or nothing but nil.
func isFailure(ret *ssa.Return) bool {
	if len(ret.Results) == 0 {
		return false
	}
	last := ret.Results[len(ret.Results)-1]
	return guard.IsNil(ret.Results[0]) && !isError(ret.Results[0].Type()) || isError(last.Type()) && isGuarded(last, ret.Block())
}

func (s *search) globalMayBeUnset(global *ssa.Global) bool {
	if !s.program.InRepository(global.Pkg.Pkg.Path()) || s.construction != nil {
		return false
	}
	stores := s.storesTo(global.String())
	for _, use := range s.program.GlobalUses(global) {
		if store, ok := use.(*ssa.Store); ok && store.Addr.String() == global.String() {
			if name := outermost(store.Parent()).Name(); name == "init" || len(name) > 5 && name[:5] == "init#" {
				return false
			}
		} else if asLoad(use) == nil {
			return false
		}
	}
	return !s.strict || len(stores) == 0 || s.isTreatedAsOptional(global.String(), s.globalLoads(global)) ||
		slices.ContainsFunc(stores, func(store *ssa.Store) bool { return store.Parent() == s.conversion.Parent() })
}

// storesTo gives the stores outside tests to a field or package variable, named as by placeName.
func (a *Analysis) storesTo(place any) []*ssa.Store {
	var stores []*ssa.Store
	if key, ok := place.(flow.Key); ok && a.program.InRepository(key.Package) {
		stores = a.program.FieldStores(key)
	} else if name, ok := place.(string); ok && a.program.InRepository(a.globals[name].Pkg.Pkg.Path()) {
		for _, use := range a.program.GlobalUses(a.globals[name]) {
			if store, ok := use.(*ssa.Store); ok && store.Addr.String() == name {
				stores = append(stores, store)
			}
		}
	}
	return stores
}

// keyIsKnown reports whether a lookup's key evidently is in the map: it comes from the map, or the map's literal has it.
func (a *Analysis) keyIsKnown(lookup *ssa.Lookup) bool {
	f := a.newFrame(lookup.Parent())
	table, key := f.path(lookup.X), f.path(lookup.Index)
	if key.Kind == sym.Number {
		return slices.Contains(a.literalKeys(lookup.X), key.N)
	}
	if enum, ok := types.Unalias(lookup.Index.Type()).(*types.Named); ok && basicInfo(enum) != 0 {
		members, keys := a.constantsOf(enum), a.literalKeys(lookup.X)
		if len(members) > 1 && !slices.ContainsFunc(members, func(n int64) bool { return !slices.Contains(keys, n) }) {
			return true
		}
	}
	isListed := key.Has(func(t *sym.Term) bool {
		return t.Name == "&[]" || t.Kind == sym.Result || t.Kind == sym.Value && isYielded(t.Value)
	})
	return isListed && (slices.ContainsFunc(instructions[*ssa.Range](f.fn), func(loop *ssa.Range) bool { return f.path(loop.X).Is(table) }) ||
		slices.ContainsFunc(instructions[*ssa.MapUpdate](f.fn), func(update *ssa.MapUpdate) bool { return f.path(update.Map).Is(table) }) ||
		slices.ContainsFunc(instructions[*ssa.Call](f.fn), func(call *ssa.Call) bool {
			return len(call.Call.Args) > 0 && builtinName(call.Common()) == "" && f.path(call.Call.Args[0]).Is(table)
		}))
}

func isYielded(value ssa.Value) bool {
	param, ok := value.(*ssa.Parameter)
	return ok && isLoopBody(param.Parent())
}

// literalKeys gives the constant keys that are put in a package variable's map, or a local one's.
func (a *Analysis) literalKeys(table ssa.Value) (keys []int64) {
	tables := []ssa.Value{table}
	if load := asLoad(table); load != nil {
		if global, ok := load.X.(*ssa.Global); ok && a.program.InRepository(global.Pkg.Pkg.Path()) {
			tables = a.globalLoads(global)
			for _, store := range a.storesTo(global.String()) {
				tables = append(tables, store.Val)
			}
		}
	}
	for _, table := range tables {
		for _, use := range realUses(table) {
			if update, ok := use.(*ssa.MapUpdate); ok {
				if key, ok := update.Key.(*ssa.Const); ok {
					keys = append(keys, constantTerm(key).N)
				}
			}
		}
	}
	return keys
}
