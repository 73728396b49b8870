package query

import (
	"typemend/checker/holders"
	"typemend/checker/wire"
)

func init() {
	register("stored", func(p *Program, params at) holders.Contents {
		if place, ok := p.Locate(params.At); ok && place.Expression() != nil {
			return holders.Stored(p.Program, place)
		}
		return holders.Contents{Open: true}
	})
	register("aliasSet", func(p *Program, params typeAt) holders.AliasSet {
		if place, ok := p.Locate(params.At); ok && place.Expression() != nil {
			return holders.AliasSetOf(p.Program, place, params.Type.Type)
		}
		return holders.AliasSet{Needed: true}
	})
}

type typeAt struct {
	At   wire.Span
	Type wire.TypeRef
}
