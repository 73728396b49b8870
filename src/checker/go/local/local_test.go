package local_test

import (
	"fmt"
	"go/ast"
	"regexp"
	"strings"
	"testing"

	"typemend/checker/flow/flowtest"
	"typemend/checker/load"
	"typemend/checker/local"
	"typemend/checker/wire"
)

const prelude = `package m

import ("errors"; "fmt"; "io"; "log"; "os"; "sort"; "strings"; "testing")

type T struct { p *int; n int; next *T; m map[string]*int; inner struct{ p *int } }
type Owner struct{ state *T }
type Doer interface{ Do(*T); Fatalf(string, ...any) }

var global *int
var saved *T
var errGone, errLast = errors.New("gone"), errors.New("none yet")

func forget() { errLast = nil }

func use(...any)            {}
func cond() bool            { return len(os.Args) > 1 }
func maybe() *int           { if cond() { return nil }; return new(int) }
func fresh() *T             { t := &T{}; t.n = 1; return t }
func open() (*T, error)     { if cond() { return nil, errGone }; if cond() { return nil, fmt.Errorf("no") }; return fresh(), nil }
func reopen() (*T, error)   { return open() }
func lenient() (*T, error)  { if cond() { return nil, nil }; return fresh(), nil }
func die(text string)       { quit(text) }
func quit(text string)      { fmt.Println(text); os.Exit(1) }
func (t *T) SkipOne()       { t.n++ }
func (t *T) clear()         { t.p = nil }
func (t *T) size() int      { return t.n }
func (t *T) keep()          { saved = t }
func (t *T) self() *T       { return t }
func (t T) bump()           { t.n++ }
func (o *Owner) reset()     { o.state.clear() }
func set(p **int)           { *p = nil }
func each(ts ...*T)         { for _, t := range ts { t.n = 0 } }
func ping(t *T)             { pong(t) }
func pong(t *T)             { if cond() { ping(t) }; t.n = 0 }
var _, _, _, _ = log.Fatal, sort.Ints, strings.Cut, testing.Short
`

// A row is a function's body and the answer. ‹Marks› are the nodes that are asked about, in the order of their ends.
type row struct{ body, want string }

type question struct {
	*local.Function
	marks []ast.Node
	text  func(ast.Node) string
}

func (q question) expression() ast.Expr { return q.marks[0].(ast.Expr) }

func (q question) last() ast.Node { return q.marks[len(q.marks)-1] }

var mark = regexp.MustCompile(`‹([^‹›]*)›`)

// check puts all rows in one package, which need not compile.
func check(t *testing.T, rows []row, ask func(question) any) {
	const header = "\nfunc _(p, q *int, t, u *T, v T, o *Owner, d Doer, x any, m map[string]*int, xs []int, tb *testing.T) (r *int, err error) {\n"
	source, spans := prelude, make([][]wire.Span, len(rows))
	for i, row := range rows {
		source += strings.Replace(header, "_", fmt.Sprint("f", i), 1)
		body := row.body
		for at := mark.FindStringSubmatchIndex(body); at != nil; at = mark.FindStringSubmatchIndex(body) {
			inner := body[at[2]:at[3]]
			spans[i] = append(spans[i], wire.Span{Path: "m.go", Start: len(source) + at[0], End: len(source) + at[0] + len(inner)})
			body = body[:at[0]] + inner + body[at[1]:]
		}
		source += body + "\nreturn\n}\n"
	}
	program := flowtest.LoadBroken(t, map[string]string{"m.go": source}).Loaded
	for i, row := range rows {
		q := question{text: func(node ast.Node) string { return program.Text(program.SpanOf(node)) }}
		var place load.Place
		for _, span := range spans[i] {
			var ok bool
			if place, ok = program.Locate(span); !ok {
				t.Fatalf("the rows do not parse: %+v", *program.Errors()[0])
			}
			q.marks = append(q.marks, place.Path[0])
		}
		q.Function = local.New(program, place.Path[len(place.Path)-2].(ast.Decl), place.Info)
		if got := strings.TrimSpace(fmt.Sprint(ask(q))); got != row.want {
			t.Errorf("%s\n\tgot %q, want %q", row.body, got, row.want)
		}
	}
}

