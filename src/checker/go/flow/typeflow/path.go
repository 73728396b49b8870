package typeflow

import (
	"go/types"
	"iter"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow"
	"typemend/checker/flow/ssautil"
)

type stepKind uint8

const (
	pointee  stepKind = iota // What a pointer points to.
	field                    // A field of a struct.
	element                  // What a map, slice, array, channel or library container holds.
	result                   // What a function returns.
	argument                 // What a function is called with.
	chain                    // An error, and every error that it wraps.
	context                  // What any context holds.
)

// A step goes from a value to one that it holds. Interfaces need none: a step looks straight through them.
type step struct {
	kind  stepKind
	of    types.Type // The type that the step starts from, where the code names it.
	field *types.Var
	index int // Of a field, result or argument.
	key   key
	// keys asks for the keys of the entries instead of their values.
	keys bool
	// fresh leaves out what is put back into a sync.Pool.
	fresh bool
}

// A path leads from a value to the interface whose contents are asked for. Equal paths are the same pointer.
type path struct {
	step
	rest   *path
	length int
	// hasParam means that one of its keys is a parameter.
	hasParam bool
}

func (t *tracer) push(first step, rest *path) *path {
	node := path{first, rest, rest.len() + 1, first.key.param != nil || rest != nil && rest.hasParam}
	if t.paths[node] == nil {
		t.paths[node] = &node
	}
	return t.paths[node]
}

func (t *tracer) behindPointer(rest *path) *path {
	return t.push(step{kind: pointee}, rest)
}

// bind rewrites a path of the callee for one call, whose arguments name the keys that were parameters.
func (t *tracer) bind(p *path, callee *ssa.Function, call *ssa.CallCommon) *path {
	if p == nil || !p.hasParam {
		return p
	}
	first := p.step
	if param := first.key.param; param != nil && param.Parent() == callee {
		first.key = keyOf(argumentFor(param, call))
	}
	return t.push(first, t.bind(p.rest, callee, call))
}

func (p *path) len() int {
	if p == nil {
		return 0
	}
	return p.length
}

func (p *path) starts(kind stepKind) bool {
	return p != nil && p.kind == kind
}

// suffixes yields the path and then each shorter one that it ends with.
func (p *path) suffixes() iter.Seq[*path] {
	return func(yield func(*path) bool) {
		for ; p != nil && yield(p); p = p.rest {
		}
	}
}

// fromLast gives the part of the path that begins with its last step of a kind, or nil.
func (p *path) fromLast(kind stepKind) (last *path) {
	for suffix := range p.suffixes() {
		if suffix.kind == kind {
			last = suffix
		}
	}
	return last
}

// isShared reports whether a copy of the value can change what the path leads to.
func (p *path) isShared() bool {
	return p.fromLast(pointee) != nil || p.fromLast(element) != nil || p.fromLast(argument) != nil
}

// fits reports whether the path's first step can start from a value of this type.
func (p *path) fits(t types.Type) bool {
	switch t := t.Underlying().(type) {
	case *types.Interface:
		return true
	case *types.Pointer:
		return p.starts(pointee)
	case *types.Map:
		return p.starts(element) && (p.of == nil || types.IsInterface(p.of) || ssautil.Is[*types.Map](p.of.Underlying()))
	case *types.Slice, *types.Array, *types.Chan:
		return p.starts(element) && (p.of == nil || !ssautil.Is[*types.Map](p.of.Underlying()))
	case *types.Signature:
		return p.starts(result) || p.starts(argument)
	case *types.Struct:
		return p.starts(element) || p.starts(field) && p.index < t.NumFields() && t.Field(p.index).Name() == p.field.Name()
	}
	return false
}

func fieldStep(structType types.Type, index int) step {
	return step{kind: field, of: structType, field: flow.Field(structType, index), index: index}
}

func (s step) fieldKey() flow.Key {
	return flow.FieldKey(s.of, s.index)
}

// selection gives the step that an instruction takes to a field, if it takes one from a known struct type.
func selection(value ssa.Value) (step, bool) {
	var structType types.Type
	var index int
	switch value := value.(type) {
	case *ssa.Field:
		structType, index = value.X.Type(), value.Field
	case *ssa.FieldAddr:
		structType, index = pointeeType(value.X.Type()), value.Field
	}
	if structType == nil || !ssautil.Is[*types.Struct](structType.Underlying()) {
		return step{}, false
	}
	return fieldStep(structType, index), true
}

// pointeeType is nil for a type that is not a pointer.
func pointeeType(t types.Type) types.Type {
	if pointer, ok := t.Underlying().(*types.Pointer); ok {
		return pointer.Elem()
	}
	return nil
}
