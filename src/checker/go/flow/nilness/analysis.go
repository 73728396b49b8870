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

	// About packages.
	targets   memo[string, bool]
	indexes   memo[*flow.Package, *index]
	constants memo[*types.Named, []int64]
	sums      memo[types.Type, bool]

	// About functions.
	callerLists    memo[*ssa.Function, []ssa.CallInstruction]
	implementers   memo[invocation, []*ssa.Function]
	callTallies    memo[*ssa.Function, map[*types.Func]int]
	correlations   memo[*ssa.Function, map[ssa.Value]bool]
	exits          memo[*ssa.Function, bool]
	endless        memo[string, bool]
	neverNil       memo[resultOfFunction, bool]
	suspectResults memo[resultOfFunction, bool]

	// About fields and package variables.
	selections    memo[selection, *field]
	fields        memo[flow.Key, *field]
	globals       memo[string, *ssa.Global]
	stores        memo[place, []*ssa.Store]
	setterSets    memo[place, map[string]bool]
	optional      memo[place, bool]
	made          memo[*field, []*ssa.Alloc]
	unsetFields   memo[*field, int]
	suspectFields memo[*field, bool]
	unsetGlobals  memo[*ssa.Global, bool]

	// About values.
	suspects memo[ssa.Value, bool]
	fates    memo[carrier, fate]
}

func New(program *flow.Program) *Analysis {
	return &Analysis{program: program}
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
	for _, fn := range a.functionsInScope() {
		for _, conversion := range instructions[*ssa.MakeInterface](fn) {
			if typedNil, ok := a.examine(conversion); ok && a.isUnderReview(typedNil) {
				found = append(found, typedNil)
			}
		}
	}
	return found
}

func (a *Analysis) examine(conversion *ssa.MakeInterface) (TypedNil, bool) {
	if !canBeNil(conversion.X.Type()) || a.isDeliberate(conversion) {
		return TypedNil{}, false
	}
	uses := usesOf(conversion)
	// The source comes first because it is mostly cheap to rule out, while a comparison may lie in a dependency.
	if !slices.ContainsFunc(uses, a.mayMatter) || !a.mayHideNil(conversion) {
		return TypedNil{}, false
	}
	s := a.newSearch(conversion)
	var comparison Comparison
	var ok bool
	if isError(conversion.Type()) {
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
		stepsLeft:  maxSteps,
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
	if s.looksInside(uses).copesWith(s.conversion.X.Type()) {
		return Comparison{}, false
	}
	for _, use := range uses {
		fate := s.fateAt(use, valueOrigin).further(maxReturns - returns)
		fate.comparison.returned = returns == maxReturns-1 && fate.comparison.distance == 1
		if s.isDefeated(fate) && s.arrivesAt(use) && s.isConvincing(fate.comparison) {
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
