// Package nilness finds nil pointers, slices, maps and functions that become interfaces where that does harm.
//
// For each conversion it looks forwards for what becomes of the interface, and then backwards from there for one way
// through the code, free of contradictions, that starts at a visible source of nil.
package nilness

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow"
	"typemend/checker/flow/guard"
)

// maxReturns is how many returns in a row an interface is followed through.
const maxReturns = 3

// An Analysis is not safe for concurrent use. Its answers depend only on the order of the questions.
type Analysis struct {
	program *flow.Program
	near    []*flow.Package

	fields  map[flow.Key]*types.Var
	globals map[string]*ssa.Global

	keys       memo[fieldOf, flow.Key]
	fates      memo[carrier, fate]
	unset      memo[flow.Key, bool]
	setterSets memo[any, map[string]bool]
	neverNil   memo[resultOfFunction, bool]
	endless    memo[string, bool]
	exits      memo[*ssa.Function, bool]
	counts     memo[*ssa.Function, map[string]int]
	constants  memo[*types.Named, []int64]
	indexes    memo[*flow.Package, *index]
}

func New(program *flow.Program) *Analysis {
	return &Analysis{program: program, fields: map[flow.Key]*types.Var{}, globals: map[string]*ssa.Global{}}
}

// A TypedNil is a conversion to an interface of a value that may be nil.
type TypedNil struct {
	Conversion *ssa.MakeInterface
	Source     Source
	// Comparison is a nil test that the interface reaches. An error is reported even without one.
	Comparison Comparison
	// AfterError means that the conversion is reached only once an error has been seen.
	AfterError bool
}

// A Source is where a nil comes from.
type Source struct {
	Kind SourceKind
	Pos  token.Pos
	// Name is the variable, field or function that the kind speaks of.
	Name string
}

type SourceKind string

const (
	Variable   SourceKind = "variable"   // a variable that starts out nil
	Assignment SourceKind = "assignment" // nil is stored
	Return     SourceKind = "return"     // a function returns nil
	Argument   SourceKind = "argument"   // a function is given nil
	Field      SourceKind = "field"      // a field that may be unset
	Global     SourceKind = "global"     // a package variable that may be unset
	Lookup     SourceKind = "lookup"     // a map that may lack the key
	Assertion  SourceKind = "assertion"  // a comma-ok assertion whose ok is ignored
	Tested     SourceKind = "tested"     // the way leads through a test that found it nil
)

// TypedNils gives those that have their source, conversion or comparison in a package under review.
func (a *Analysis) TypedNils() []TypedNil {
	var found []TypedNil
	for _, pkg := range a.packagesNearTargets() {
		for _, fn := range pkg.Functions {
			for _, conversion := range instructions[*ssa.MakeInterface](fn) {
				typedNil, ok := a.examine(conversion)
				if ok && (pkg.IsTarget || a.isInTarget(typedNil.Source.Pos) || a.isInTarget(typedNil.Comparison.Pos)) {
					found = append(found, typedNil)
				}
			}
		}
	}
	return found
}

func (a *Analysis) examine(conversion *ssa.MakeInterface) (TypedNil, bool) {
	if !canBeNil(conversion.X.Type()) || a.isNeverNil(conversion.X) || a.isDeliberate(conversion) {
		return TypedNil{}, false
	}
	uses := usesOf(conversion)
	s := a.newSearch(conversion)
	if !slices.ContainsFunc(uses, a.mayMatter) {
		return TypedNil{}, false
	}
	// The source comes first because it is cheap to rule out, while a comparison may lie in a dependency.
	start := a.newFrame(conversion.Parent())
	if !s.nilAt(start, conversion, start.term(conversion.X)) {
		return TypedNil{}, false
	}
	var comparison Comparison
	var ok bool
	if s = a.newSearch(conversion); isError(conversion.Type()) {
		comparison, ok = s.reachesUseAsError(uses)
	} else {
		comparison, ok = s.reachesComparison(uses, maxReturns)
	}
	return TypedNil{conversion, s.found, comparison, isAfterError(conversion)}, ok
}

func (a *Analysis) newSearch(conversion *ssa.MakeInterface) *search {
	return &search{
		Analysis:   a,
		conversion: conversion,
		strict:     !isError(conversion.Type()),
		route:      map[ssa.Instruction]*ssa.Function{},
	}
}

// reachesUseAsError reports whether anything gets to see the typed nil, and gives a comparison if one is in sight.
func (s *search) reachesUseAsError(uses []use) (Comparison, bool) {
	if s.looksInside(uses).copesWith(s.conversion.X.Type()) {
		return Comparison{}, false
	}
	for _, use := range uses {
		if !s.mayMatter(use) || !s.arrivesAt(use) {
			continue
		}
		if fate := s.fateAt(use, sharedOrigin); !fate.copesWith(s.conversion.X.Type()) {
			return fate.comparison, true
		}
	}
	return Comparison{}, false
}

// reachesComparison gives a nil test that the typed nil gets to.
func (s *search) reachesComparison(uses []use, returns int) (Comparison, bool) {
	concrete := s.conversion.X.Type()
	if s.looksInside(uses).copesWith(concrete) {
		return Comparison{}, false
	}
	for _, use := range uses {
		if fate := s.fateAt(use, valueOrigin); fate.comparison.Pos.IsValid() && !fate.copesWith(concrete) && s.arrivesAt(use) {
			return fate.comparison, true
		}
		if returns == 0 {
			continue
		}
		for site, received := range s.receivers(use) {
			s.route[site] = use.instr.Parent()
			if comparison, ok := s.reachesComparison(usesOf(received), returns-1); ok {
				return comparison, true
			}
		}
	}
	return Comparison{}, false
}

func isAfterError(conversion *ssa.MakeInterface) bool {
	for condition := range guard.Conditions(conversion.Block()) {
		if tested, isNil, ok := condition.NilTest(); ok && !isNil && isError(tested.Type()) {
			return true
		}
	}
	return false
}
