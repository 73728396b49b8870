package shelf

import (
	"strings"

	"example.com/depot/part"
	"example.com/depot/unit"
)

type Bin struct {
	*part.Fastener
	latch
}

var Top = Bin{Fastener: part.New()}

var Weights = unit.Entry[string, unit.Grams]{}

var Seen = unit.Set[part.Identity]{}

var Shout = strings.ToUpper

func Each(visit part.Visit) bool { return visit(Top) }
