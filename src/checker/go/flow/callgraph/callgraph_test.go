package callgraph_test

import (
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/ssa"

	"typemend/checker/flow/callgraph"
	"typemend/checker/flow/flowtest"
	"typemend/checker/flow/ssautil"
)

var files = map[string]string{
	"shape/shape.go": `package shape

type Shape interface { Area() int; Name() string }
type Token struct{}
type Lexer struct{ Next func() *Token }

func Measure(s Shape) int   { return s.Area() }
func Pull(l Lexer) bool     { return l.Next() == nil }
func Count(f func() int) int { return f() }
`,
	// It implements Shape without importing it.
	"square/square.go": `package square

type Square struct{}
type Line struct{}
type half struct{}
type Whole struct{ half }

func (*Square) Area() int   { return 1 }
func (Square) Name() string { return "" }
func (Line) Area() int      { return 0 }
func (half) Area() int      { return 2 }
func (Whole) Name() string  { return "" }
`,
	"m.go": `package m

import (
	"example.com/m/shape"
	"example.com/m/square"
)

func stored() *shape.Token { return nil }
func called() *shape.Token { return nil }
func one() int             { return 1 }

func Static()  { called() }
func Boxed()   { shape.Shape(&square.Square{}).Area() }
func Wire() (shape.Lexer, func() int) { return shape.Lexer{Next: stored}, one }
func Local()   { f := one; func() { println(f) }(); f() }
`,
}

func TestCallees(t *testing.T) {
	program := flowtest.Load(t, files)
	for caller, want := range map[string]string{
		"Static":  "called",
		"Local":   "one",
		"Measure": "Square.Area half.Area",
		"Boxed":   "Square.Area",
		"Pull":    "stored",
		"Count":   "",
	} {
		calls := ssautil.Instructions[*ssa.Call](flowtest.Func(t, program, caller))
		if got := names(callgraph.New(program).Callees(calls[len(calls)-1])); got != want {
			t.Errorf("%s calls %q, want %q", caller, got, want)
		}
	}
}

func TestCallers(t *testing.T) {
	program := flowtest.Load(t, files)
	for callee, want := range map[string]string{
		"called":      "Static",
		"stored":      "Pull",
		"Square.Area": "Boxed Measure",
		"half.Area":   "Measure",
		"Line.Area":   "",
	} {
		var callers []*ssa.Function
		for _, site := range callgraph.New(program).Callers(flowtest.Func(t, program, callee)) {
			callers = append(callers, site.Parent())
		}
		if got := names(callers); got != want {
			t.Errorf("%s is called by %q, want %q", callee, got, want)
		}
	}
}

func names(fns []*ssa.Function) string {
	var all []string
	for _, fn := range fns {
		all = append(all, flowtest.Name(fn))
	}
	slices.Sort(all)
	return strings.Join(all, " ")
}
