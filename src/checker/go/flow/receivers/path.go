package receivers

import (
	"strings"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow/ssautil"
)

// A path names a part of a variable, such as ".size.w" or ".cells[]". The empty path is the whole variable.
// It never crosses a pointer, slice or map: what lies behind one is shared with every copy.
type path string

const (
	whole   path = ""
	element path = "[]"
)

func (p path) field(address *ssa.FieldAddr) path {
	return p + "." + path(ssautil.FieldOf(address).Name())
}

func (p path) contains(part path) bool {
	rest, ok := strings.CutPrefix(string(part), string(p))
	return ok && (rest == "" || rest[0] == '.' || rest[0] == '[')
}

func (p path) overlaps(other path) bool {
	return p.contains(other) || other.contains(p)
}

// baseOf is the address of the variable that has the field or element at an address.
func baseOf(address ssa.Value) ssa.Value {
	switch address := address.(type) {
	case *ssa.FieldAddr:
		return baseOf(address.X)
	case *ssa.IndexAddr:
		return baseOf(address.X)
	}
	return address
}
