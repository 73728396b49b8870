package typeflow

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow"
	"typemend/checker/flow/ssautil"
	"typemend/checker/wire"
)

// An AssertionFlow is a site that something of another type than the asked one visibly reaches.
type AssertionFlow struct {
	// At is the assertion, the type in a case, or the call.
	At      wire.Span    `json:"at"`
	Asked   wire.TypeRef `json:"asked"`
	Checked bool         `json:"checked"`
	Unwraps bool         `json:"unwraps"`
	// Matched means that a value of the asked type arrives too. Values and Decodes hold only the others.
	Matched       bool     `json:"matched"`
	Values        []Value  `json:"values"`
	Decodes       []Decode `json:"decodes"`
	Reach         reach    `json:"reach"`
	MergesCallers bool     `json:"mergesCallers"`
	Keyed         bool     `json:"keyed"`
	// Alternatives are the other types that the function asks of the same operand.
	Alternatives []wire.TypeRef `json:"alternatives"`
	Conditional  bool           `json:"conditional"`
	Inspected    bool           `json:"inspected"`
	// Defaulted means that a value of the asked type was there before decoding, and stays if the JSON lacks one.
	Defaulted bool `json:"defaulted"`
	// Accessor means that the function only returns the assertion.
	Accessor bool `json:"accessor"`
	// Case has the types of the case around an assertion that fails for one of them.
	Case []Listed `json:"case"`
	// NeverBoxed means that no visible code puts the asked type into an interface.
	NeverBoxed bool `json:"neverBoxed"`
	// Void is set if nothing of the asked type can arrive, whatever else does: "empty" if nothing at all is ever
	// stored there, and "private" if the type is unexported and never enters an interface.
	Void string `json:"void,omitempty"`
}

// A Value is put into an interface.
type Value struct {
	Type wire.TypeRef `json:"type"`
	At   wire.Span    `json:"at"`
	// Package is the import path of the code that does so.
	Package string `json:"package"`
	// Exact means that At is the whole expression and no more.
	Exact   bool `json:"exact"`
	Untyped bool `json:"untyped"`
	// Handled means that an alternative takes it, and AssertedElsewhere that some assertion elsewhere asks for its type.
	Handled           bool `json:"handled"`
	AssertedElsewhere bool `json:"assertedElsewhere"`
	// NeedsPointer means that only a pointer to it implements the asked interface.
	NeedsPointer bool `json:"needsPointer"`
	// Presumed means that it was not followed all the way: it is how this interface gets the type elsewhere.
	Presumed bool `json:"presumed"`
	// Certain means that it arrives whenever the code that makes it runs.
	Certain bool `json:"certain"`
	// Indirect means that it arrives only by way of a test, or of a dynamic call that may go elsewhere.
	Indirect bool `json:"indirect"`
	// Unasked means that it is the other form of the asked type, and that no site anywhere asks for that.
	Unasked bool `json:"unasked"`
	// Misfit means that it has every method of the asked interface by name, but one with another signature.
	Misfit bool `json:"misfit"`
	// MayBeNil is set for a pointer, unless it is the address of something.
	MayBeNil bool `json:"mayBeNil"`
}

// A Decode is a call of a JSON decoder that fills the interface.
type Decode struct {
	At wire.Span `json:"at"`
	// KeepsNumbers means that the decoder may have been told to use json.Number.
	KeepsNumbers bool `json:"keepsNumbers"`
}

type Listed struct {
	Type wire.TypeRef `json:"type"`
	At   wire.Span    `json:"at"`
}

// AssertionFlows examines every assertion, type switch and errors.As call under review.
func AssertionFlows(program *flow.Program) []AssertionFlow {
	t := newTracer(program)
	var flows []AssertionFlow
	program.Each(program.Roots(), func(fn *ssa.Function) {
		sites := t.sitesIn(fn)
		for _, s := range sites {
			if report, ok := t.examine(s, sites); ok {
				flows = append(flows, report)
			}
		}
	})
	return flows
}

func (t *tracer) examine(s site, neighbours []site) (AssertionFlow, bool) {
	report := AssertionFlow{Asked: wire.Type(s.asked), Checked: s.checked, Unwraps: s.unwraps, Accessor: isAccessor(s), Case: t.caseAround(s)}
	if report.Case == nil {
		others := t.alternatives(s, neighbours)
		found := t.reaching(s, len(others) == 0, nil)
		if !t.addArrivals(&report, s, others, found) && report.Void == "" {
			return report, false
		}
		for _, other := range others {
			report.Alternatives = append(report.Alternatives, wire.Type(other))
		}
		report.Conditional, report.Inspected = t.isConditional(s.instr), s.generic == nil && t.isInspected(s)
	}
	syntax := t.syntaxOf(s.instr)
	if syntax == nil {
		return report, false
	}
	report.At = t.program.Span(syntax)
	return report, true
}

func (t *tracer) caseAround(s site) []Listed {
	assertion, ok := s.instr.(*ssa.TypeAssert)
	if !ok || s.checked && types.IsInterface(s.asked) {
		return nil
	}
	var listed []Listed
	for _, test := range t.contradicted(assertion) {
		if syntax := t.syntaxOf(test); syntax != nil {
			listed = append(listed, Listed{wire.Type(test.AssertedType), t.program.Span(syntax)})
		}
	}
	return listed
}