func TestHasNoEffect(t *testing.T) {
	check(t, []row{
		{`use(‹t.size()›)`, "true"},
		{`use(‹fresh()›)`, "true"},
		{`use(‹reopen()›)`, "true"},
		{`use(‹fmt.Sprint(t.self().n)›)`, "true"},
		{`‹v.bump()›`, "true"},
		{`use(‹func() { t.clear() }›)`, "true"},
		{`‹t.SkipOne()›`, "false"},
		{`‹o.reset()›`, "false"},
		{`‹t.keep()›`, "false"},
		{`‹each(t)›`, "false"},
		{`‹ping(t)›`, "false"},
		{`‹d.Do(t)›`, "false"},
		{`‹die("now")›`, "false"},
		{`‹func() { t.clear() }()›`, "false"},
		{`var c chan int; use(‹<-c›)`, "false"},
		{`‹{ own := map[int]int{}; own[1] = 2; delete(own, 3) }›`, "true"},
		{`‹{ own := &T{}; own = t; own.n = 1 }›`, "false"},
		{`‹{ own := &T{next: t}; own.next.n = 1 }›`, "false"},
		{`‹{ own := T{next: t}; own.next.n = 1 }›`, "false"},
		{`‹{ delete(m, "a") }›`, "false"},
	}, func(q question) any { return q.HasNoEffect(q.last()) })
}

