import { expect, test } from "@jest/globals";
import { testSnippets } from "./table.ts";

const finding = testSnippets("receiver-reassigned", {
  "a literal, a variable and new": `
type t struct{ n int }
func (r *t) a() { «|*»r = «&|»t{n: r.n} } //!
func (r *t) b() { v := t{n: 1}; «|*»r = «&|»v } //!
func (r *t) c() { «|*»r = «new(t)|t{}» } //!`,
  "another pointer": `
type t struct{ next *t }
func (r *t) pop() { «|*»r = «|*»r.next } //!`,
  nil: `
type list []int
func (l *list) clear() { «|*»l = nil } //!`,
  "several branches": `
type level int
func (l *level) set(high, low level, up bool) {
	if up {
		«|*»l = «&|»high //!
		return
	}
	«|*»l = «&|»low
}`,
  "a deferred closure": `
type t struct{ n int }
func (r *t) drain() int {
	defer func() { «|*»r = «&|»t{} }() //!
	return r.n
}`,
  "one of a call's results": `
type t struct{ n int }
func parse(s string) (*t, error) { return &t{}, nil }
func (r *t) set(s string) (err error) {
	«|var result *t
	»«r|result», err = parse(s) //!«|
	if result != nil {
		*r = *result
	}»
	return err
}`,
  "a generic type": `
type box[T any] struct{ v T }
func (b *box[T]) put(v T) { «|*»b = «&|»box[T]{v: v} } //!`,
  "explains: the receiver is nil": `
type t struct{ n int }
func (r *t) ensure() {
	if r == nil {
		r = &t{} //!
	}
}`,
  "explains: the new value is filled in afterwards": `
type t struct{ n int }
func (r *t) load() {
	var v t
	r = &v //!
	v.n = 1
}`,
  "silent: the receiver is read afterwards": `
type t struct{ n int; next *t }
var defaults = &t{}
func (r *t) get() int { if r == nil { r = defaults }; return r.n }
func (r *t) last() *t { for r.next != nil { r = r.next }; return r }
func (r *t) length() (n int) { for ; r != nil; r = r.next { n++ }; return }
func (r *t) later() { defer func() { log.Print(r.n) }(); r = r.next }
func (r *t) two() (a, b int) { a, r = r.n, r.next; b, r = r.n, r.next; return }
func (r *t) through(keep func(**t)) { keep(&r); r = nil }
func (r *t) hidden() { if r := r.next; r != nil { r = nil } }`,
});

test("is safe only when it copies nothing that may be nil", () => {
  expect(finding("a literal, a variable and new").fixes).toMatchObject([
    { title: "Write through `r`", safety: "safe" },
  ]);
  expect(finding("another pointer").fixes).toMatchObject([{ safety: "check" }]);
});

test("says that a nil receiver cannot be replaced", () => {
  expect(finding("explains: the receiver is nil").explanation).toContain("cannot replace its caller's nil pointer");
});
