package typeflow_test

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"

	"typemend/checker/flow/flowtest"
	"typemend/checker/flow/typeflow"
	"typemend/checker/wire"
)

const source = `package m

import (
	"context"
	"encoding/json"
	"fmt"
	"sync"
)

type box struct{ held, never any }
type key struct{}
type Busy struct{}
type Seal interface{ fits(any) bool }
type wax struct{}
type tape struct{}

func (*Busy) Error() string { return "" }

var registry sync.Map

func identity(v any) any { return v }

func throughCall() int64           { return identity(int8(1)).(int64) }
func otherCaller() int             { return identity(2).(int) }
func throughField(b *box) string   { b.held = 1.5; return b.held.(string) }
func neverStored(b *box) string    { return b.never.(string) }
func throughContext(c context.Context) bool { return context.WithValue(c, key{}, 'x').Value(key{}).(bool) }
func throughMap() uint             { registry.Store("a", true); registry.Store("b", uint(1)); v, _ := registry.Load("a"); return v.(uint) }
func decoded(data []byte) int      { var v any; json.Unmarshal(data, &v); return v.(int) }
func certain(v any) string         { return v.(string) }
func callsCertain()                { certain("a"); certain([]int{}); throughField(nil); neverStored(nil) }
func (wax) fits(v any) bool        { return v.(bool) }
func (tape) fits(v any) bool       { return true }
func dispatches(s Seal) bool       { return s.fits(uint16(1)) }
func wrapped() bool                { _, ok := fmt.Errorf("%w", &Busy{}).(*Busy); return ok }
func formatted() bool              { _, ok := fmt.Errorf("%v", &Busy{}).(*Busy); return ok }
func failed(err error) *Busy       { b, ok := err.(*Busy); if !ok { *b = Busy{} }; return b }
`

// functionAt names the function on whose line a span starts.
func functionAt(at wire.Span) string {
	line := source[strings.LastIndex(source[:at.Start], "\n")+1:]
	return regexp.MustCompile(`^func (?:\(\w+\) )?(\w+)`).FindStringSubmatch(line)[1]
}

func TestFacts(t *testing.T) {
	program := flowtest.Load(t, map[string]string{"m.go": source})
	got := map[string]string{}
	for _, found := range typeflow.AssertionFlows(program) {
		var facts []string
		for _, value := range found.Values {
			facts = append(facts, value.Type.String())
		}
		for fact, holds := range map[string]bool{
			"matched": found.Matched, "keyed": found.Keyed, "decoded": len(found.Decodes) > 0, found.Void: found.Void != "",
			"certain":  slices.ContainsFunc(found.Values, func(v typeflow.Value) bool { return v.Certain }),
			"indirect": slices.ContainsFunc(found.Values, func(v typeflow.Value) bool { return v.Indirect }),
		} {
			if holds {
				facts = append(facts, fact)
			}
		}
		slices.Sort(facts)
		got[functionAt(found.At)] = strings.Join(facts, " ")
	}
	for _, found := range typeflow.WrappedErrors(program) {
		got[functionAt(found.At)] = fmt.Sprint("wrappers: ", len(found.Wrappers))
	}
	for _, found := range typeflow.FailedUses(program) {
		got[functionAt(found.At)] = "nil " + source[found.At.Start:found.At.End]
	}
	want := map[string]string{
		"throughCall":    "int8",
		"throughField":   "float64",
		"neverStored":    "empty",
		"throughContext": "keyed rune",
		"throughMap":     "bool keyed",
		"decoded":        "decoded",
		"certain":        "[]int certain matched",
		"fits":           "indirect uint16",
		"wrapped":        "wrappers: 1",
		"failed":         "nil b",
	}
	if !maps.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}
