package nilness

import (
	"golang.org/x/tools/go/ssa"

	sym "typemend/checker/flow/nilness/symbolic"
)

// A state is what must be true at a point for the typed nil to arise further on.
type state struct {
	facts sym.Facts
	// subject is where the value is at this point. It is nil once the search has passed the source.
	subject *sym.Term
	// boxed means that the subject is still the interface, not yet the pointer that went into it.
	boxed bool
	// source is the source of nil, or until then the place that the subject last came from.
	source Source
	// refilled is the source if the subject's struct was handed to code that may fill it in, as a decoder does.
	// An earlier guard still counts, but an earlier nil is no evidence.
	refilled *Source
}

func (s state) assume(fact sym.Fact) (state, bool) {
	var ok bool
	s.facts, ok = s.facts.With(fact)
	return s, ok
}

// rewritten rewrites the state. If that changes the subject, the new one came from the given place.
func (s state) rewritten(rewrite sym.Rewrite, from Source) (state, bool) {
	var ok bool
	if s.facts, ok = s.facts.Rewritten(rewrite); !ok {
		return s, false
	}
	subject := s.subject.Rewritten(rewrite)
	if subject == s.subject {
		return s, true
	}
	if from.Kind != "" && !isPlace(subject) {
		s.source = from
	}
	s.subject = subject
	if subject.IsZero() {
		s.subject = nil
		return s, !s.boxed
	}
	return s, !subject.Has(isNilDereference) && !subject.NeverZero()
}

func (s state) follows(value ssa.Value) bool { return s.subject.Mentions(value) }

// subjectHas reports whether the term is the subject or a part of it.
func (s state) subjectHas(t *sym.Term) bool { return s.subject.Has(t.Is) }

func isPlace(t *sym.Term) bool { return t.Kind == sym.Field || t.Kind == sym.Element }

func isNilDereference(t *sym.Term) bool { return t.Kind == sym.Deref && t.X.IsZero() }