func TestNilness(t *testing.T) {
	check(t, []row{
		{`use(‹p›)`, "unknown"},
		{`if p != nil { var n int = ‹p› }`, "notNil"},
		{`if p == nil { use(‹p›) }`, "nil test"},
		{`if p == nil || cond() { return }; use(‹p›)`, "notNil"},
		{`if p == nil && cond() { return }; use(‹p›)`, "mayBeNil test"},
		{`use(p != nil && ‹p› > 0)`, "notNil"},
		{`use(!(p == nil) || ‹p› > 0)`, "nil test"},
		{`if p == nil { p = new(int) }; use(‹p›)`, "notNil"},
		{`switch { case p == nil: default: use(‹p›) }`, "notNil"},
		{`switch { case p == nil: fallthrough; default: use(‹p›) }`, "mayBeNil test"},
		{`switch p { case nil: return }; use(‹p›)`, "notNil"},
		{`switch x.(type) { case int, string: use(‹x›) }`, "notNil"},
		{`for p == nil { p = maybe() }; use(‹p›)`, "notNil"},
		{`if p == nil { goto end }; use(‹p›); end: use()`, "notNil"},
		{`use(*p); use(‹p›)`, "notNil"},
		{`n := new(int); n++; use(‹n›)`, "notNil"},
		{`t.n = 1; use(‹t›)`, "notNil"},
		{`t.size(); use(‹t›)`, "unknown"},
		{`use(m["a"]); use(‹m›)`, "unknown"},
		{`m["a"] = p; use(‹m›)`, "notNil"},
		{`for k := range m { use(‹m›, k) }`, "notNil"},
		{`if _, ok := m["a"]; ok { use(‹m›) }`, "notNil"},
		{`if p != nil { p := q; use(‹p›) }`, "unknown"},

		// What ends a branch.
		{`if p == nil { log.Fatal() }; use(‹p›)`, "notNil"},
		{`if p == nil { tb.Skip() }; use(‹p›)`, "notNil"},
		{`if p == nil { die("") }; use(‹p›)`, "notNil"},
		{`if p == nil { t.SkipOne() }; use(‹p›)`, "mayBeNil test"},
		{`if p == nil { d.Fatalf("") }; use(‹p›)`, "mayBeNil test"},
		{`panic := func(any) {}; if p == nil { panic(0) }; use(‹p›)`, "mayBeNil test"},

		// What ends a guard.
		{`if t.p == nil { return }; t = u; use(‹t.p›)`, "unknown"},
		{`if p == nil { return }; for range xs { use(‹p›); p = q }`, "unknown"},
		{`if p == nil { return }; for _, p = range []*int{} { use(‹p›) }`, "unknown"},
		{`if t.p == nil { return }; t.n++; t.SkipOne(); fmt.Println(t); use(‹t.p›)`, "notNil"},
		{`if t.p == nil { return }; t.clear(); use(‹t.p›)`, "unknown"},
		{`if t.p == nil { return }; t.self().clear(); use(‹t.p›)`, "unknown"},
		{`if t.p == nil { return }; u.p = nil; use(‹t.p›)`, "unknown"},
		{`if t.p == nil { return }; u.clear(); use(‹t.p›)`, "unknown"},
		{`if t.p == nil { return }; *u = v; use(‹t.p›)`, "unknown"},
		{`if t.p == nil { return }; d.Do(t); use(‹t.p›)`, "unknown"},
		{`if t.p == nil { return }; v.p = nil; use(‹t.p›)`, "notNil"},
		{`if t.p == nil { return }; defer t.clear(); use(‹t.p›)`, "notNil"},
		{`s := o.state; if s.p == nil { return }; o.reset(); use(‹s.p›)`, "unknown"},
		{`if p == nil { return }; set(&p); use(‹p›)`, "unknown"},
		{`pp := &p; if p == nil { return }; *pp = nil; use(‹p›)`, "unknown"},
		{`drop := func() { p = nil }; if p == nil { return }; drop(); use(‹p›)`, "unknown"},
		{`defer func() { p = nil }(); if p == nil { return }; cond(); use(‹p›)`, "notNil"},
		{`if global == nil { return }; fmt.Println(); use(‹global›)`, "notNil"},
		{`if global == nil { return }; cond(); use(‹global›)`, "unknown"},
		{`k := "a"; if m[k] == nil { return }; use(‹m[k]›)`, "notNil"},
		{`k := "a"; if m[k] == nil { return }; k = "b"; use(‹m[k]›)`, "unknown"},
		{`if m["a"] == nil { return }; delete(m, "a"); use(‹m["a"]›)`, "unknown"},
		{`if p == nil { return }; use(func() { use(‹p›) })`, "notNil"},
		{`if p == nil { return }; defer func() { use(‹p›) }(); p = q`, "unknown"},
		{`c := make(chan *int); p = new(int); select { case p = <-c: default: use(‹p›) }`, "notNil"},
		{`c := make(chan *int); p = new(int); select { case p = <-c: use(‹p›) }`, "unknown"},

		// Definitions.
		{`var n *int; use(‹n›)`, "nil zero"},
		{`use(‹r›)`, "nil zero"},
		{`var n *int; for range xs { n = new(int) }; use(‹n›)`, "mayBeNil zero"},
		{`var n *int; if cond() { n = &xs[0] } else { n = new(int) }; use(‹n›)`, "notNil"},
		{`p, q = new(int), nil; p, q = q, p; use(‹p›)`, "nil literal"},
		{`w := &T{p: new(int)}; use(‹w.p›)`, "notNil"},
		{`w := T{n: 1}; use(‹w.inner.p›)`, "nil zero"},
		{`w := make(map[int]map[int]T); use(‹w[1]›)`, "nil zero"},
		{`w := make(map[int]map[int]T); w[1] = map[int]T{}; use(‹w[1]›)`, "notNil"},
		{`x = p; use(‹x›)`, "notNil"},
		{`cond(); use(‹errGone›)`, "notNil"},
		{`use(‹io.EOF›)`, "notNil"},
		{`use(‹errLast›)`, "unknown"},
		{`use(‹m["a"]›)`, "mayBeNil missingKey"},
		{`n, ok := m["a"]; if ok { use(‹n›) }`, "unknown"},
		{`n, _ := m["a"]; use(‹n›)`, "mayBeNil failure"},
		{`use(‹fresh()›)`, "notNil"},
		{`use(‹maybe()›)`, "mayBeNil callee"},
		{`w, err := reopen(); if err != nil { return }; use(‹w›)`, "notNil"},
		{`w, err := lenient(); if err != nil { return }; use(‹w›)`, "unknown"},
		{`w, err := open(); use(‹w›); use(err)`, "mayBeNil failure"},
		{`w, err := open(); _, err = open(); if err != nil { return }; use(‹w›)`, "unknown"},
	}, func(q question) any {
		found := q.NilnessOf(q.expression(), q.last())
		return fmt.Sprint(found.State, " ", found.Source)
	})
}

func TestLiveness(t *testing.T) {
	check(t, []row{
		{`‹p› = 1`, "no"},
		{`‹p› = q; use(p)`, "yes p"},
		{`if cond() { ‹p› = 1; return }; use(*p)`, "no"},
		{`‹p› = q; *p = 1`, "yes *p"},
		{`‹p› = q; p = nil; use(p)`, "no"},
		{`for range xs { use(p); ‹p› = q }`, "yes p"},
		{`for _, n := range xs { use(n); ‹n› = 1 }`, "no"},
		{`for range xs { n := 0; use(n); ‹n› = 1 }`, "no"},
		{`again: use(p); ‹p› = q; if cond() { goto again }`, "yes p"},
		{`‹r› = q`, "yes return"},
		{`‹r› = q; return nil, nil`, "no"},
		{`defer func() { use(r) }(); ‹r› = q; return nil, nil`, "unknown"},
		{`‹p› = q; use(func() { use(p) })`, "yes func() { use(p) }"},
		{`use(func() { ‹p› = q })`, "unknown"},
		{`pp := &p; ‹p› = q; use(*pp)`, "unknown"},
		{`‹v.p› = q; use(v.n)`, "no"},
		{`‹v.p› = q; v.size()`, "yes v.size"},
		{`‹t.p› = q`, "unknown"},
		{`‹t.p› = q; t.p = p`, "no"},
		{`‹global› = q`, "unknown"},
	}, func(q question) any {
		found := q.LivenessAfter(q.expression(), q.last())
		text := string(found.IsLive)
		for _, read := range found.Reads {
			text += " " + q.text(read)
		}
		return text
	})
}

