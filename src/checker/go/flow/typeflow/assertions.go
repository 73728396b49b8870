package typeflow

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow"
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
	// Accessor means that the function only returns the assertion.
	Accessor bool `json:"accessor"`
	// Case has the types of the case around an assertion that fails for one of them.
	Case []Listed `json:"case"`
	// NeverBoxed means that no visible code puts the asked type into an interface.
	NeverBoxed bool `json:"neverBoxed"`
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
	for fn := range functionsUnderReview(program) {
		sites := t.sitesIn(fn)
		for _, s := range sites {
			if report, ok := t.examine(s, sites); ok {
				flows = append(flows, report)
			}
		}
	}
	return flows
}

func (t *tracer) examine(s site, neighbours []site) (AssertionFlow, bool) {
	report := AssertionFlow{Asked: wire.Type(s.asked), Checked: s.checked, Unwraps: s.unwraps, Accessor: isAccessor(s), Case: t.caseAround(s)}
	if report.Case == nil && !t.addArrivals(&report, s, neighbours) {
		return report, false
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
	for _, test := range contradicted(assertion) {
		if syntax := t.syntaxOf(test); syntax != nil {
			listed = append(listed, Listed{wire.Type(test.AssertedType), t.program.Span(syntax)})
		}
	}
	return listed
}

// addArrivals reports whether anything arrives that the site does not accept.
func (t *tracer) addArrivals(report *AssertionFlow, s site, neighbours []site) bool {
	others := alternatives(s, neighbours)
	found := t.reaching(s, len(others) == 0)
	if found == nil {
		return false
	}
	report.Matched = slices.ContainsFunc(found.sources, s.accepts)
	report.Reach, report.MergesCallers, report.Keyed = found.reach, found.mergesCallers, found.keyed
	if found.mergesCallers && t.packageAround(s.instr).Blanked {
		report.Reach = max(report.Reach, open)
	}
	refused := slices.DeleteFunc(slices.Clone(found.sources), func(arrival source) bool {
		return s.accepts(arrival) || isRuledOut(arrival, s) || !s.unwraps && !implements(arrival.value.Type(), s.operand.Type())
	})
	if report.Matched && !types.IsInterface(s.asked) && !(len(others) == 0 && allConstants(refused)) {
		return false
	}
	presumed := t.addOtherForm(report, s, refused)
	if report.Reach >= foreign {
		// Half of the picture shows no more than that something comes in the wrong form.
		refused = slices.DeleteFunc(refused, func(arrival source) bool {
			return !identical(arrival.value.Type(), otherForm(s.asked)) && !onlyPointerImplements(arrival.value.Type(), s.asked)
		})
	}
	if len(refused)+len(presumed)+len(found.decodes) == 0 {
		return false
	}
	for _, other := range others {
		report.Alternatives = append(report.Alternatives, wire.Type(other))
	}
	for at, arrival := range slices.Concat(refused, presumed) {
		if value, ok := t.describe(arrival, s, others); ok {
			value.Presumed = at >= len(refused)
			// A case among others is suspect only about the other form, so nothing else is worth the searches.
			isSuspect := !s.checked || len(others) == 0 || !found.mergesCallers || found.keyed || t.comesInTwoForms(s)
			value.AssertedElsewhere = isSuspect && !value.Handled && t.isAssertedElsewhere(arrival)
			report.Values = append(report.Values, value)
		}
	}
	for _, decode := range found.decodes {
		if syntax := t.syntaxOf(decode); syntax != nil && isEmptyInterface(s.operand.Type()) {
			report.Decodes = append(report.Decodes, Decode{t.program.Span(syntax), t.mayKeepNumbers(decode)})
		}
	}
	report.Conditional, report.Inspected = isConditional(s.instr), s.generic == nil && t.isInspected(s)
	return true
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
		Exact:        exact && is[ast.Expr](node),
		Untyped:      is[*ssa.Const](arrival.value) && isUntyped(t.packageAround(arrival.by).Info, node),
		Handled:      slices.ContainsFunc(others, func(other types.Type) bool { return holds(given, other) }),
		NeedsPointer: onlyPointerImplements(given, s.asked),
	}, true
}

func allConstants(arrivals []source) bool {
	return !slices.ContainsFunc(arrivals, func(arrival source) bool { return !is[*ssa.Const](arrival.value) })
}
