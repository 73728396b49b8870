package nilness

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	sym "typemend/checker/flow/nilness/symbolic"
	"typemend/checker/flow/ssautil"
)

// keyIsKnown reports whether a lookup's key evidently is in the map: it comes from the map, or the map's literal has it.
func (a *Analysis) keyIsKnown(lookup *ssa.Lookup) bool {
	f := a.newFrame(lookup.Parent())
	table, key := f.path(lookup.X), f.path(lookup.Index)
	if key.Kind == sym.Number {
		return slices.Contains(a.literalKeys(lookup.X), key.N)
	}
	if enum, ok := types.Unalias(lookup.Index.Type()).(*types.Named); ok && ssautil.BasicInfo(enum) != 0 {
		members, keys := a.constantsOf(enum), a.literalKeys(lookup.X)
		if len(members) > 1 && !slices.ContainsFunc(members, func(n int64) bool { return !slices.Contains(keys, n) }) {
			return true
		}
	}
	isFromLoop := key.Has(func(t *sym.Term) bool { return t.Name == indexing || t.Kind == sym.Result || isYielded(t.Value) })
	return isFromLoop && slices.ContainsFunc(ssautil.Instructions[ssa.Instruction](f.fn), func(instr ssa.Instruction) bool {
		listed := keysTakenFrom(instr)
		return listed != nil && f.path(listed).Is(table)
	})
}

// keysTakenFrom gives the map whose keys an instruction may learn: by a loop, by adding one, or as maps.Keys does.
func keysTakenFrom(instr ssa.Instruction) ssa.Value {
	switch instr := instr.(type) {
	case *ssa.Range:
		return instr.X
	case *ssa.MapUpdate:
		return instr.Map
	case *ssa.Call:
		if len(instr.Call.Args) > 0 && ssautil.BuiltinName(instr.Common()) == "" {
			return instr.Call.Args[0]
		}
	}
	return nil
}

func isYielded(value ssa.Value) bool {
	param, ok := value.(*ssa.Parameter)
	return ok && isLoopBody(param.Parent())
}

// literalKeys gives the constant keys that are put in a package variable's map, or a local one's.
func (a *Analysis) literalKeys(table ssa.Value) (keys []int64) {
	tables := []ssa.Value{table}
	if load := ssautil.AsLoad(table); load != nil {
		if global, ok := load.X.(*ssa.Global); ok && a.program.InRepository(global.Pkg.Pkg.Path()) {
			tables = a.readsOf(a.global(global))
			for _, store := range a.storesTo(a.global(global)) {
				tables = append(tables, store.Val)
			}
		}
	}
	for _, table := range tables {
		for _, use := range ssautil.Referrers(table) {
			if update, ok := use.(*ssa.MapUpdate); ok {
				if key, ok := update.Key.(*ssa.Const); ok {
					keys = append(keys, constantTerm(key).N)
				}
			}
		}
	}
	return keys
}
