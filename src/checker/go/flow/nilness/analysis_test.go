package nilness_test

import (
	"fmt"
	"strings"
	"testing"

	"typemend/checker/flow/flowtest"
	"typemend/checker/flow/nilness"
)

const shared = `package m

import "errors"

type E struct{}

func (*E) Error() string { return "failed" }

type Shape interface{ Area() int }

type Square struct{ side int }

func (s *Square) Area() int { return s.side }

type Blank struct{ side int }

func (b *Blank) Area() int {
	if b == nil {
		return 0
	}
	return b.side
}

type Reply struct{ Fault *E }

type Hook func() *E

var last *E

func check(n int) *E {
	if n < 0 {
		return &E{}
	}
	return nil
}

func open(n int) (*Square, error) {
	if n < 0 {
		return nil, errors.New("negative")
	}
	return &Square{n}, nil
}

func partial(n int) (*Square, error) {
	if n == 0 {
		return nil, errors.New("empty")
	}
	return &Square{n}, errors.New("short")
}

func optional(n int) (*Square, error) {
	if n == 0 {
		return nil, nil
	}
	return open(n)
}

func forwarded(n int) (*Square, error) {
	defer println()
	return open(n)
}

func passes(hook Hook) bool { return hook() == nil }
`

// facts gives, for each body of a function with this signature, what is said of the typed nils in it.
func facts(t *testing.T, signature string, table map[string]string, say func(*nilness.Analysis, nilness.TypedNil) string) {
	source, bodies := shared, map[string]string{}
	for body := range table {
		name := fmt.Sprint("F", len(bodies))
		bodies[name] = body
		source += fmt.Sprintf("func %s%s { %s }\n", name, signature, body)
	}
	analysis := nilness.New(flowtest.Load(t, map[string]string{"m.go": source}))
	got := map[string]string{}
	for _, found := range analysis.TypedNils() {
		got[bodies[found.Conversion.Parent().Name()]] += say(analysis, found)
	}
	for body, want := range table {
		if got[body] != want {
			t.Errorf("%s: got %q, want %q", body, got[body], want)
		}
	}
}

func TestSources(t *testing.T) {
	facts(t, "(n int, r Reply, m map[int]*E, v any, hook Hook, given *E) error", map[string]string{
		"var e *E; if n > 0 { e = &E{} }; return e":    "variable e",
		"var e *E; for range n { e = &E{} }; return e": "variable e",
		"return check(n)":          "return check",
		"return r.Fault":           "field Fault",
		"return last":              "global last",
		"return m[n]":              "lookup",
		"e, _ := v.(*E); return e": "assertion",
		"if given == nil { println() }; return given": "tested",
		"return hook()":    "unseen",
		"return given":     "",
		"return (*E)(nil)": "",
		"if e, ok := m[n]; ok { return e }; return nil":  "",
		"if r.Fault == nil { panic(1) }; return r.Fault": "",
	}, func(_ *nilness.Analysis, found nilness.TypedNil) string {
		return strings.TrimSpace(string(found.Source.Kind) + " " + found.Source.Name)
	})
}

func TestPairing(t *testing.T) {
	facts(t, "(n int) (s Shape, isNil bool)", map[string]string{
		"s, _ = open(n); return s, s == nil":      "{SetOnSuccess:true NilOnFailure:true}",
		"s, _ = forwarded(n); return s, s == nil": "{SetOnSuccess:true NilOnFailure:true}",
		"s, _ = partial(n); return s, s == nil":   "{SetOnSuccess:true NilOnFailure:false}",
		"s, _ = optional(n); return s, s == nil":  "{SetOnSuccess:false NilOnFailure:true}",
	}, func(analysis *nilness.Analysis, found nilness.TypedNil) string {
		return fmt.Sprintf("%+v", analysis.PairingOf(found.Conversion))
	})
}

func TestReliance(t *testing.T) {
	facts(t, "(keep func(Shape)) bool", map[string]string{
		"var b *Blank; var s Shape = b; s.Area(); return s == nil":                  "certain Area",
		"var b *Blank; var s Shape = b; keep(s); return s == nil":                   "possible Area",
		"var b *Blank; var s Shape = b; return s != nil && s.Area() > 0":            "none",
		"var q *Square; var s Shape = q; isNil := s == nil; s.Area(); return isNil": "none",
		"var q *Square; var s Shape = q; _ = s.(*Square); return s == nil":          "certain ",
	}, func(analysis *nilness.Analysis, found nilness.TypedNil) string {
		reliance, ok := analysis.RelianceOn(found.Conversion)
		if !ok {
			return "none"
		}
		return map[bool]string{true: "certain ", false: "possible "}[reliance.IsCertain] + reliance.Method
	})
}
