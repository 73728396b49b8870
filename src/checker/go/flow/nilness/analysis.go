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
	"typemend/checker/flow/callgraph"
	"typemend/checker/flow/ssautil"
)

// An Analysis is not safe for concurrent use. Its answers depend only on the order of the questions.
type Analysis struct {
	program *flow.Program
	guards  *ssautil.Guards
	graph   *callgraph.Graph

	// About types.
	constants ssautil.Memo[*types.Named, []int64]
	sums      ssautil.Memo[types.Type, bool]

	// About functions.
	checks         ssautil.Memo[*ssa.Function, bool]
	callerLists    ssautil.Memo[*ssa.Function, []ssa.CallInstruction]
	callTallies    ssautil.Memo[*ssa.Function, map[*types.Func]int]
	correlations   ssautil.Memo[*ssa.Function, map[ssa.Value]bool]
	neverNil       ssautil.Memo[resultOfFunction, bool]
	suspectResults ssautil.Memo[resultOfFunction, bool]

	// About fields and package variables.
	selections    ssautil.Memo[selection, *field]
	fields        ssautil.Memo[flow.Key, *field]
	globals       ssautil.Memo[string, *ssa.Global]
	stores        ssautil.Memo[place, []*ssa.Store]
	setterSets    ssautil.Memo[place, map[string]bool]
	optional      ssautil.Memo[place, bool]
	made          ssautil.Memo[string, []*ssa.Alloc]
	unsetFields   ssautil.Memo[*field, int]
	suspectFields ssautil.Memo[*field, bool]
	signals       ssautil.Memo[[2]*field, bool]
	unsetGlobals  ssautil.Memo[*ssa.Global, bool]

	// About values.
	handedOn     ssautil.Memo[parameterAtDepth, bool]
	peerTests    ssautil.Memo[invocation, token.Pos]
	suspects     ssautil.Memo[ssa.Value, bool]
	useSummaries ssautil.Memo[carrier, useSummary]
}

func New(program *flow.Program) *Analysis {
	return &Analysis{program: program, guards: ssautil.NewGuards(program), graph: callgraph.New(program)}
}

// A TypedNil is a conversion to an interface of a value that may be nil.
type TypedNil struct {
	Conversion *ssa.MakeInterface
	Source     Source
	// Comparison is a nil test that the interface reaches. An error is reported even without one.
	Comparison Comparison
	// Exit is the return through which it leaves the module, for one of ExportedResults.
	Exit *ssa.Return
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
	Unseen     SourceKind = "unseen"     // unseen code gives it, and another caller tests for nil
)

// TypedNils gives those that have their source, conversion or comparison in a function under review.
func (a *Analysis) TypedNils() []TypedNil { return a.inScope(a.examine) }

func (a *Analysis) inScope(examine func(*ssa.MakeInterface) (TypedNil, bool)) []TypedNil {
	var found []TypedNil
	roots := a.program.Roots()
	done := 0
	a.program.Each(a.functionsInScope(roots), func(fn *ssa.Function) {
		// The roots come first.
		isRoot := done < len(roots)
		done++
		for _, conversion := range ssautil.Instructions[*ssa.MakeInterface](fn) {
			if !canBeNil(conversion.X.Type()) || a.isDeliberate(conversion) {
				continue
			}
			if typedNil, ok := examine(conversion); ok && (isRoot || a.touches(typedNil, roots)) {
				found = append(found, typedNil)
			}
		}
	})
	return found
}

func (a *Analysis) examine(conversion *ssa.MakeInterface) (TypedNil, bool) {
	uses := usesOf(conversion)
	// The source comes first because it is mostly cheap to rule out, while a comparison may lie in a dependency.
	if !slices.ContainsFunc(uses, a.mayMatter) || !a.mayHideNil(conversion) {
		return TypedNil{}, false
	}
	s := a.newSearch(conversion)
	var comparison Comparison
	var ok bool
	if ssautil.IsError(conversion.Type()) {
		comparison, ok = s.reachesUseAsError(uses)
	} else {
		comparison, ok = s.reachesComparison(uses, maxReturns)
	}
	if !ok {
		s.noteExhaustion()
	}
	return TypedNil{Conversion: conversion, Source: s.found, Comparison: comparison}, ok
}

func (s *search) noteExhaustion() {
	if s.stepsLeft < 0 {
		s.program.Exhausted(ssautil.PositionNear(s.conversion))
	}
}

func (a *Analysis) newSearch(conversion *ssa.MakeInterface) *search {
	return &search{
		Analysis:   a,
		conversion: conversion,
		stepsLeft:  maxSteps,
		strict:     !ssautil.IsError(conversion.Type()),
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
		if summary := s.summarizeUse(use, sharedOrigin); !summary.copesWith(s.conversion.X.Type()) {
			return summary.comparison, true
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
		summary := s.summarizeUse(use, valueOrigin).further(maxReturns - returns)
		summary.comparison.returned = returns == maxReturns-1 && summary.comparison.distance == 1
		if s.isDefeated(summary) && s.arrivesAt(use) && s.isConvincing(summary.comparison) {
			return summary.comparison, true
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

// IsAfterError reports whether a conversion is reached only once an error has been seen.
func (a *Analysis) IsAfterError(conversion *ssa.MakeInterface) bool {
	for condition := range a.guards.Conditions(conversion) {
		if tested, isNil, ok := condition.NilTest(); ok && !isNil && ssautil.IsError(tested.Type()) {
			return true
		}
	}
	return false
}
