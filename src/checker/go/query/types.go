package query

import (
	"go/types"
	"slices"

	"typemend/checker/wire"
)

func init() {
	register("relation", relate)
	register("pointerTo", func(_ *Program, params ofType) wire.TypeRef { return wire.Type(types.NewPointer(params.Type.Type)) })
	register("fields", fields)
	register("methods", methods)
	register("missingMethods", missingMethods)
	register("terms", terms)
}

type ofType struct {
	Type wire.TypeRef
}

type ofPair struct {
	Given, Wanted wire.TypeRef
}

type relation struct {
	Assignable  bool `json:"assignable"`
	Convertible bool `json:"convertible"`
}

func relate(_ *Program, params ofPair) relation {
	given, wanted := params.Given.Type, params.Wanted.Type
	return relation{types.AssignableTo(given, wanted), types.ConvertibleTo(given, wanted)}
}

type field struct {
	*object
	Embedded bool   `json:"embedded"`
	Tag      string `json:"tag"`
}

func fields(p *Program, params ofType) (out []field) {
	if structure, ok := params.Type.Underlying().(*types.Struct); ok {
		for i := range structure.NumFields() {
			out = append(out, field{p.object(structure.Field(i)), structure.Field(i).Embedded(), structure.Tag(i)})
		}
	}
	return out
}

func methods(p *Program, params ofType) (out []*object) {
	for method := range types.NewMethodSet(params.Type.Type).Methods() {
		out = append(out, p.object(method.Obj()))
	}
	return out
}

type missingMethod struct {
	Wanted *object `json:"wanted"`
	Given  *object `json:"given"`
	Reason string  `json:"reason"`
}

func missingMethods(p *Program, params ofPair) (out []missingMethod) {
	required, ok := params.Wanted.Underlying().(*types.Interface)
	if !ok {
		return nil
	}
	own := types.NewMethodSet(params.Given.Type)
	for method := range required.Methods() {
		given, _, _ := types.LookupFieldOrMethod(params.Given.Type, true, method.Pkg(), method.Name())
		missing := missingMethod{Wanted: p.object(method), Given: p.object(given)}
		switch _, isMethod := given.(*types.Func); {
		case !isMethod:
			missing.Reason = "missing"
		case !types.Identical(given.Type(), method.Type()):
			missing.Reason = "signature"
		case own.Lookup(method.Pkg(), method.Name()) == nil:
			missing.Reason = "pointerReceiver"
		default:
			continue
		}
		out = append(out, missing)
	}
	return out
}

type term struct {
	Type  wire.TypeRef `json:"type"`
	Tilde bool         `json:"tilde"`
}

func terms(_ *Program, params ofType) (out []term) {
	for _, t := range termsOf(params.Type.Type) {
		out = append(out, term{wire.Type(t.Type()), t.Tilde()})
	}
	return out
}

// termsOf gives the types that a constraint lists: those that all of its lines allow.
func termsOf(constraint types.Type) (listed []*types.Term) {
	elements, ok := constraint.Underlying().(*types.Interface)
	if !ok {
		return nil
	}
	for element := range elements.EmbeddedTypes() {
		line := termsOfElement(types.NewTerm(false, element))
		if listed == nil {
			listed = line
		} else if line != nil {
			listed = slices.DeleteFunc(listed, func(a *types.Term) bool {
				return !slices.ContainsFunc(line, func(b *types.Term) bool { return types.Identical(a.Type().Underlying(), b.Type().Underlying()) })
			})
		}
	}
	return listed
}

func termsOfElement(element *types.Term) (listed []*types.Term) {
	switch t := element.Type().Underlying().(type) {
	case *types.Union:
		for alternative := range t.Terms() {
			listed = append(listed, termsOfElement(alternative)...)
		}
		return listed
	case *types.Interface:
		return termsOf(t)
	}
	return []*types.Term{element}
}
