// Package model says what library functions do, where their bodies are not loaded or do not show it.
package model

import (
	"go/types"
	"strings"
	"sync"
)

// A Function is what is known about a function or method. The zero value knows nothing.
type Function struct {
	// NeverReturns is set if it ends the program, the goroutine or the test.
	NeverReturns bool `json:"neverReturns"`
	// Pure is set if it only computes its results from its arguments.
	Pure bool `json:"pure"`
	// Observes is set if it has no effect, but reads state that others may change: os.Getenv.
	Observes bool `json:"observes"`
	// NeverNil and NeverEmpty are about the first result.
	NeverNil   bool `json:"neverNil"`
	NeverEmpty bool `json:"neverEmpty"`
	// Asserts is set if its two results are like those of a checked assertion.
	Asserts bool `json:"asserts"`
	// MakesError is set if its result is a new error of the library's own type.
	MakesError bool `json:"makesError"`
	// Wraps is set if that error can unwrap to those among the arguments. With a format, it takes a %w.
	Wraps bool `json:"wraps"`
	// Clones is set if its result holds the same elements as its first argument.
	Clones bool `json:"clones"`
	// Fills is set if it may put a value of its own into an interface that an argument leads to, as a Decoder does too.
	Fills bool `json:"fills"`
	// Reflects is set if it looks inside an interface value, and so sees a typed nil.
	Reflects bool `json:"reflects"`
	// Loads is set if it gives the pointer that its receiver holds.
	Loads bool `json:"loads"`
	// FailsWhenDone is set if it gives an error once its context is done.
	FailsWhenDone bool `json:"failsWhenDone"`
	// FailsTest is set if it marks the running test as failed.
	FailsTest bool `json:"failsTest"`
	// Requires is what holds of an argument once it has returned.
	Requires *Requirement `json:"requires"`

	// An Encoder or a Decoder is given its value through SinkParameter. A printer is an encoder.
	Encoder *Encoder `json:"-"`
	Decoder *Decoder `json:"-"`
	// Container is what the method does to the container that is its receiver.
	Container *Operation `json:"-"`

	Receiver Effect `json:"-"`
	// params has the effects on the first parameters, and rest the effect on any other.
	params   []Effect
	rest     Effect
	isMethod bool
}

// An Effect is what a function does with the memory that an argument refers to, as a set.
type Effect uint8

const (
	Unknown Effect = 0
	Reads   Effect = 1 << iota
	Writes
	// Keeps means that the argument can be reached after the call, through a result or otherwise.
	Keeps
	// Locks means that it takes or releases a lock there.
	Locks
	// Waits means that it reads in order to see what other goroutines do.
	Waits
)

func (e Effect) Has(any Effect) bool { return e&any != 0 }

// OnlyReads reports whether the argument is known to be neither changed nor kept.
func (e Effect) OnlyReads() bool { return e.Has(Reads) && !e.Has(Writes|Keeps|Locks) }

// A Requirement is a condition on a parameter, without which a function does not return.
type Requirement struct {
	Param int `json:"param"`
	// Is is one of "nil", "notNil", "true" and "false".
	Is string `json:"is"`
}

// Param is the effect on a parameter, or on one of a variadic parameter's arguments.
func (f Function) Param(index int) Effect {
	if index < len(f.params) {
		return f.params[index]
	}
	return f.rest
}

// Argument is the effect on an argument where, as in SSA, a method's receiver comes first.
func (f Function) Argument(index int) Effect {
	switch {
	case !f.isMethod:
		return f.Param(index)
	case index == 0:
		return f.Receiver
	}
	return f.Param(index - 1)
}

type name struct{ pkg, receiver, function string }

var known sync.Map // Of name to Function.

// Of looks up a function, a method or an interface's method. It takes nil.
func Of(fn *types.Func) Function {
	if fn == nil || fn.Pkg() == nil {
		return Function{}
	}
	key := name{pkg: strings.TrimPrefix(fn.Pkg().Path(), "vendor/"), receiver: receiverName(fn), function: fn.Name()}
	found, ok := known.Load(key)
	if !ok {
		found, _ = known.LoadOrStore(key, lookUp(key))
	}
	facts := found.(Function)
	if (facts.Encoder != nil || facts.Decoder != nil) && (SinkParameter(fn.Signature()) < 0 || takesSource(fn)) {
		facts.Encoder, facts.Decoder = nil, nil
	}
	if facts.Decoder != nil {
		facts.params = append(make([]Effect, SinkParameter(fn.Signature())), Reads|Writes)
		if facts.rest = Unknown; fn.Signature().Variadic() {
			facts.rest = Reads | Writes
		}
	}
	if facts.Pure && takesFunction(fn.Signature()) {
		facts.Pure = false
	}
	return facts
}

// Is reports whether a function has one of these full names: `errors.New`, `(*sync.Once).Do`.
func Is(fn *types.Func, names ...string) bool {
	for _, name := range names {
		if fn != nil && strings.HasSuffix(name, fn.Name()) && name == fn.Origin().FullName() {
			return true
		}
	}
	return false
}

// receiverName is empty for a function, and "_" for a method of an interface without a name.
func receiverName(fn *types.Func) string {
	receiver := fn.Signature().Recv()
	if receiver == nil {
		return ""
	}
	if named := namedOf(receiver.Type()); named != nil {
		return named.Obj().Name()
	}
	return "_"
}

// namedOf gives T for T and for *T.
func namedOf(t types.Type) *types.Named {
	if pointer, ok := types.Unalias(t).(*types.Pointer); ok {
		t = pointer.Elem()
	}
	named, _ := types.Unalias(t).(*types.Named)
	return named
}

func takesFunction(signature *types.Signature) bool {
	for param := range signature.Params().Variables() {
		if _, ok := param.Type().Underlying().(*types.Signature); ok {
			return true
		}
	}
	return false
}
