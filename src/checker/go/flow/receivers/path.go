package receivers

import (
	"go/types"
	"strings"
)

// A path names a part of a variable, such as ".size.w" or ".cells[]". The empty path is the whole variable.
// It never crosses a pointer, slice or map: what lies behind one is shared with every copy.
type path string

const (
	whole   path = ""
	element path = "[]"
)

func (p path) field(structPointer types.Type, index int) path {
	return p + "." + path(fieldOf(structPointer, index).Name())
}

func (p path) contains(part path) bool {
	rest, ok := strings.CutPrefix(string(part), string(p))
	return ok && (rest == "" || rest[0] == '.' || rest[0] == '[')
}

func (p path) overlaps(other path) bool {
	return p.contains(other) || other.contains(p)
}
