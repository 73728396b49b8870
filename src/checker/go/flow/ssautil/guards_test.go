package ssautil_test

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow/flowtest"
	"typemend/checker/flow/ssautil"
)

const helpers = `package m

import (
	"errors"
	"log"
	"os"
	"reflect"
	"testing"
)

type T struct{}

func here() {}

func usage()                { println("usage"); os.Exit(2) }
func usageTwice()           { println(); usage() }
func sometimes(n int)       { if n > 0 { usage() } }
func survives()             { defer func() { recover() }(); panic(1) }
func recursive()            { recursive() }
func must(err error)        { if err != nil { log.Fatal(err) } }
func mustToo(err error)     { must(err) }
func logs(err error)        { if err != nil { log.Print(err) } }
func wantErr(t *testing.T, err error) { if err == nil { t.Fatal() } }
func wantTrue(t testing.TB, ok bool)  { if !ok { t.Errorf("false") } }
func wantFalse(ok bool)     { if ok == true { panic(1) } }
func plain(t *testing.T, v any) { if v == nil { t.Fatal() } }
func generic[P any](p *P)   { if p == nil { usage() } }
func either(a, b *T)        { if a == nil && b == nil { usage() } }
func both(a, b *T)          { if a == nil || b == nil { usage() } }
func captures(p *T)         { defer func() { println(p) }(); if p == nil { usage() } }
func verify(p *T) error     { if p == nil { return errors.New("nil") }; return nil }
func verified(p *T)         { if err := verify(p); err != nil { panic(err) } }

func all[V any](t *testing.T, values ...V) {
	for _, value := range values {
		if v := reflect.ValueOf(value); v.Kind() == reflect.Pointer && v.IsNil() {
			t.Fatal()
		}
	}
}

func first(t *testing.T, values ...any) {
	if reflect.ValueOf(values[0]).IsNil() {
		t.Fatal()
	}
}

func absent(v any) bool {
	switch r := reflect.ValueOf(v); r.Kind() {
	case reflect.Map, reflect.Pointer:
		return r.IsNil()
	}
	return v == nil
}
func complain(t *testing.T) bool    { t.Log(); return false }
func present(t *testing.T, v any) bool { if !absent(v) { return true }; return complain(t) }
func layered(t *testing.T, v any)   { if present(t, v) { return }; t.FailNow() }
`

func load(t *testing.T, bodies []string) func(int) (*ssautil.Guards, *ssa.Function) {
	source := helpers
	for i, body := range bodies {
		source += fmt.Sprintf("func f%d(t *testing.T, p, q *T, err error, ok bool) { %s }\n", i, body)
	}
	program := flowtest.Load(t, map[string]string{"m.go": source})
	return func(i int) (*ssautil.Guards, *ssa.Function) {
		return ssautil.NewGuards(program), flowtest.Func(t, program, fmt.Sprint("f", i))
	}
}

func TestConditions(t *testing.T) {
	table := map[string]string{
		"if ok { here() }":                      "ok",
		"if !ok { return }; here()":             "ok",
		"if ok { println() }; here()":           "",
		"if p == nil { usage() }; here()":       "p set",
		"if p == nil { usageTwice() }; here()":  "p set",
		"if p == nil { t.Skip() }; here()":      "p set",
		"if p == nil { sometimes(0) }; here()":  "",
		"if p == nil { survives() }; here()":    "",
		"if p == nil { recursive() }; here()":   "",
		"must(err); here()":                     "err nil",
		"mustToo(err); if ok { here() }":        "ok, err nil",
		"here(); must(err)":                     "",
		"if ok { must(err) }; here()":           "",
		"logs(err); here()":                     "",
		"wantErr(t, err); here()":               "err set",
		"wantTrue(t, ok); here()":               "ok",
		"wantFalse(!ok); here()":                "ok",
		"wantTrue(t, p != nil); for { here() }": "p set",
	}
	bodies := slices.Sorted(maps.Keys(table))
	function := load(t, bodies)
	for i, body := range bodies {
		guards, fn := function(i)
		var got []string
		for condition := range guards.Conditions(flowtest.Call(t, fn, "here")) {
			if tested, isNil, ok := condition.NilTest(); ok {
				got = append(got, tested.Name()+map[bool]string{true: " nil", false: " set"}[isNil])
			} else {
				got = append(got, map[bool]string{false: "!"}[condition.Holds]+condition.Value.Name())
			}
		}
		if strings.Join(got, ", ") != table[body] {
			t.Errorf("%s: got %q, want %q", body, got, table[body])
		}
	}
}

func TestRulesOutNil(t *testing.T) {
	table := map[string]bool{
		"generic(p)":     true,
		"both(q, p)":     true,
		"either(p, q)":   false,
		"captures(p)":    true,
		"verified(p)":    true,
		"plain(t, p)":    false,
		"all(t, p)":      true,
		"all(t, q, p)":   true,
		"first(t, p, q)": true,
		"first(t, q, p)": false,
		"layered(t, p)":  true,
		"present(t, p)":  false,
	}
	bodies := slices.Sorted(maps.Keys(table))
	function := load(t, bodies)
	for i, body := range bodies {
		guards, fn := function(i)
		call, p := ssautil.Instructions[*ssa.Call](fn)[0], fn.Params[1]
		if got := guards.RulesOut(call, p, true); got != table[body] || guards.RulesOut(call, p, false) {
			t.Errorf("%s: rules out nil: %t, and other values: %t", body, got, guards.RulesOut(call, p, false))
		}
	}
}
