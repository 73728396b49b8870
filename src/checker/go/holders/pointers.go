package holders

import (
	"go/types"
	"slices"

	"typemend/checker/load"
	"typemend/checker/wire"
)

// A Web is the places that pointers to one interface are passed between. They can only lose the pointer together.
type Web struct {
	// Declarations are the names, unnamed results, literals and calls of make whose type has the pointer.
	Declarations []wire.Span `json:"declarations"`
	// Addresses are each &x of an interface value, and Dereferences each *p.
	Addresses    []wire.Span `json:"addresses"`
	Dereferences []wire.Span `json:"dereferences"`
	// Needed is true if something may be stored through the pointer, or code outside the repository declares it.
	Needed bool `json:"needed"`
}

// WebAround starts from the expression at a place, and from where that is passed.
func WebAround(p *load.Program, place load.Place, pointer types.Type) Web {
	w := weaver{program: p, pointer: wire.Identity(pointer), seen: map[Holder]bool{}}
	x := indexOf(p, place.Unit.Check())
	t, isPassed := x.byValue[p.SpanOf(place.Expression())]
	if isPassed && w.has(t.Place) {
		w.follow(t.To)
	} else {
		w.follow(x.holder(place.Expression(), 0))
	}
	return w.Web
}

type weaver struct {
	Web
	program *load.Program
	pointer string
	seen    map[Holder]bool
}

func (w *weaver) has(t types.Type) bool {
	return slices.ContainsFunc(layers(t), func(layer types.Type) bool { return wire.Identity(layer) == w.pointer })
}

func (w *weaver) follow(holder Holder) {
	if w.seen[holder] {
		return
	}
	w.seen[holder] = true
	indexes := indexesFor(w.program, holder)
	w.Needed = w.Needed || len(indexes) == 0 || holder.unboxed
	if w.Needed {
		return
	}
	w.Declarations = append(w.Declarations, holder.At)
	for _, x := range indexes {
		for _, t := range x.into[holder] {
			if t.Address && wire.Identity(t.Type) == w.pointer {
				w.Addresses = append(w.Addresses, t.At)
			} else if w.has(t.Type) {
				w.follow(t.From)
			}
		}
		for _, t := range x.outOf[holder] {
			w.leave(t)
		}
		for _, use := range x.dereferences[holder] {
			w.Dereferences = append(w.Dereferences, use.at)
			w.Needed = w.Needed || use.written
		}
	}
}

func (w *weaver) leave(t Transfer) {
	if !w.has(t.Type) {
		return
	}
	if w.has(t.Place) {
		w.follow(t.To)
	} else if isInterface(t.Place) && t.Place.Underlying().(*types.Interface).Empty() {
		// A decoder or errors.As stores through what it is given. A printer does not.
		w.Needed = w.Needed || !slices.Contains(readers, t.To.pkg)
	}
}
