package sinks

import (
	"go/types"
	"reflect"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow/ssautil"
	"typemend/checker/model"
)

// A miss is a pointer method that an encoder does not find on some part of a value.
type miss struct {
	method *types.Func
	// part leads from the value to that part, such as ".Items[].Price".
	part  string
	inMap bool
}

// A search walks a type as an encoder walks its values.
type search struct {
	*model.Encoder
	// moved is the full name of a value method to regard as a pointer method.
	moved  string
	seen   map[visit]bool
	misses []miss
}

type visit struct {
	named       string
	addressable bool
}

// A position is where a part stands within the value.
type position struct {
	part               string
	addressable, inMap bool
}

func missesIn(e *model.Encoder, t types.Type, isNested bool, moved string) []miss {
	s := search{Encoder: e, moved: moved, seen: map[visit]bool{}}
	if pointer, ok := t.Underlying().(*types.Pointer); ok && e.Prints && !isNested && s.hook(t) == nil {
		// A printer follows the outermost pointer, and prints any other as an address.
		s.inside(pointer.Elem(), position{})
	} else {
		s.visit(t, position{})
	}
	return s.misses
}

func (s *search) visit(t types.Type, at position) {
	if types.IsInterface(t) {
		return
	}
	if hook := s.hook(t); hook != nil && !LosesMethod(t, hook, s.moved) {
		return
	}
	if hook := s.hook(types.NewPointer(t)); hook != nil {
		if !(at.addressable && s.TakesAddresses) && speaksFor(hook, t) {
			s.add(miss{method: hook, part: at.part, inMap: at.inMap})
		}
		return
	}
	if named, ok := types.Unalias(t).(*types.Named); ok {
		key := visit{named.String(), at.addressable}
		if s.seen[key] {
			return
		}
		s.seen[key] = true
	}
	s.inside(t, at)
}

func (s *search) inside(t types.Type, at position) {
	if s.Shallow {
		return
	}
	switch t := t.Underlying().(type) {
	case *types.Pointer:
		if !s.Prints {
			s.visit(t.Elem(), position{part: at.part, addressable: true})
		}
	case *types.Slice:
		s.visit(t.Elem(), position{part: at.part + "[]", addressable: true})
	case *types.Array:
		s.visit(t.Elem(), position{at.part + "[]", at.addressable, at.inMap})
	case *types.Map:
		s.key(t.Key(), position{part: at.part + "[]", inMap: true})
		s.visit(t.Elem(), position{part: at.part + "[]", inMap: true})
	case *types.Struct:
		for index := range t.NumFields() {
			field := t.Field(index)
			if field.Exported() && reflect.StructTag(t.Tag(index)).Get(s.Tag) != "-" {
				s.visit(field.Type(), position{at.part + "." + field.Name(), at.addressable, at.inMap})
			}
		}
	}
}

func (s *search) key(t types.Type, at position) {
	if s.Prints {
		s.visit(t, at)
	} else if s.KeyMethod != "" && !ssautil.IsString(t) && ssautil.MethodNamed(t, s.KeyMethod) == nil {
		if hook := ssautil.MethodNamed(types.NewPointer(t), s.KeyMethod); hook != nil {
			s.add(miss{method: hook, part: at.part, inMap: true})
		}
	}
}

func (s *search) add(found miss) {
	if !slices.ContainsFunc(s.misses, func(other miss) bool { return other.method == found.method }) {
		s.misses = append(s.misses, found)
	}
}

// hook is the method that the encoder calls on a value of this type.
func (s *search) hook(t types.Type) *types.Func {
	for _, name := range s.Methods {
		if method := ssautil.MethodNamed(t, name); method != nil && IsHook(method) {
			return method.Origin()
		}
	}
	return nil
}

var hookResults = map[string][]string{
	"Format": {""}, "Error": {"string"}, "String": {"string"}, "GoString": {"string"},
	"MarshalJSON": {"[]byte error"}, "MarshalText": {"[]byte error"}, "MarshalBinary": {"[]byte error"}, "GobEncode": {"[]byte error"},
	"MarshalXML": {"error"}, "MarshalXMLAttr": {"encoding/xml.Attr error"},
	"MarshalYAML": {"any error", "interface{} error"},
	"Value":       {"database/sql/driver.Value error"}, "LogValue": {"log/slog.Value"},
}

// IsHook tells whether libraries look for a method on any value that they are given.
func IsHook(method *types.Func) bool {
	var results []string
	for result := range method.Signature().Results().Variables() {
		results = append(results, result.Type().String())
	}
	parameters := method.Signature().Params()
	switch {
	case !slices.Contains(hookResults[method.Name()], strings.Join(results, " ")):
		return false
	case method.Name() == "Format":
		return parameters.Len() == 2 && parameters.At(0).Type().String() == "fmt.State"
	}
	return parameters.Len() == 0 || strings.HasPrefix(method.Name(), "MarshalXML")
}

// speaksFor tells whether a method was written for a type. One that is promoted from a field among others was not.
func speaksFor(method *types.Func, t types.Type) bool {
	_, route, _ := types.LookupFieldOrMethod(t, true, method.Pkg(), method.Name())
	fields, _ := t.Underlying().(*types.Struct)
	return len(route) == 1 || fields != nil && fields.NumFields() == 1
}

// LosesMethod tells whether a type would lose a method if the one with this full name had a pointer receiver.
func LosesMethod(t types.Type, method *types.Func, key string) bool {
	object, _, indirect := types.LookupFieldOrMethod(t, false, method.Pkg(), method.Name())
	found, ok := object.(*types.Func)
	return ok && !indirect && found.Origin().FullName() == key
}

// isEncoded tells whether encoders may see a field.
func isEncoded(field *ssa.FieldAddr) bool {
	return ssautil.FieldOf(field).Exported() && !strings.Contains(ssautil.StructOf(field).Tag(field.Field), `:"-"`)
}
