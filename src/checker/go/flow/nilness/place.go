package nilness

import (
	"go/types"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow"
	sym "typemend/checker/flow/nilness/symbolic"
	"typemend/checker/flow/ssautil"
)

// A place is a *field or an *ssa.Global. One pointer stands for it in every package, so that terms compare quickly.
type place any

type field struct {
	flow.Key
	object *types.Var
	// mention is an identifier in any function that makes the struct: its name, or if it has none the field's.
	mention string
}

type selection struct {
	owner types.Type
	index int
}

func (a *Analysis) field(owner types.Type, index int) *field {
	return a.selections.Get(selection{ssautil.Pointee(owner), index}, func() *field {
		key := flow.FieldKey(owner, index)
		return a.fields.Get(key, func() *field {
			if named, ok := types.Unalias(ssautil.Pointee(owner)).(*types.Named); ok {
				return &field{key, flow.Field(owner, index), named.Obj().Name()}
			}
			return &field{key, flow.Field(owner, index), key.Name}
		})
	})
}

func (a *Analysis) global(global *ssa.Global) *ssa.Global {
	return a.globals.Get(global.String(), func() *ssa.Global { return global })
}

// placeOf gives the field or package variable that a term reads, or nil.
func placeOf(t *sym.Term) place {
	switch {
	case t == nil:
		return nil
	case t.Kind == sym.Field:
		return t.Name
	case t.Kind == sym.Deref && t.X.Kind == sym.Global:
		return t.X.Name
	}
	return nil
}

// placeAt gives the field or package variable at an address, or nil.
func (a *Analysis) placeAt(address ssa.Value) place {
	switch address := address.(type) {
	case *ssa.FieldAddr:
		return a.field(address.X.Type(), address.Field)
	case *ssa.Global:
		return a.global(address)
	}
	return nil
}

func (a *Analysis) isOwn(p place) bool {
	if field, ok := p.(*field); ok {
		return a.program.InRepository(field.Package)
	}
	return a.program.InRepository(p.(*ssa.Global).Pkg.Pkg.Path())
}

// storesTo gives the stores to one of the repository's places.
func (a *Analysis) storesTo(p place) []*ssa.Store {
	return a.stores.Get(p, func() (stores []*ssa.Store) {
		if !a.isOwn(p) {
			return nil
		}
		if field, ok := p.(*field); ok {
			return a.program.FieldStores(field.Key)
		}
		for _, use := range a.program.GlobalUses(p.(*ssa.Global)) {
			if store, ok := use.(*ssa.Store); ok && a.placeAt(store.Addr) == p {
				stores = append(stores, store)
			}
		}
		return stores
	})
}

func (a *Analysis) readsOf(p place) []ssa.Value {
	if field, ok := p.(*field); ok {
		return a.program.FieldLoads(field.Key)
	}
	return loadsAmong(a.program.GlobalUses(p.(*ssa.Global)))
}
