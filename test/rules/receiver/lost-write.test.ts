import { expect, test } from "@jest/globals";
import { testSnippets } from "./table.ts";

const finding = testSnippets("lost-write", {
  "a setter": `
type t struct{ a, b int }
func (r «|*»t) set(n int) { r.a = n } //!`,
  "a write while another field is read": `
type t struct{ started bool; name string }
func (r «|*»t) start() {
	r.started = true //!
	log.Print(r.name)
}`,
  "a write while a pointer method reads another field": `
type t struct{ started bool; name string }
func (r *t) say() { log.Print(r.name) }
func (r «|*»t) start() {
	r.started = true //!
	r.say()
}`,
  "a write while value methods and functions read other fields": `
type t struct{ balance int; owner string }
func label(r t) string { return r.owner }
func (r t) audit(what string) { log.Print(label(r), what) }
func (r «|*»t) deposit(n int) {
	r.balance += n //!
	r.audit("deposit")
}`,
  "a sum in a loop": `
type t struct{ sum, count int }
func (r «|*»t) add(xs []int) {
	for _, x := range xs {
		r.sum += x //!
		r.count++
	}
}`,
  "a read that only guards the write": `
type t struct{ most int }
func (r «|*»t) see(xs []int) {
	for _, x := range xs {
		if x > r.most {
			r.most = x //!
		}
	}
}`,
  "a read that goes through pure calls": `
type t struct{ most float64; text string }
func (r «|*»t) see(xs []float64) {
	for _, x := range xs {
		r.most = math.Max(r.most, x) //!
		r.text = fmt.Sprintf("%s %f", r.text, r.most)
	}
}`,
  "a named slice in a loop": `
type t []int
func (r «|*»t) add(xs []int) {
	for _, x := range xs {
		«|*»r = append(«|*»r, x) //!
	}
}`,
  "a pop from a named slice": `
type t []int
func (r «|*»t) pop() int {
	top := «r|(*r)»[len(«|*»r)-1]
	«|*»r = «r|(*r)»[:len(«|*»r)-1] //!
	return top
}`,
  "a named number": `
type t uint8
func (r «|*»t) set(bit t) { «|*»r |= bit } //!
func (r «|*»t) next() { «|*»r++ } //!`,
  "the whole struct": `
type t struct{ a, b int }
func (r «|*»t) reset() { «|*»r = t{} } //!
func (r «|*»t) load(other t) { «|*»r = other } //!
func (r «|*»t) keep() { «|*»r = t{a: r.a} } //!`,
  "an array": `
type t [4]byte
func (r «|*»t) set(i int) { r[i%len(r)] = 1 } //!
func (r «|*»t) fill(b []byte) { copy(r[:], b) } //!
func (r «|*»t) put(n uint32) { binary.BigEndian.PutUint32(r[:], n) } //!`,
  "a map that is made on first use": `
type set map[string]bool
func (s «|*»set) add(k string) {
	if «|*»s == nil {
		«|*»s = set{} //!
	}
	«s|(*s)»[k] = true
}
type t struct{ m map[string]int }
func (r «|*»t) count(k string) {
	if r.m == nil {
		r.m = make(map[string]int) //!
	}
	r.m[k]++
}`,
  "a deferred closure": `
type t struct{ n int }
func (r «|*»t) next() int {
	defer func() { r.n++ }() //!
	return r.n
}`,
  "a callback and a goroutine": `
type t struct{ n int }
func (r «|*»t) each(visit func(func(int))) { visit(func(x int) { r.n += x }) } //!
func (r «|*»t) later() { go func() { r.n = 1 }() } //!`,
  "a range over a function": `
type t struct{ n int }
func (r «|*»t) add(xs []int) {
	for x := range slices.Values(xs) {
		r.n += x //!
	}
}`,
  "a field that is filled in after a reset": `
type t struct{ raw []byte; size int }
func (r «|*»t) load(b []byte) bool {
	«|*»r = t{raw: b}
	r.size = len(b) //!
	return len(r.raw) > 0
}`,
  "a step after a default": `
type t struct{ next int }
func (r «|*»t) id() int {
	if r.next == 0 {
		r.next = 1
	}
	id := r.next
	r.next++ //!
	return id
}`,
  "a batch that is cleared": `
type t struct{ batch []int }
func (r «|*»t) add(x int, flush func([]int)) {
	r.batch = append(r.batch, x)
	if len(r.batch) > 9 {
		flush(r.batch)
		r.batch = nil //!
	}
}`,
  "pointer methods, through wrappers and an embedded field": `
type stats struct{ hits int }
func (s *stats) add(n int) { defer func() { s.hits += n }() }
func (s *stats) hit() { s.add(1) }
type t struct{ stats }
func (r «|*»t) serve(n int) {
	for range n {
		r.hit() //!
	}
}`,
  "a function that is given the address": `
type t struct{ n int }
func raise(n *int) { *n++ }
func reset(r *t) { *r = t{} }
func (r «|*»t) up() { raise(&r.n) } //!
func (r «|*»t) clear() { reset(«&|»r) } //!`,
  "a method that forwards to its namesake": `
type stack struct{ xs []int }
func (s *stack) pop() int { x := s.xs[0]; s.xs = s.xs[1:]; return x }
type t struct{ s stack }
func (r «|*»t) pop() int { return r.s.pop() } //!`,
  "buffers, atomics and heaps": `
type t struct{ sb strings.Builder; buf bytes.Buffer; n int64; hits atomic.Int64; once sync.Once; h ints }
func (r «|*»t) a(s string) { r.sb.WriteString(s) } //!
func (r «|*»t) Write(p []byte) (int, error) { return r.buf.Write(p) } //!
func (r «|*»t) c(n int) { fmt.Fprintf(&r.buf, "%d", n) } //!
func (r «|*»t) d() int64 { return atomic.AddInt64(&r.n, 1) } //!
func (r «|*»t) e() { r.hits.Add(1) } //!
func (r «|*»t) f(start func()) { r.once.Do(start) } //!
func (r «|*»t) g() { r.buf.Reset() } //!
func (r «|*»t) i(n int) { heap.Push(&r.h, n) } //!
type ints struct{ heap.Interface }`,
  "a library's pointer methods": `
type t struct{ total big.Int; recent list.List; at time.Time }
func (r «|*»t) add(n *big.Int) { r.total.Add(&r.total, n) } //!
func (r «|*»t) touch(key string) { r.recent.PushFront(key) } //!
func (r «|*»t) UnmarshalJSON(b []byte) error { return r.at.UnmarshalJSON(b) } //!`,
  "a pointer method that calls itself": `
type t struct{ nodes, depth int }
type tree struct{ kids []tree }
func (r *t) count(n tree) { r.nodes++; for _, kid := range n.kids { r.count(kid) } }
func (r «|*»t) add(n tree) { r.count(n) } //!
func (r *t) show(n tree) { log.Print(r.depth); r.depth++; for _, kid := range n.kids { r.show(kid) }; r.depth-- }
func (r t) print(n tree) { r.show(n) }`,
  "a chain of fluent methods": `
type query struct{ parts []string }
func (q *query) where(part string) *query { q.parts = append(q.parts, part); return q }
type t struct{ q query }
func (r «|*»t) active() { r.q.where("a").where("b") } //!
func (r t) count() int { return len(r.q.where("a").parts) }
func (r t) narrowed() *query { return r.q.where("a") }`,
  "a decoder that fills in the copy": `
type t struct{ Name string }
func (r «|*»t) UnmarshalJSON(b []byte) error {
	type plain t
	return json.Unmarshal(b, (*plain)(«&|»r)) //!
}
func (r «|*»t) UnmarshalYAML(unmarshal func(any) error) error { return unmarshal(&r.Name) } //!
func (r «|*»t) scan(row *sql.Row) error { return row.Scan(&r.Name) } //!`,
  "a generic type": `
type stack[T any] struct{ items []T }
func (s *stack[T]) grow(x T) { s.items = append(s.items, x) }
func (s «|*»stack[T]) push(x T) { s.grow(x) } //!
func (s «|*»stack[T]) drop() { s.items = s.items[1:] } //!
func use() { var s stack[int]; s.push(1) }`,
  "a pointer method in another package": {
    "lib/lib.go": "package lib\n\ntype Meter struct{ n int }\n\nfunc (m *Meter) Mark() { m.n++ }",
    "p.go": `package p
import "example.com/m/~/lib"
type t struct{ m lib.Meter }
func (r «|*»t) serve() { r.m.Mark() } //!`,
  },
  "a mutex, however it is reached": `
type t struct{ sync.RWMutex; n int }
func (r «|*»t) get() int {
	r.RLock() //!
	defer r.RUnlock()
	return r.n
}
func (r *t) locked(f func()) { r.Lock(); defer r.Unlock(); f() }
func (r «|*»t) run(f func()) { r.locked(f) } //!
func with(l sync.Locker) { l.Lock() }
func (r «|*»t) release() func() { return r.Unlock } //!
func (r «|*»t) lend() { with(&r.RWMutex) } //!
func (r «|*»t) later() { mu := &r.RWMutex; defer func() { mu.Lock() }() } //!`,

  "silent: a builder, with a write on its failure path": `
type t struct{ n int; failed bool }
func (r t) with(n int) (t, bool) {
	r.n = n
	if n < 0 {
		r.failed = true
		return t{}, false
	}
	return r, true
}
type list []int
func (l list) plus(x int) list { l = append(l, x); return l }`,
  "silent: the copy is read afterwards": `
type t struct{ n, m int }
func (r t) show() int { return r.n }
func (r *t) peek() int { return r.n }
func (r t) a() int { r.n++; return r.show() }
func (r t) b() int { r.n++; return r.peek() }
func (r t) c(send func(t)) { r.n++; send(r) }
func (r t) d() int { r.n++; r.m = r.n; return r.m }
func (r t) e(ch chan<- int) { for { ch <- r.n; r.n++ } }
func (r t) f() { defer func() { log.Print(r.n) }(); r.n++ }
func (r t) g() (n int) { defer func() { n = r.n }(); defer func() { r.n++ }(); return }
func (r t) h() func() int { return func() int { n := r.n; r.n++; return n } }
func (r t) i() func() int { r.n = 1; return r.peek }
func (r t) self() t { return r }
func (r t) again(k int) int { if k == 0 { return r.n }; r.n++; return r.again(k - 1) }
func (r t) via() int { r.n++; return r.self().n }
func (r t) j(out *t) { r.n = 1; *out = r }
func (r t) k() []int { r.n = 1; xs := []int{r.n}; return xs }`,
  "silent: the copy decides a branch or a loop": `
type t struct{ left int }
func (r t) steps() (n int) { for r.left > 0 { r.left--; n++ }; return }
func (r t) empty() bool { r.left--; if r.left == 0 { return true }; return false }
func (r t) check() { r.left--; if r.left < 0 { panic("none") } }
type bits uint
func (b bits) count() (n int) { for ; b != 0; b &= b - 1 { n++ }; return }`,
  "silent: a cursor or an indent whose last step is idle": `
type t struct{ buf []byte; depth int }
func (r t) pair() (a, b byte) {
	a, r.buf = r.buf[0], r.buf[1:]
	b, r.buf = r.buf[0], r.buf[1:]
	return
}
func (r t) signed() (b byte) { if r.buf[0] == 45 { r.buf = r.buf[1:] }; b, r.buf = r.buf[0], r.buf[1:]; return }
func (r t) nest(inner func(t)) { r.depth++; inner(r); r.depth-- }`,
  "silent: looking ahead on a copy": `
type lexer struct{ text string; pos, last int }
func (l *lexer) next() byte { c := l.text[l.pos]; l.last = l.pos; l.pos++; return c }
func (l lexer) peek() byte { return l.next() }
func (l lexer) second() byte { l.next(); return l.next() }`,
  "silent: a callee that works in the copy": `
type printer struct{ out io.Writer; depth int }
func (p *printer) run() { p.depth++; fmt.Fprintln(p.out, p.depth); p.depth-- }
func (p printer) print() { p.run() }`,
  "silent: shared memory": `
type inner struct{ n int }
func (i *inner) up() { i.n++ }
type t struct{ *inner; mu *sync.Mutex; xs []inner; m map[int]int; into any; buf *bytes.Buffer }
func (r t) a() { r.n++; r.up(); r.xs[0].n++; r.xs[1].up(); r.m[1]++; delete(r.m, 2); copy(r.xs, r.xs[1:]) }
func (r t) b() { r.mu.Lock(); defer r.mu.Unlock(); r.buf.WriteByte(1) }
func (r t) c(b []byte) error { return json.Unmarshal(b, &r.into) }
type table map[string]int
func (m table) load(b []byte) error { return json.Unmarshal(b, &m) }`,
  "silent: the address escapes": `
type t struct{ n int; buf [4]byte }
var kept *t
func keep(r *t) { kept = r }
func (r t) a() { keep(&r); r.n = 1 }
func (r t) b(w io.Writer) { s := r.buf[:]; r.buf[0] = 1; w.Write(s) }
func (r t) copied(out []byte) { r.buf[0] = 1; copy(out, r.buf[:]) }
func (r t) c(use func(*int)) { r.n = 1; use(&r.n) }
func watch(n *int) func() int { return func() int { return *n } }
func (r *t) spawn() { go func() { log.Print(r.n) }() }
func (r t) watched() int { read := watch(&r.n); r.n--; return read() }
func (r t) spawned() { r.spawn(); r.n = 1 }
func (r t) d() any { r.n = 1; return &r }
func (r t) e() ([]byte, error) { r.n = 1; return json.Marshal(&r) }`,
  "silent: recursion": `
type t struct{ n int }
func (r *t) even(k int) { if k > 0 { r.odd(k - 1) }; log.Print(r.n) }
func (r *t) odd(k int) { r.n++; r.even(k) }
func (r t) run() { r.odd(3) }`,
  "silent: a wait group and a builder that serve one call": `
type t struct{ wg sync.WaitGroup; sb strings.Builder }
func (r t) run() { r.wg.Add(1); go func() { defer r.wg.Done() }(); r.wg.Wait() }
func (r t) text() string { r.sb.WriteString("x"); fmt.Fprint(&r.sb, 1); return r.sb.String() }`,
  "silent: a name that hides the receiver": `
type t []int
func (r t) f() { for _, r := range r { r = r + 1 } }`,
});

test("says what is lost, and points to the function that writes", () => {
  const { message, related, fixes } = finding("a function that is given the address");
  expect(message).toBe("`up` changes a copy of its receiver, so the change to `r.n` is lost");
  expect(related.map((place) => place.message)).toEqual([
    "`up` takes its `t` by value",
    "`raise` makes the change here",
  ]);
  expect(fixes).toMatchObject([{ title: "Give `up` a pointer receiver", safety: "safe" }]);
});

test("does not name another package's fields", () => {
  expect(finding("a library's pointer methods").message).toContain("the change to `r.total` is lost");
});

test("words a locked copy as such", () => {
  expect(finding("a mutex, however it is reached").message).toMatch(/^`get` locks a copy of its receiver's mutex/);
});

test("warns when a write that the method reads will reach the caller too", () => {
  expect(finding("a batch that is cleared").fixes[0]).toMatchObject({
    safety: "check",
    consequence: expect.stringContaining("will reach the caller too"),
  });
});
