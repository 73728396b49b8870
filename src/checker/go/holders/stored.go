package holders

import (
	"go/types"
	"slices"

	"typemend/checker/load"
	"typemend/checker/wire"
)

// Contents is what an interface value can be seen to hold.
type Contents struct {
	// Stores has the first store of each type. An untyped nil counts as one.
	Stores []Store `json:"stores"`
	// Open is true if values also come from code that cannot be seen.
	Open bool `json:"open"`
	// Passed is true if values come through a parameter, where another caller could pass others.
	Passed bool `json:"passed"`
	// Decoder is a call of the JSON decoder that fills it.
	Decoder *wire.Span `json:"decoder"`
}

type Store struct {
	Type wire.TypeRef `json:"type"`
	At   wire.Span    `json:"at"`
}

// Stored follows the expression at a place back to the values that are stored in it.
func Stored(p *load.Program, place load.Place) Contents {
	s := search{program: p, seen: map[Holder]bool{}}
	s.follow(reader{p, place.Package}.holder(place.Expression(), 0))
	return s.Contents
}

type search struct {
	Contents
	program *load.Program
	seen    map[Holder]bool
}

func (s *search) follow(holder Holder) {
	if s.seen[holder] {
		return
	}
	s.seen[holder] = true
	if holder.unboxed {
		// What a decoded value contains is decoded too. Nothing else is known about it.
		outer := search{program: s.program, seen: s.seen}
		holder.unboxed = false
		outer.follow(holder)
		s.Open = true
		if outer.Decoder != nil {
			s.Decoder = outer.Decoder
		}
		return
	}
	indexes := indexesFor(s.program, holder)
	isFilled := holder.kind == local || holder.kind == shared
	for _, x := range indexes {
		for _, t := range x.into[holder] {
			isFilled = true
			s.receive(t)
		}
		for _, t := range x.outOf[holder] {
			s.share(t)
		}
	}
	s.Open = s.Open || len(indexes) == 0 || !isFilled
	s.Passed = s.Passed || holder.kind == parameter
}

func (s *search) receive(t Transfer) {
	switch {
	case t.Decoded:
		s.Decoder = &t.At
	case t.Type == types.Typ[types.UntypedNil] && !isInterface(t.Place):
	case load.IsValid(t.Type) && isInterface(t.Place) && !isInterface(t.Type):
		stored := types.Default(t.Type)
		if !slices.ContainsFunc(s.Stores, func(other Store) bool { return wire.Identity(other.Type.Type) == wire.Identity(stored) }) {
			s.Stores = append(s.Stores, Store{wire.Type(stored), t.At})
		}
	default:
		s.follow(t.From)
	}
}

// share follows a container or an address to where it is handed, since values can be stored through that too.
func (s *search) share(t Transfer) {
	if isInterface(t.Type) || !holdsInterfaces(t.Type) {
		return
	}
	if isInterface(t.Place) {
		s.Open = s.Open || (t.Address && isInterface(layers(t.Type)[1]))
	} else if len(indexesFor(s.program, t.To)) > 0 {
		s.follow(t.To)
	}
}
