import { expect, test } from "@jest/globals";
import { testSnippets } from "./table.ts";

function counter(star: string): string {
  return `
type adder interface{ add() }
type counter struct{ n int }
func (c ${star}counter) add() { c.n++ } //!`;
}
const FIXED = counter("«|*»");
const EXPLAINED = counter("");

const finding = testSnippets("lost-write", {
  "takes the address wherever an interface needs it": `${FIXED}
var _ adder = «|&»counter{}
type holder struct{ a adder }
func use(ch chan adder, p *counter) adder {
	var c counter
	ch <- «|&»c
	_ = holder{a: «|&»counter{n: 1}}
	_ = []adder{«|&»counter{}, «*|»p}
	_ = map[string]adder{"a": adder(«|&»counter{})}
	return «|&»counter{}
}`,
  "follows a struct that embeds the type": `${FIXED}
type byValue struct{ counter }
type byPointer struct{ *counter }
var a, b adder = «|&»byValue{}, byPointer{}`,
  "holds a call's result in a variable": `${FIXED}
func newTally() counter { return counter{} }
func use() adder {
	«|tally := newTally()
	»return «newTally()|&tally»
}`,
  "names the pointer type in a check of a type with no literal": `
type level int
func (l «|*»level) up() { «|*»l++ } //!
var _ interface{ up() } = «level(0)|(*level)(nil)»`,
  "keeps one-line methods lined up": `
type list []int

func (l list) size() int  «| »{ return len(l) }
func (l «|*»list) push(x int) { «|*»l = append(«|*»l, x) } //!

func (l list) first() int { return l[0] }
func (l «|*»list) clear()« |»    { «|*»l = nil } //!`,
  "calls on a literal through its address": `${FIXED}
func use() { «counter{}|(&counter{})».add() }`,
  "converts the value methods that call it": `${FIXED}
func (c «|*»counter) twice() { c.add(); c.add() }
type server struct{ hits counter }
func (s «|*»server) serve() { s.hits.twice() }
func (c counter) plusOne() counter { c.add(); return c }`,
  "gives its own receiver to an interface": `
type visitor interface{ visit(int) }
type depth struct{ most int }
func walk(v visitor, n int) {}
func show(d depth) {}
func (d «|*»depth) visit(n int) {
	walk(d, n-1)
	show(«|*»d)
	d.most = n //!
}`,
  "ranges over the elements themselves": `${FIXED}
func one(all []counter) {
	for «_, c|i» := range all {
		«c|all[i]».add()
	}
}
func several(all []counter) (sum int) {
	for at«, c|» := range all {
		«|c := &all[at]
		»c.add()
		sum += at * c.n
	}
	return sum
}
func gather(all []counter) (adders []adder) {
	for «_, c|i» := range all {
		adders = append(adders, «c|&all[i]»)
	}
	return adders
}`,
  "leaves a copy that is stored back": `${FIXED}
func use(m map[string]counter) {
	for k, c := range m {
		c.add()
		m[k] = c
	}
}`,
  "leaves a test's loop that checks its copy": {
    "p.go": FIXED,
    "p_test.go": `func TestAdd(t *testing.T) {
	cases := []counter{{1}}
	for _, c := range cases {
		c.add()
		t.Log(c.n)
	}
}`,
  },
  "shares a variable that several calls are given": `${FIXED}
func feed(a adder) { a.add() }
func use() int {
	var c counter
	for range 3 {
		feed(«|&»c)
	}
	return c.n
}`,
  "asserts the pointer where the interface now holds one": `${FIXED}
func use() int {
	var a adder = «|&»counter{}
	switch c := any(a).(type) {
	case «|*»counter:
		return c.n
	}
	return a.(«|*»counter).n
}`,
  "keeps a value passing an assertion to an interface": `${FIXED}
func use() {
	var plugin any = «|&»counter{}
	fmt.Println(counter{})
	if a, ok := plugin.(adder); ok {
		a.add()
	}
}`,
  "leaves a value in any that is asserted to its own type": `${FIXED}
var a adder = «|&»counter{}
func use() int {
	var x any = counter{}
	return x.(counter).n
}`,
  "keeps a printer and an encoder finding the method": `
type label struct{ shown int }
func (l «|*»label) String() string { l.shown++; return "label" } //!
func (l «|*»label) MarshalJSON() ([]byte, error) { l.shown++; return nil, nil } //!
type page struct{ Title label }
func use(l label, p page, all []label) {
	fmt.Printf("%v %d", «|&»l, l)
	json.Marshal(«|&»p)
	json.Marshal(all)
}`,
  "reaches other packages and tests": {
    "lib/lib.go": `package lib
type Adder interface{ Add() }
type Counter struct{ n int }
func (c «|*»Counter) Add() { c.n++ } //!`,
    "lib/lib_test.go": `package lib_test
import "example.com/m/~/lib"
var _ lib.Adder = «|&»lib.Counter{}`,
    "p.go": `package p
import "example.com/m/~/lib"
func New() lib.Adder { return «|&»lib.Counter{} }`,
  },
  "warns that a goroutine will share the original": `
type job struct{ name string; runs int }
func (j «|*»job) start() {
	go func() { log.Print(j.name) }()
	j.runs++ //!
}`,

  "explains: a map element": `${EXPLAINED}
func use(m map[string]counter) { m["a"].add() }`,
  "explains: a copy from ranging over a map": `${EXPLAINED}
func use(m map[string]counter) { for _, c := range m { c.add() } }`,
  "explains: a parameter that is a copy itself": `${EXPLAINED}
func use(c counter) { c.add(); c.add() }`,
  "explains: a call's result": `${EXPLAINED}
func use(get func() counter) { get().add() }`,
  "explains: a type argument": `${EXPLAINED}
func run[A adder]() { var a A; a.add() }
func use() { run[counter]() }`,
  "explains: a method expression": `${EXPLAINED}
var add = counter.add`,
  "explains: a variable that is reused for several interfaces": `${EXPLAINED}
func use() (all []adder) {
	var c counter
	for i := range 3 {
		c.n = i
		all = append(all, c)
	}
	return all
}`,
  "explains: a comparison by value": `${EXPLAINED}
func use(a adder) bool { return a == counter{} }`,
  "explains: both forms would be in interfaces": `${EXPLAINED}
var a adder = counter{}
var x any = counter{}
func count(v any) int { return v.(counter).n }
func use() int { return count(a) + count(x) }`,
  "explains: a prototype that is stored again and again": `${EXPLAINED}
func use(prototype counter) (all []adder) {
	for range 3 {
		all = append(all, prototype)
	}
	return all
}`,
  "explains: a prototype that is stored twice": `${EXPLAINED}
func use(prototype counter) [2]adder { return [2]adder{prototype, prototype} }`,
  "explains: a clone that locks": `
type options struct{ mu sync.Mutex; n int }
func (o options) clone() *options { o.mu.Lock(); defer o.mu.Unlock(); return &o } //!`,
  "explains: a map that is printed": `
type label struct{ shown int }
func (l label) String() string { l.shown++; return "label" } //!
func use(m map[string]label) { fmt.Println(m) }`,
  "explains: a builder that locks": `
type options struct{ mu sync.Mutex; n int }
func (o options) with(n int) options { o.mu.Lock(); o.n = n; o.mu.Unlock(); return o } //!`,
  "explains: generated code needs the value": {
    "p.go": EXPLAINED,
    "gen.go": "// Code generated by gen. DO NOT EDIT.\n\npackage p\n\nvar a adder = counter{}",
  },
});

test.each([
  ["reaches other packages and tests", "changes the exported API"],
  ["ranges over the elements themselves", "works on the elements themselves"],
  ["warns that a goroutine will share the original", "will share the original"],
  ["keeps a value passing an assertion to an interface", "still passes the assertion"],
] as const)("%s, and asks for a check", (name, words) => {
  expect(finding(name).fixes).toMatchObject([{ safety: "check", consequence: expect.stringContaining(words) }]);
});

test.each([
  ["explains: a map element", '`m["a"]` is a map element, which has no address'],
  ["explains: a type argument", "`counter` itself must have `add`"],
  ["explains: a map that is printed", "`fmt.Println` would no longer call `String`"],
  ["explains: a comparison by value", "is compared by value"],
] as const)("%s, and names the obstacle", (name, words) => {
  expect(finding(name).explanation).toContain(words);
});

test("names every method that it converts", () => {
  expect(finding("converts the value methods that call it").fixes[0]?.title).toBe(
    "Give `add`, `twice` and `serve` pointer receivers",
  );
});
