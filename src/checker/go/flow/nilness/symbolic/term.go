// Package symbolic holds expressions over a function's values and memory, and sets of facts about them.
package symbolic

import (
	"hash/maphash"

	"golang.org/x/tools/go/ssa"
)

type Kind int

const (
	// Number is a constant. Every zero value is 0, true is 1, and other constants that are not integers are hashed.
	Number    Kind = iota
	Value          // an SSA value that is not looked into
	Global         // the address of the package variable Name
	Deref          // *X
	Field          // X.Name
	FieldAddr      // &X.Name
	Result         // result N of X
	Element        // the map lookup or type assertion X[Y]
	Present        // whether X[Y] succeeds
	Len            // len(X)
	Offset         // X + N
	Equal          // X == Y
	Less           // X < Y, for integers
	Apply          // the operation Name on X and Y, which gives the same for the same operands
)

// A Term is an immutable expression. The nil Term is an absent operand.
type Term struct {
	Kind  Kind
	Value ssa.Value
	// Name is anything comparable.
	Name any
	N    int64
	X, Y *Term

	hash uint64
}

var Zero = Constant(0)

func Constant(n int64) *Term { return &Term{Kind: Number, N: n} }

func Opaque(value ssa.Value) *Term { return &Term{Kind: Value, Value: value} }

func Not(t *Term) *Term { return New(Term{Kind: Equal, X: t, Y: Zero}) }

func Load(address *Term) *Term { return New(Term{Kind: Deref, X: address}) }

func truth(holds bool) *Term {
	if holds {
		return Constant(1)
	}
	return Zero
}

// New simplifies a term, so that equal things are mostly spelled alike.
func New(t Term) *Term {
	switch {
	case t.Kind == Deref && t.X.Kind == FieldAddr:
		return New(Term{Kind: Field, Name: t.X.Name, X: Load(t.X.X)})
	case (t.Kind == Field || t.Kind == Len) && t.X.IsZero():
		return Zero
	case t.Kind == Offset && (t.X.Kind == Number || t.X.Kind == Offset):
		return &Term{Kind: t.X.Kind, X: t.X.X, N: t.X.N + t.N}
	case t.Kind == Less && t.X.Kind == Number && t.Y.Kind == Number:
		return truth(t.X.N < t.Y.N)
	case t.Kind == Equal && t.X.Kind == Number && t.Y.Kind == Number:
		return truth(t.X.N == t.Y.N)
	case t.Kind == Equal && t.X.Kind == Number:
		t.X, t.Y = t.Y, t.X
	}
	return &t
}

func (t *Term) IsZero() bool { return t.Kind == Number && t.N == 0 }

// NeverZero reports whether the term's form alone shows that it is not zero.
func (t *Term) NeverZero() bool {
	switch t.Value.(type) {
	case *ssa.Alloc, *ssa.Function, *ssa.MakeClosure, *ssa.MakeMap, *ssa.MakeSlice, *ssa.MakeChan:
		return true
	}
	return t.Kind == Number && t.N != 0 || t.Kind == Global || t.Kind == FieldAddr
}

func (t *Term) Is(other *Term) bool {
	if t == other || t == nil || other == nil {
		return t == other
	}
	return t.Kind == other.Kind && t.hashed() == other.hashed() &&
		t.N == other.N && t.Value == other.Value && t.Name == other.Name && t.X.Is(other.X) && t.Y.Is(other.Y)
}

var seed = maphash.MakeSeed()

// hashed tells most unequal terms apart at once.
func (t *Term) hashed() uint64 {
	if t == nil {
		return 0
	}
	if t.Kind == Number {
		return uint64(t.N)
	}
	if t.hash == 0 {
		own := maphash.Comparable(seed, t.Value) ^ maphash.Comparable(seed, t.Name)*3
		t.hash = (own+t.X.hashed())*31 + t.Y.hashed()*7 + uint64(t.N) + uint64(t.Kind)
	}
	return t.hash
}

// Has reports whether the term or a part of it passes the test.
func (t *Term) Has(test func(*Term) bool) bool {
	return t != nil && (test(t) || t.X.Has(test) || t.Y.Has(test))
}

func (t *Term) Mentions(value ssa.Value) bool {
	return t != nil && (t.Value == value || t.X.Mentions(value) || t.Y.Mentions(value))
}

func (t *Term) Size() int {
	if t == nil {
		return 0
	}
	return 1 + t.X.Size() + t.Y.Size()
}

// A Rewrite gives what stands for a term, or nil to leave it.
type Rewrite func(*Term) *Term

func Replace(old, replacement *Term) Rewrite {
	return func(t *Term) *Term {
		if t.Is(old) {
			return replacement
		}
		return nil
	}
}

// Rewritten applies a rewrite to the outermost parts that it matches. It gives the same pointer if there are none.
func (t *Term) Rewritten(rewrite Rewrite) *Term {
	if t == nil {
		return nil
	}
	if replacement := rewrite(t); replacement != nil {
		return replacement
	}
	x, y := t.X.Rewritten(rewrite), t.Y.Rewritten(rewrite)
	if x == t.X && y == t.Y {
		return t
	}
	return New(Term{Kind: t.Kind, Name: t.Name, N: t.N, X: x, Y: y})
}
