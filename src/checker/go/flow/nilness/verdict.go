package nilness

import (
	"go/types"
	"slices"

	"typemend/checker/flow/ssautil"
)

// isDefeated reports whether a summary has a comparison that the conversion's nil would slip through to its harm.
func (s *search) isDefeated(summary useSummary) bool {
	comparison := summary.comparison
	if comparison.in == nil || summary.copesWith(s.conversion.X.Type()) {
		return false
	}
	if comparison.Library == "" && comparison.distance > farDistance {
		return false
	}
	// Another package's test only spares it a call on nil, which such a type can take: a protobuf message is one.
	methods := s.conversion.Type().Underlying().(*types.Interface).NumMethods()
	return ssautil.PackagePath(comparison.in) == ssautil.PackagePath(s.conversion.Parent()) || methods == 0 || len(s.nilSafeMethods(s.conversion)) < methods
}

// isConvincing weighs the source that the search found against the comparison.
func (s *search) isConvincing(comparison Comparison) bool {
	isVariable := s.found.Kind == Variable || s.found.Kind == ""
	isWritten := isVariable || slices.Contains([]SourceKind{Return, Assignment, Argument}, s.found.Kind)
	switch {
	case ssautil.IsTestCode(s.conversion.Parent()) || ssautil.IsTestCode(comparison.in):
		// A test knows its input, so it ignores errors and missing keys.
		return isVariable && !isCollection(s.conversion.X.Type())
	case isCollection(s.conversion.X.Type()):
		// A nil slice or map works as an empty one.
		return isWritten && comparison.distance < nearDistance
	case comparison.stored && (comparison.crowded || ssautil.IsEmptyInterface(comparison.operand)),
		comparison.stored && comparison.Library != "" && comparison.distance > storeDistance:
		// What is kept for later among other values may be tested for their sake.
		return s.isOwnVariable()
	case s.isSum(s.conversion.Type()) && comparison.Library == "" && !comparison.returned:
		// Code that takes any node of a tree tests for nil as a matter of course, and each kind has its own invariants.
		return s.isOwnVariable() || isWritten && !isVariable || s.found.Kind == Lookup && comparison.distance <= 1
	case isWritten:
		return true
	}
	isNear := comparison.Library != "" || comparison.distance <= nearDistance
	return isNear && !comparison.givesUp && len(s.nilSafeMethods(s.conversion)) == 0
}

// isOwnVariable reports whether the nil is that of a variable in the function with the conversion.
func (s *search) isOwnVariable() bool {
	syntax := ssautil.Outermost(s.conversion.Parent()).Syntax()
	isInside := syntax != nil && syntax.Pos() <= s.found.Pos && s.found.Pos < syntax.End()
	return s.found.Kind == "" || s.found.Kind == Variable && isInside
}

// isSum reports whether an interface is `any`, or stands for many types of its own package, as ast.Node does.
func (a *Analysis) isSum(t types.Type) bool {
	return a.sums.Get(t, func() bool {
		iface := t.Underlying().(*types.Interface)
		named, ok := types.Unalias(t).(*types.Named)
		if !ok || iface.Empty() {
			return iface.Empty()
		}
		variety, scope := 0, named.Obj().Pkg().Scope()
		for _, name := range scope.Names() {
			if member, ok := scope.Lookup(name).(*types.TypeName); ok && types.Implements(types.NewPointer(member.Type()), iface) {
				variety++
			}
		}
		return variety > maxVariety
	})
}

func isCollection(t types.Type) bool {
	switch t.Underlying().(type) {
	case *types.Slice, *types.Map:
		return true
	}
	return false
}
