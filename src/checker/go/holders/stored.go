package holders

import (
	"cmp"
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
	// Decoder is a call of the JSON decoder that fills it, or the json tag of a field that nothing else fills.
	Decoder *wire.Span `json:"decoder"`
}

type Store struct {
	Type wire.TypeRef `json:"type"`
	At   wire.Span    `json:"at"`
}

// Stored follows the expression at a place back to the values that are stored in it.
func Stored(p *load.Program, place load.Place) Contents {
	s := search{program: p, seen: map[slot]bool{}}
	r := reader{p, place.Decl}
	s.follow(slot{r.holder(place.Expression(), 0), r.keyRead(place.Expression())})
	return s.Contents
}

// A slot is a holder, or one constant key of it.
type slot struct {
	Holder
	key string
}

// keysSlot has the keys of a sync.Map. No constant is written like this.
const keysSlot = "<keys>"

type search struct {
	Contents
	program *load.Program
	seen    map[slot]bool
}

func (s *search) follow(from slot) {
	if s.seen[from] {
		return
	}
	s.seen[from] = true
	if from.unboxed {
		// What a decoded value contains is decoded too. Nothing else is known about it.
		from.unboxed = false
		s.giveUp(from.Holder)
		return
	}
	indexes := indexesFor(s.program, from.Holder)
	isFilled := false
	for _, x := range indexes {
		for _, t := range x.into[from.Holder] {
			isFilled = true
			s.receive(t, from.key)
		}
		for _, t := range x.outOf[from.Holder] {
			s.share(t, from.key)
		}
	}
	for _, x := range indexes {
		if tag, ok := x.tagged[from.Holder]; ok && !isFilled {
			s.Decoder = &tag
		}
	}
	s.Open = s.Open || len(indexes) == 0 || (!isFilled && (from.kind == parameter || from.kind == result))
	s.Passed = s.Passed || from.kind == parameter
}

// giveUp leaves the contents open, but still asks whether a decoder fills a holder.
func (s *search) giveUp(holder Holder) {
	other := search{program: s.program, seen: s.seen}
	other.follow(slot{Holder: holder})
	s.Open, s.Decoder = true, cmp.Or(s.Decoder, other.Decoder)
}

func (s *search) receive(t Transfer, key string) {
	switch {
	case t.Decoded:
		s.Decoder = &t.At
	case !isInterface(t.Place):
		if t.Type != types.Typ[types.UntypedNil] {
			s.follow(slot{t.From, key})
		}
	case t.ToKey != key && ((key != "" && t.ToKey != "") || key == keysSlot || t.ToKey == keysSlot):
	case load.IsValid(t.Type) && !isInterface(t.Type):
		stored := types.Default(t.Type)
		if !slices.ContainsFunc(s.Stores, func(other Store) bool { return wire.Identity(other.Type.Type) == wire.Identity(stored) }) {
			s.Stores = append(s.Stores, Store{wire.Type(stored), t.At})
		}
	default:
		s.follow(slot{t.From, t.FromKey})
	}
}

// share follows a container or an address to where it is handed, since values can be stored through that too.
func (s *search) share(t Transfer, key string) {
	switch {
	case isInterface(t.Type) || !holdsInterfaces(t.Type) || t.To.kind == onlyRead:
	case !isInterface(t.Place):
		s.follow(slot{t.To, key})
	case t.Address:
		s.giveUp(t.To)
	}
}
