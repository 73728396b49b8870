package holders

import (
	"go/types"
	"slices"

	"typemend/checker/load"
	"typemend/checker/wire"
)

// An AliasSet is the places that pointers to one interface are passed between. They can only lose the pointer together.
type AliasSet struct {
	// Declarations are the names, unnamed results, literals and calls of make whose type has the pointer.
	Declarations []wire.Span `json:"declarations"`
	// Addresses are each &x of an interface value, and Dereferences each *p.
	Addresses    []wire.Span `json:"addresses"`
	Dereferences []wire.Span `json:"dereferences"`
	// Needed is true if something may be stored through the pointer, or code outside the repository declares it.
	Needed bool `json:"needed"`
}

// AliasSetOf starts from the expression at a place, and from where that is passed.
func AliasSetOf(p *load.Program, place load.Place, pointer types.Type) AliasSet {
	c := aliasCollector{program: p, pointer: wire.Identity(pointer), seen: map[Holder]bool{}}
	x := indexOf(p, place.Decl)
	t, isPassed := x.byValue[p.SpanOf(place.Expression())]
	if isPassed && c.has(t.Place) {
		c.follow(t.To)
	} else {
		c.follow(x.holder(place.Expression(), 0))
	}
	return c.AliasSet
}

type aliasCollector struct {
	AliasSet
	program *load.Program
	pointer string
	seen    map[Holder]bool
}

func (c *aliasCollector) has(t types.Type) bool {
	return slices.ContainsFunc(layers(t), func(layer types.Type) bool { return wire.Identity(layer) == c.pointer })
}

func (c *aliasCollector) follow(holder Holder) {
	if c.seen[holder] {
		return
	}
	c.seen[holder] = true
	indexes := indexesFor(c.program, holder)
	c.Needed = c.Needed || len(indexes) == 0 || holder.unboxed
	if c.Needed {
		return
	}
	c.Declarations = append(c.Declarations, holder.At)
	for _, x := range indexes {
		for _, t := range x.into[holder] {
			if t.Address && wire.Identity(t.Type) == c.pointer {
				c.Addresses = append(c.Addresses, t.At)
			} else if c.has(t.Type) {
				c.follow(t.From)
			}
		}
		for _, t := range x.outOf[holder] {
			c.leave(t)
		}
		for _, use := range x.dereferences[holder] {
			c.Dereferences = append(c.Dereferences, use.at)
			c.Needed = c.Needed || use.written
		}
	}
}

func (c *aliasCollector) leave(t Transfer) {
	if !c.has(t.Type) {
		return
	}
	if c.has(t.Place) {
		c.follow(t.To)
	} else if isInterface(t.Place) && t.Place.Underlying().(*types.Interface).Empty() {
		// A decoder or errors.As stores through what it is given. A printer does not.
		c.Needed = c.Needed || t.To.kind != onlyRead
	}
}
