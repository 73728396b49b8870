package model

import (
	"go/types"
	"slices"
)

// An Operation is what a method does to a container. Key and Writes count arguments from the receiver, so 0 is none.
type Operation struct {
	Key, Writes int
	// Reads is set if the first result is an element, and Links if it is another handle on the same container.
	Reads, Links bool
}

// IsContainer reports whether a type, or what it points to, is a library's container of interface values.
func IsContainer(t types.Type) bool {
	return isOneOf(namedOf(t), "container/list.List", "container/list.Element", "container/ring.Ring", "sync.Map", "sync.Pool", "sync/atomic.Value")
}

// IsOpaque reports whether a package moves values in ways that its code does not show.
func IsOpaque(pkgPath string) bool {
	return slices.Contains([]string{"reflect", "runtime", "sync", "sync/atomic", "unsafe"}, pkgPath)
}

// Uncopyable gives the part of a type that goes wrong in a copy, or nil: a lock, or a library's type that
// points into itself or shares a buffer with its copies.
func Uncopyable(t types.Type) types.Type {
	return findPart(t, func(part types.Type) bool {
		named, _ := types.Unalias(part).(*types.Named)
		return isLock(part) || isOneOf(named,
			"strings.Builder", "bytes.Buffer", "container/list.List", "container/ring.Ring", "bufio.Reader", "bufio.Writer",
			"bufio.Scanner", "math/big.Int", "math/big.Float", "math/big.Rat", "os.File", "time.Timer", "time.Ticker")
	})
}

// Lock gives the part of a type that goroutines synchronise on, or nil.
func Lock(t types.Type) types.Type { return findPart(t, isLock) }

// isLock goes by the sign that go vet goes by: Lock and Unlock on the pointer only.
func isLock(t types.Type) bool {
	if named, ok := types.Unalias(t).(*types.Named); ok && named.Obj().Pkg() != nil {
		if path := named.Obj().Pkg().Path(); path == "sync" || path == "sync/atomic" {
			return true
		}
	}
	has := func(t types.Type, name string) bool { return types.NewMethodSet(t).Lookup(nil, name) != nil }
	return has(types.NewPointer(t), "Lock") && has(types.NewPointer(t), "Unlock") && !has(t, "Lock")
}

// findPart prefers a field to the struct that only has its methods by embedding it.
func findPart(t types.Type, wanted func(types.Type) bool) types.Type {
	switch underlying := t.Underlying().(type) {
	case *types.Array:
		return findPart(underlying.Elem(), wanted)
	case *types.Struct:
		isWanted := wanted(t)
		for field := range underlying.Fields() {
			if isWanted && !(field.Embedded() && field.Exported()) {
				continue
			}
			if part := findPart(field.Type(), wanted); part != nil {
				return part
			}
		}
		if isWanted {
			return t
		}
	}
	return nil
}

func isOneOf(named *types.Named, names ...string) bool {
	return named != nil && named.Obj().Pkg() != nil && slices.Contains(names, named.Obj().Pkg().Path()+"."+named.Obj().Name())
}