func TestDefinitions(t *testing.T) {
	check(t, []row{
		{`use(‹p›)`, "initial"},
		{`use(‹r›)`, "zeroed"},
		{`if cond() { p = q }; use(‹p›)`, "initial assigned(q)"},
		{`n := 1; n = 2; use(‹n›)`, "assigned(2)"},
		{`n := 1; for range xs { use(‹n›); n++ }`, "assigned(1) updated"},
		{`_, err = open(); use(‹err›)`, "received(open())"},
		{`for _, n := range xs { use(‹n›) }`, "ranged(xs)"},
		{`switch y := x.(type) { default: use(‹y›) }`, "switched(x)"},
		{`p = q; set(&p); use(‹p›)`, "hidden assigned(q)"},
		{`w := v; w.n = 1; use(‹w›)`, "assigned(v) assigned(1)"},
	}, func(q question) any {
		text := ""
		for _, definition := range q.Definitions(q.expression(), q.last()) {
			if text += " " + string(definition.Kind); definition.Value != nil {
				text += "(" + q.text(definition.Value) + ")"
			}
		}
		return text
	})
}

func TestConditions(t *testing.T) {
	check(t, []row{
		{`if p != nil && !cond() { ‹use()› }`, "cond():false p != nil:true"},
		{`if p != nil || q != nil { ‹use()› }`, ""},
		{`if err == nil { return }; ‹return›`, "err == nil:false"},
		{`if err != nil { _, err = open(); ‹return› }`, ""},
		{`for v.n > 0 { ‹use()›; v.n-- }`, "v.n > 0:true"},
		{`if v.n > 0 { for range xs { ‹use()›; v.n-- } }`, ""},
		{`switch v.n { case 1: case 2: ‹use()› }`, "2:true 1:false"},
	}, func(q question) any {
		text := ""
		for _, condition := range q.Conditions(q.last()) {
			text += fmt.Sprint(" ", q.text(condition.Test), ":", condition.Holds)
		}
		return text
	})
}

func TestHasSucceeded(t *testing.T) {
	check(t, []row{
		{`n, ok := ‹x.(int)›; if ok { use(‹n›) }`, "true"},
		{`n, ok := ‹x.(int)›; if !ok { use(‹n›) }`, "false"},
		{`n, ok := ‹x.(int)›; ok = cond(); if ok { use(‹n›) }`, "false"},
		{`n, ok := ‹x.(int)›; if !ok { return }; use(func() { use(‹n›) })`, "true"},
		{`w, err := ‹open()›; if err != nil { tb.Fatal() }; use(‹w›)`, "true"},
		{`if ‹errors.As(err, &x)› || cond() { use(‹x›) }`, "false"},
		{`switch { case ‹errors.As(err, &x)›: use(‹x›) }`, "true"},
		{`found := ‹errors.As(err, &x)›; use(found && ‹x› != nil)`, "true"},
	}, func(q question) any { return q.HasSucceeded(q.expression(), q.last()) })
}

func TestAlwaysReaches(t *testing.T) {
	check(t, []row{
		{`use(‹p›); if cond() { use() }; use(‹q›)`, "true"},
		{`use(‹p›); if cond() { return }; use(‹q›)`, "false"},
		{`use(‹p›); if cond() { log.Fatal() }; use(‹q›)`, "false"},
		{`use(‹p›); use(cond() && ‹q› != nil)`, "false"},
		{`use(‹p›); for range xs { use(‹q›) }`, "false"},
		{`for { use(‹p›); if cond() { continue }; use(‹q›) }`, "false"},
	}, func(q question) any { return q.AlwaysReaches(q.marks[0], q.last()) })
}