// addArrivals reports whether anything arrives that the site does not accept.
func (t *tracer) addArrivals(report *AssertionFlow, s site, others []types.Type, found *outcome) bool {
	if found == nil {
		return false
	}
	arrivals := slices.DeleteFunc(slices.Clone(found.sources), func(arrival source) bool { return s.accepts(arrival) && found.isReplaced(arrival, s) })
	arrivals = withoutTestMatches(s, arrivals)
	report.Defaulted = len(arrivals) < len(found.sources)
	report.Matched = slices.ContainsFunc(arrivals, s.accepts)
	report.Reach, report.MergesCallers, report.Keyed = found.reach, found.mergesCallers, found.keyed
	if found.mergesCallers && t.program.HasBrokenCode(ssautil.PackagePath(s.instr.Parent())) {
		report.Reach = max(report.Reach, open)
	}
	refused := t.refused(s, arrivals)
	var certain, unasked []source
	if !report.Matched {
		if found.gaps&exhausted != 0 {
			t.program.Exhausted(s.instr.Pos())
		}
		report.Void = t.void(s, found, report.Reach, len(others) == 0)
	} else if certain = t.certainArrivals(s); len(certain) > 0 {
		refused = certain
	} else if !types.IsInterface(s.asked) && !(len(others) == 0 && allConstants(refused) && mayBeMeantByConstant(s.asked)) {
		if unasked = t.strayForms(s, refused); len(unasked) == 0 || ssautil.IsEmptyInterface(s.operand.Type()) && found.mergesCallers && !found.keyed {
			return false
		}
		refused = unasked
	}
	presumed := t.addOtherForm(report, s, refused)
	if report.Reach >= foreign && len(certain) == 0 {
		// Half of the picture shows no more than that something comes in the wrong form.
		refused = slices.DeleteFunc(slices.Clone(refused), func(arrival source) bool {
			return !ssautil.Identical(arrival.value.Type(), otherForm(s.asked)) && !onlyPointerImplements(arrival.value.Type(), s.asked)
		})
	}
	// A case among others is suspect only about the other form, so nothing else is worth the searches.
	isSuspect := len(refused) > 0 && (!s.checked || len(others) == 0 || !found.mergesCallers || found.keyed || t.comesInTwoForms(s))
	direct := found
	if isSuspect && found.mergesCallers && len(certain) == 0 {
		direct = t.reaching(s, len(others) == 0, func(call ssa.CallInstruction) bool {
			return !t.mayGoElsewhere(call) && (ssautil.IsTestCode(s.instr.Parent()) || !ssautil.IsTestCode(call.Parent()))
		})
	}
	for at, arrival := range slices.Concat(refused, presumed) {
		if value, ok := t.describe(arrival, s, others); ok {
			value.Presumed, value.Certain, value.Unasked = at >= len(refused), len(certain) > 0, len(unasked) > 0
			value.Indirect = !value.Presumed && !value.Certain && !slices.Contains(direct.sources, arrival)
			value.AssertedElsewhere = (isSuspect || value.Presumed) && !value.Handled && t.isAssertedElsewhere(arrival)
			report.Values = append(report.Values, value)
		}
	}
	for _, decode := range found.decodes {
		if syntax := t.syntaxOf(decode); syntax != nil && ssautil.IsEmptyInterface(s.operand.Type()) {
			report.Decodes = append(report.Decodes, Decode{t.program.Span(syntax), t.mayKeepNumbers(decode)})
		}
	}
	return len(refused)+len(presumed)+len(found.decodes) > 0
}

// refused gives the arrivals that get as far as the site, and that it does not accept.
func (t *tracer) refused(s site, arrivals []source) []source {
	byKind := len(arrivals) > 0 && s.generic == nil && testsKind(s)
	return slices.DeleteFunc(slices.Clone(arrivals), func(arrival source) bool {
		given := arrival.value.Type()
		return s.accepts(arrival) || t.isRuledOut(arrival, s) || byKind && !sameKind(given, s.asked) ||
			!s.unwraps && !ssautil.Implements(given, s.operand.Type())
	})
}

// void says why nothing of the asked type can arrive at a site, if that needs no value to show it.
func (t *tracer) void(s site, found *outcome, reach reach, isAlone bool) string {
	switch {
	case !isAlone || len(found.decodes) > 0 || found.gaps&reflection != 0 || t.program.HasBrokenCode(ssautil.PackagePath(s.instr.Parent())):
	case !s.checked && reach == closed && found.gaps == 0 && len(found.sources) == 0 && !t.isTestedForNil(s):
		return "empty"
	case found.gaps&exhausted == 0 && t.neverEntersInterface(s.asked):
		return "private"
	}
	return ""
}

func (t *tracer) describe(arrival source, s site, others []types.Type) (Value, bool) {
	node, exact := t.expressionOf(arrival)
	if node == nil {
		return Value{}, false
	}
	given := arrival.value.Type()
	return Value{
		Type:         wire.Type(given),
		At:           t.program.Span(node),
		Package:      packageOf(arrival.by.Parent()),
		Exact:        exact && ssautil.Is[ast.Expr](node),
		Untyped:      ssautil.Is[*ssa.Const](arrival.value) && isUntyped(t.program.Decl(arrival.by.Parent()).Info, node),
		Handled:      slices.ContainsFunc(others, func(other types.Type) bool { return ssautil.Holds(given, other) }),
		NeedsPointer: onlyPointerImplements(given, s.asked),
		Misfit:       isMisfit(given, s.asked),
		MayBeNil:     ssautil.IsPointer(given) && !isAddress(arrival.value),
	}, true
}

func allConstants(arrivals []source) bool {
	return !slices.ContainsFunc(arrivals, func(arrival source) bool { return !ssautil.Is[*ssa.Const](arrival.value) })
}

func isAddress(value ssa.Value) bool {
	switch value.(type) {
	case *ssa.Alloc, *ssa.FieldAddr, *ssa.IndexAddr, *ssa.Global:
		return true
	}
	return false
}
