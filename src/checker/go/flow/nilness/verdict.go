package nilness

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"
)

// An interface other than error may hold nil on purpose, so the further away its comparison is,
// the more certain the source of nil must be.
const (
	// nearDistance reaches a field that a constructor fills.
	nearDistance = 3
	farDistance  = 6
)

// isDefeated reports whether a fate has a comparison that the conversion's nil would slip through to its harm.
func (s *search) isDefeated(fate fate) bool {
	comparison := fate.comparison
	if comparison.in == nil || fate.copesWith(s.conversion.X.Type()) {
		return false
	}
	if comparison.Library == "" && comparison.distance > farDistance {
		return false
	}
	// Another package's test only spares it a call on nil, which such a type can take: a protobuf message is one.
	return packagePath(comparison.in) == packagePath(s.conversion.Parent()) || !s.isNilSafe(s.conversion)
}

// isConvincing weighs the source that the search found against the comparison.
func (s *search) isConvincing(comparison Comparison) bool {
	isVariable := s.found.Kind == Variable || s.found.Kind == ""
	isCollection := isCollection(s.conversion.X.Type())
	switch {
	case s.isTestCode(s.conversion.Parent()):
		// A test knows its input, so it ignores errors and missing keys.
		return isVariable && !isCollection
	case isCollection:
		return comparison.distance < nearDistance
	}
	isWritten := isVariable || slices.Contains([]SourceKind{Return, Assignment, Argument}, s.found.Kind)
	return isWritten || comparison.Library != "" || comparison.distance <= nearDistance && !comparison.givesUp
}

func isCollection(t types.Type) bool {
	switch t.Underlying().(type) {
	case *types.Slice, *types.Map:
		return true
	}
	return false
}

// isNilSafe reports whether each method that the interface offers tests its receiver for nil.
func (a *Analysis) isNilSafe(conversion *ssa.MakeInterface) bool {
	iface := conversion.Type().Underlying().(*types.Interface)
	for method := range iface.Methods() {
		object, _, _ := types.LookupFieldOrMethod(conversion.X.Type(), false, method.Pkg(), method.Name())
		declared, _ := object.(*types.Func)
		if body := a.program.BodyOf(declared); body == nil || !isOptionallyUsed(body.Params[0]) {
			return false
		}
	}
	return iface.NumMethods() > 0
}