func TestTypeTest(t *testing.T) {
	check(t, []row{
		{`switch x.(type) { case int: use(‹x› + 1) }`, "int"},
		{`switch y := x.(type) { case bool: case int, uint: use(‹y› + 1) }`, "int uint"},
		{`switch x.(type) { case int: default: use(‹x›) }`, ""},
		{`switch x.(type) { case int: x = ""; use(‹x›) }`, ""},
		{`switch x.(type) { case int: use(‹x›); x = "" }`, "int"},
		{`if _, ok := x.(int); !ok { return }; use(‹x›)`, "int"},
		{`_, ok := x.(int); x = ""; if ok { use(‹x›) }`, ""},
		{`if _, ok := x.(int); ok { use(func() { use(‹x›) }) }`, "int"},
	}, func(q question) any {
		text := ""
		if found := q.TypeTestOf(q.expression()); found != nil {
			for _, tested := range found.Types {
				text += " " + q.text(tested)
			}
		}
		return text
	})
}

func TestWrittenBetween(t *testing.T) {
	check(t, []row{
		{`use(‹v›); v.n++; ‹use()›`, "yes"},
		{`use(‹v›); *v.p = 1; v.bump(); v.size(); ‹use()›`, "no"},
		{`use(‹v›); v.SkipOne(); ‹use()›`, "yes"},
		{`use(‹v›); if cond() { v.n++; return }; ‹use()›`, "no"},
		{`use(‹v›); for range xs { ‹use()›; v.n++ }`, "yes"},
		{`for range xs { use(‹v›); ‹use()›; v.n++ }`, "no"},
		{`use(‹xs[0]›); sort.Ints(xs); ‹use()›`, "yes"},
		{`use(‹xs[0]›); xs[1] = 0; ‹use()›`, "no"},
		{`use(‹xs[0]›); *p = 0; ‹use()›`, "unknown"},
		{`use(‹*p›); t.SkipOne(); ‹use()›`, "unknown"},
		{`n := maybe(); use(‹*n›); cond(); ‹use()›`, "unknown"},
		{`use(‹*t›); u.n = 0; ‹use()›`, "unknown"},
	}, func(q question) any {
		return q.WrittenBetween(q.expression(), false, q.marks[0], q.last())
	})
}

func describe(usage local.Usage) (text string) {
	for i, places := range [][]ast.Node{usage.Writes, usage.Keeps, usage.Returns, usage.Compares, usage.Unknown} {
		if len(places) > 0 {
			text += " " + []string{"writes", "keeps", "returns", "compares", "unknown"}[i]
		}
	}
	if len(usage.Writes) > 0 && usage.IsConfined {
		text += " only"
	}
	return text
}

func TestUsageOfArgument(t *testing.T) {
	check(t, []row{
		{`‹t›.size()`, ""},
		{`‹t›.SkipOne()`, "writes only"},
		{`‹t›.keep()`, "keeps"},
		{`‹t›.self()`, "returns"},
		{`‹map[int]T{}[0]›.clear()`, "writes only"},
		{`‹o›.reset()`, ""},
		{`‹t›.bump()`, "writes only"},
		{`each(t, ‹v›)`, "writes"},
		{`ping(‹v›)`, "writes"},
		{`(*T).clear(‹t›)`, "writes only"},
		{`d.Do(‹t›)`, "unknown"},
		{`fmt.Println(‹t›)`, ""},
		{`sort.Ints(‹xs›)`, "writes"},
		{`‹new(strings.Reader)›.Len()`, ""},
		{`‹new(strings.Reader)›.ReadByte()`, "writes only"},
	}, func(q question) any { return describe(q.UsageOfArgument(q.expression())) })
}

func TestUsageOfVariable(t *testing.T) {
	check(t, []row{
		{`‹w› := t; use(w.n); w = u`, ""},
		{`‹w› := t; c := *w; c.n++; w.bump(); *w.p = 1`, ""},
		{`‹w› := t; c := w; c.n++`, "writes"},
		{`‹w› := t; n := &w.n; *n = 1`, "writes"},
		{`‹w› := t; return &w.n, nil`, "returns"},
		{`‹w› := t; return w.p, nil`, ""},
		{`‹w› := t; use(w == u, w != nil)`, "compares"},
		{`‹w› := t; go func() { use(w.n) }()`, "keeps"},
		{`‹w› := t; func() { use(w.n) }()`, ""},
		{`‹w› := v; w.SkipOne()`, "writes"},
		{`‹w› := v; u.next = &w`, "keeps"},
	}, func(q question) any { return describe(q.UsageOfVariable(q.expression())) })
}
