package wire

import (
	"encoding/json"
	"go/types"
	"strings"
)

// A Describer describes types as they are seen from one place.
type Describer struct {
	Program int
	// IsHome tells by its import path whether a package's types need no qualifier.
	IsHome  func(path string) bool
	Sizes   types.Sizes
	Declare func(types.Object) *Span
}

type description struct {
	ID         int        `json:"id"`
	Identity   string     `json:"identity"`
	Text       string     `json:"text"`
	Kind       string     `json:"kind"`
	Underlying TypeRef    `json:"underlying"`
	Basic      string     `json:"basic,omitempty"`
	Bits       int64      `json:"bits,omitempty"`
	Untyped    bool       `json:"untyped"`
	Named      *named     `json:"named"`
	Elem       TypeRef    `json:"elem"`
	Key        TypeRef    `json:"key"`
	Length     *int64     `json:"length"`
	Direction  string     `json:"direction,omitempty"`
	Params     []variable `json:"params"`
	Results    []variable `json:"results"`
	Variadic   bool       `json:"variadic"`
	Empty      bool       `json:"empty"`
}

var directions = map[types.ChanDir]string{types.SendOnly: "send", types.RecvOnly: "receive"}

type named struct {
	Name        string    `json:"name"`
	Package     string    `json:"package"`
	Arguments   []TypeRef `json:"arguments"`
	Declaration *Span     `json:"declaration"`
}

type variable struct {
	Name string  `json:"name"`
	Type TypeRef `json:"type"`
}

// TypesIn describes every type that an encoded answer refers to, and those that they are made of.
// Fields and methods are left out, or one type would bring in a whole library.
func (d Describer) TypesIn(answer []byte) ([]json.RawMessage, error) {
	var descriptions []json.RawMessage
	seen := map[int]bool{}
	for waiting := handlesIn(answer); len(waiting) > 0; waiting = waiting[1:] {
		id := waiting[0]
		if seen[id] {
			continue
		}
		seen[id] = true
		encoded, err := json.Marshal(d.describe(id))
		if err != nil {
			return nil, err
		}
		descriptions = append(descriptions, encoded)
		waiting = append(waiting, handlesIn(encoded)...)
	}
	return descriptions, nil
}

func (d Describer) describe(id int) description {
	t := typeOf(id, d.Program)
	out := description{ID: id, Identity: Identity(t), Text: d.text(t), Kind: "invalid", Underlying: Type(t.Underlying())}
	switch t := types.Unalias(t).(type) {
	case *types.TypeParam:
		out.Kind, out.Named = "typeParam", d.named(t.Obj(), nil)
		return out
	case *types.Named:
		out.Named = d.named(t.Obj(), t.TypeArgs())
	}
	switch t := t.Underlying().(type) {
	case *types.Basic:
		d.describeBasic(&out, t)
	case *types.Pointer:
		out.Kind, out.Elem = "pointer", Type(t.Elem())
	case *types.Slice:
		out.Kind, out.Elem = "slice", Type(t.Elem())
	case *types.Array:
		out.Kind, out.Elem, out.Length = "array", Type(t.Elem()), new(t.Len())
	case *types.Map:
		out.Kind, out.Key, out.Elem = "map", Type(t.Key()), Type(t.Elem())
	case *types.Chan:
		out.Kind, out.Elem, out.Direction = "chan", Type(t.Elem()), directions[t.Dir()]
	case *types.Signature:
		out.Kind, out.Params, out.Results, out.Variadic = "func", variables(t.Params()), variables(t.Results()), t.Variadic()
	case *types.Tuple:
		out.Kind, out.Results = "tuple", variables(t)
	case *types.Struct:
		out.Kind = "struct"
	case *types.Interface:
		out.Kind, out.Empty = "interface", t.Empty()
	}
	return out
}

func (d Describer) describeBasic(out *description, t *types.Basic) {
	info := t.Info()
	switch {
	case info&types.IsBoolean != 0:
		out.Kind = "bool"
	case info&types.IsUnsigned != 0:
		out.Kind = "uint"
	case info&types.IsInteger != 0:
		out.Kind = "int"
	case info&types.IsFloat != 0:
		out.Kind = "float"
	case info&types.IsComplex != 0:
		out.Kind = "complex"
	case info&types.IsString != 0:
		out.Kind = "string"
	case t.Kind() == types.UnsafePointer:
		out.Kind = "unsafePointer"
	case t.Kind() == types.UntypedNil:
		out.Kind = "nil"
	}
	typed := types.Default(t).(*types.Basic)
	out.Basic, out.Untyped = typed.Name(), info&types.IsUntyped != 0
	if info&types.IsNumeric != 0 {
		out.Bits = 8 * d.Sizes.Sizeof(typed)
	}
}

func (d Describer) text(t types.Type) string {
	return InCgoSpelling(types.TypeString(t, func(other *types.Package) string {
		if d.IsHome(other.Path()) {
			return ""
		}
		return other.Name()
	}))
}

// InCgoSpelling writes the types that cgo generates as their user does.
func InCgoSpelling(text string) string { return strings.ReplaceAll(text, "_Ctype_", "C.") }

func (d Describer) named(name *types.TypeName, arguments *types.TypeList) *named {
	out := &named{Name: name.Name(), Arguments: []TypeRef{}, Declaration: d.Declare(name)}
	if name.Pkg() != nil {
		out.Package = name.Pkg().Path()
	}
	for argument := range arguments.Types() {
		out.Arguments = append(out.Arguments, Type(argument))
	}
	return out
}

func variables(tuple *types.Tuple) []variable {
	out := []variable{}
	for member := range tuple.Variables() {
		out = append(out, variable{member.Name(), Type(member.Type())})
	}
	return out
}
