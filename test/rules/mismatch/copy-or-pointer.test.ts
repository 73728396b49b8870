import { describe, expect, test } from "@jest/globals";
import { testRepairs } from "../../support/repairs.ts";
import { reviewFiles } from "../../support/review.ts";

const RULES = ["value-for-pointer", "pointer-for-value", "pointer-to-interface", "pointer-method", "result-mismatch"];

describe("an assignment goes through the pointer where repointing it would be lost", () => {
  testRepairs(RULES, {
    check: {
      "a field of a loop's copy": `
type Toggle struct {
	Target  *bool
	Enabled bool
}

func Apply(toggles []Toggle) {
	for _, toggle := range toggles {
		«→*»toggle.Target = toggle.Enabled
	}
}
`,
      "a field that was allocated under its nil test": `
type Stats struct{ Open int }

type Pool struct{ last *Stats }

func (p *Pool) Record(read func() Stats) {
	if p.last == nil {
		p.last = &Stats{}
		«→*»p.last = read()
	}
}
`,
      "a field of a value receiver that goes on to read another": `
type Flag struct {
	value *string
	isSet *bool
}

func (f Flag) Set(text string) {
	«→*»f.value = text
	*f.isSet = true
}
`,
      "an error for the caller, who forgot the address too": `
import "errors"

func capture(failure *error) {
	if recover() != nil {
		«→*»failure = errors.New("panicked")
	}
}

func Run(work func()) (err error) {
	defer capture(«→&»err)
	work()
	return nil
}
`,
      "a slice that was copied to be grown": `
type Printer struct{ buffer *[]byte }

func (p *Printer) Pad() {
	buffer := *p.buffer
	buffer = append(buffer, ' ')
	«→*»p.buffer = buffer
}
`,
      "a result for the caller that a loop finds": `
func FirstOdd(values []int, found *int) {
	for _, value := range values {
		if value%2 == 1 && *found == 0 {
			«→*»found = value
		}
	}
}
`,
      "a field that is cleared next": `
type Session struct{ Key [4]byte }

type Client struct{ session *Session }

func (c *Client) Logout() {
	«→*»c.session = Session{}
	c.session = nil
}
`,
      "a parameter that another branch writes through": `
type Peer struct{ Port int }

func Resolve(kind int, peer *Peer) *Peer {
	switch kind {
	case 4:
		*peer = Peer{Port: 80}
	case 6:
		«→*»peer = Peer{Port: 443}
	default:
		peer = nil
	}
	return peer
}
`,
      "an error that a deferred helper hands out": `
func capture(failure *error) {
	switch cause := recover().(type) {
	case error:
		«→*»failure = cause
	case string:
		*failure = nil
	}
}
`,
      "a cache slot that holds an interface": `
type Codec interface{ Name() string }

func Lookup(text, binary []Codec, isText bool, build func() Codec) Codec {
	var slot *Codec
	if isText {
		slot = &text[0]
	} else {
		slot = &binary[0]
	}
	if cached := *slot; cached != nil {
		return cached
	}
	codec := build()
	«→*»slot = codec
	return codec
}
`,
      "a pooled value that is reset": `
type Buffer struct {
	data []byte
	used int
}

func Take(get func() *Buffer) *Buffer {
	buffer := get()
	«→*»buffer = Buffer{data: buffer.data[:0]}
	return buffer
}
`,
      "defaults that are replaced by a copy and then edited": `
type Options struct{ Workers int }

func WithDefaults(given *Options) *Options {
	options := &Options{}
	if given != nil {
		«→*»options = *given
	}
	options.Workers = max(options.Workers, 1)
	return options
}
`,
      "a slot that a loop has found": `
type Slot struct{ Item any }

func Pop(slots []Slot, claim func(int) bool) any {
	var slot *Slot
	for i := 0; ; i++ {
		if claim(i) {
			slot = &slots[i]
			break
		}
	}
	item := slot.Item
	«→*»slot = Slot{}
	return item
}
`,
      "one slot that is copied into another": `
type Branch struct{ Out, Alt uint32 }

func Bypass(a, b *Branch, isFlipped bool) *uint32 {
	from, to := &a.Out, &b.Out
	if isFlipped {
		to = &b.Alt
	}
	«→*»to = *from
	return to
}
`,
      "but not a link that moves on": `
type Node struct{ Left *Node }

func Leftmost(link **Node) **Node {
	for (*link).Left != nil {
		link = &«link→(*link)».Left
	}
	return link
}
`,
      "one of a call's results": `
type Version struct{ Major int }

func parse(string) (Version, error) { return Version{}, nil }

func (v *Version) UnmarshalText(text []byte) (err error) {
	«→*»v, err = parse(string(text))
	return err
}
`,
      "a counter that was chosen by a switch": `
type Totals struct{ Hits, Misses int }

func (t *Totals) Count(isHit bool) {
	var counter *int
	switch {
	case isHit:
		counter = &t.Hits
	default:
		counter = &t.Misses
	}
	if *counter == 100 {
		return
	}
	«→*»counter++
}
`,
    },
    safe: {
      "but a field of a copy that is used afterwards is repointed": `
type Query struct{ Limit *int }

func With(query Query, limit int) Query {
	query.Limit = «→&»limit
	return query
}
`,
      "and a receiver whose method returns a new value": `
type Node struct{ Name string }

func (n *Node) Renamed(name string, replace func(*Node) *Node) *Node {
	n = «→&»Node{Name: name}
	if other := replace(n); other != nil {
		return other
	}
	return n
}
`,
      "and a receiver that the new value links to": `
type Scope struct{ Parent *Scope }

func (s *Scope) Run(body func(*Scope)) {
	s = «→&»Scope{Parent: s}
	body(s)
}
`,
      "and a cursor that moves to another element of its list": `
type Step struct{ Next int }

func Second(steps []Step) *Step {
	step := &steps[0]
	next := step.Next
	step = «→&»steps[next]
	return step
}
`,
      "and a parameter that is given its edited copy": `
type Image struct{ Left, Width int }

func Encode(image *Image, write func(*Image)) {
	if image.Left != 0 {
		moved := *image
		moved.Left = 0
		image = «→&»moved
	}
	write(image)
}
`,
      "and a link that a loop follows": `
type Node struct{ Left *Node }

func Leftmost(link **Node) **Node {
	for (*link).Left != nil {
		link = «→&»(*link).Left
	}
	return link
}
`,
      "and a call's result can only be written through": `
type Config struct{ Port int }

func current() *Config { return &Config{} }

func Reset() {
	«→*»current() = Config{}
}
`,
      "a named result is repointed": `
func Largest(values []int) (largest *int) {
	if len(values) > 0 {
		largest = «→&»values[0]
	}
	return
}
`,
      "and a variable that the next round reads": `
func Rises(values []int) (count int) {
	previous := &values[0]
	for i := range values {
		if values[i] > *previous {
			count++
		}
		previous = «→&»values[i]
	}
	return count
}
`,
    },
  });
});

describe("a variable that is never used as a pointer becomes a copy", () => {
  testRepairs(RULES, {
    safe: {
      "what is saved before its slot is cleared": `
func Pop[T any](queue []T) T {
	slot := &queue[0]
	item := «→*»slot
	*slot = *new(T)
	return item
}
`,
      "an optional callback": `
type Server struct{ OnClose func() }

func (s *Server) Close() {
	if hook := «&→»s.OnClose; hook != nil {
		hook()
	}
}
`,
      "an index": `
func Tally(symbols []uint8, counts []int) {
	symbol := «&→»symbols[0]
	counts[symbol]++
}
`,
      "a guarded setting that is counted down": `
type Options struct{ Retries *int }

func Retry(options Options, try func() bool) {
	if options.Retries == nil {
		return
	}
	left := «→*»options.Retries
	for left > 0 && !try() {
		left--
	}
}
`,
      "one of two counters of a loop": `
type Box struct{ Left, Right int }

func Fill(box Box, row []byte) {
	for i, x := 0, «&→»box.Left; x < box.Right; i, x = i+1, x+1 {
		row[i] = byte(x)
	}
}
`,
      "but not one that a call may fill between its uses": `
import "flag"

func Workers(report func(int)) int {
	workers := flag.Int("workers", 1, "")
	report(«→*»workers)
	flag.Parse()
	return «→*»workers
}
`,
      "nor one that is edited": `
type Job struct{ Tries int }

func show(Job) {}

func Retry(jobs []Job) {
	job := &jobs[0]
	job.Tries++
	show(«→*»job)
	show(«→*»job)
}
`,
      "and a pointer to a literal keeps its address": `
type Pipe struct{ closed bool }

func Open() (*bool, *Pipe) {
	pipe := &Pipe{}
	return &pipe.closed, «&→»pipe
}
`,
      "while a value with a lock becomes a pointer for every use": `
import "sync"

type Conn struct{ mu sync.Mutex }

func Dial(track func(any)) *Conn {
	conn := «→&»Conn{}
	track(conn)
	return conn
}
`,
    },
    check: {
      "what is saved before its field is cleared": `
import "bufio"

type Conn struct{ reader *bufio.Reader }

func (c *Conn) Detach() *bufio.Reader {
	reader := «&→»c.reader
	c.reader = nil
	return reader
}
`,
      "a second name that is edited and returned by value": `
type Config struct{ Port int }

func WithPort(base *Config, port int) Config {
	config := «→*»base
	config.Port = port
	return config
}
`,
      "a running maximum, which must not write into the slice": `
func Longest(words []string) string {
	best := «&→»words[0]
	for _, word := range words {
		if len(word) > len(best) {
			best = word
		}
	}
	return best
}
`,
      "a size that may be replaced by a constant": `
type Header struct{ Size int64 }

func Size(header *Header, isLink bool) int64 {
	size := «&→»header.Size
	if isLink {
		size = 0
	}
	return size
}
`,
      "a working copy of a parameter": `
func Distance(offset float64) (float64, bool) {
	size := «&→»offset
	if offset < 0 {
		size = -size
	}
	return size, offset < 0
}
`,
      "but not one that is there to update a field": `
type Stats struct{ Bytes int }

func (s *Stats) Add(n int) int {
	total := &s.Bytes
	«→*»total += n
	return «→*»total
}
`,
      "a list that is walked from its head's address": `
type Node struct{ Next *Node }

func Length(head **Node) (n int) {
	for node := «→*»head; node != nil; node = node.Next {
		n++
	}
	return n
}
`,
      "a flag's value that is printed too": `
import "fmt"

func Check(entry *string) error {
	name := «→*»entry
	if name == "" {
		return nil
	}
	return fmt.Errorf("no symbol %s", name)
}
`,
      "a byte that is read twice": `
func Decode(next func() *byte) (int, bool) {
	b := «→*»next()
	value := int(b & 0x7f)
	return value, b&0x80 != 0
}
`,
      "a clone that is returned in several places": `
type Link struct{ Host, Path string }

func Resolve(base, ref *Link) *Link {
	link := «→*»ref
	if ref.Host != "" {
		return &link
	}
	link.Host = base.Host
	return &link
}
`,
      "a cached value that is handed out": `
type User struct{ Name string }

type Cache struct{ current *User }

func (c *Cache) Current() *User {
	user := «→*»c.current
	return &user
}
`,
    },
  });
});

describe("a copy becomes a pointer only where the original was meant", () => {
  testRepairs(RULES, {
    safe: {
      "a field's copy that is only handed on stays a copy": `
type Header struct{ Name string }

type File struct{ Header Header }

func create(*Header) error { return nil }

func Copy(file *File) error {
	header := file.Header
	return create(«→&»header)
}
`,
      "an edited template stays a copy": `
type Plan struct{ Name string }

var presets []Plan

func Custom(tier int, name string) *Plan {
	plan := presets[tier]
	plan.Name = name
	return «→&»plan
}
`,
      "a popped element stays a copy, since its place is used again": `
type Job struct{ ID int }

type Stack struct{ jobs []Job }

func (s *Stack) Pop() *Job {
	last := s.jobs[len(s.jobs)-1]
	s.jobs = s.jobs[:len(s.jobs)-1]
	return «→&»last
}
`,
      "an element that is read before a sort stays a copy": `
type Job struct{ ID int }

func First(jobs []Job, sort func([]Job)) *Job {
	first := jobs[0]
	sort(jobs)
	return «→&»first
}
`,
      "a case takes an address as its fellows do": `
type Segment struct{ Size int }

var text, data Segment

func Kind(segment *Segment) int {
	switch segment {
	case «→&»text:
		return 1
	case &data:
		return 2
	}
	return 0
}
`,
    },
    check: {
      "an element that is written through its address": `
import "unsafe"

type Slot struct{ kind, data uintptr }

func Push(slots []Slot, item any) {
	slot := «→&»slots[0]
	*(*any)(unsafe.Pointer(slot)) = item
}
`,
      "two elements are compared by address": `
type Color interface{ Gray() int }

func Shared(a, b []Color) bool {
	return &a[0] == «→&»b[0]
}
`,
      "an element that is written with a star": `
func Swap(heads []uint32, hash, index uint32) uint32 {
	head := «→&»heads[hash]
	previous := *head
	*head = index
	return previous
}
`,
      "a map is keyed by an element's address": `
func Track(active map[*byte]int, block []byte) {
	last := «→&»block[len(block)-1]
	active[last] = len(block)
}
`,
      "an element of a new slice is filled in place": `
type Row struct{ ID int }

func Rows(ids []int, index map[int]*Row) []Row {
	rows := make([]Row, len(ids))
	for i := range rows {
		row := «→&»rows[i]
		row.ID = ids[i]
		index[i] = row
	}
	return rows
}
`,
      "a cursor over interfaces moves on": `
type Expr interface{ Eval() int }

func simplify(slot *Expr) { *slot = nil }

func Simplify(left, right []Expr, isRight bool) {
	slot := «→&»left[0]
	if isRight {
		slot = &right[0]
	}
	simplify(slot)
}
`,
      "a map's element is handed out as a copy, with a warning": `
type User struct{ Name string }

func Get(users map[int]User, id int) (*User, bool) {
	user, ok := users[id]
	return «→&»user, ok
}
`,
    },
  });
});

describe("a conversion of a pointer", () => {
  testRepairs(RULES, {
    safe: {
      "is not written twice": `\nfunc F(letter rune) string {\n\treturn string(«&→»letter)\n}\n`,
      "stays when the address goes": `\nfunc F(size uint32) uint32 {\n\treturn uint32(«&→»size)\n}\n`,
    },
    check: {
      "is not traded for a method": `
type Name string

func (n *Name) String() string { return "name" }

func F(name *Name) string {
	return string(«→*»name)
}
`,
    },
    explained: {
      "a number that is cast to a pointer": [
        `\nfunc F(address uintptr) *string { return (*string)(address) }\n`,
        "only from another pointer",
      ],
      "an address that is wanted as a number": [
        `\nfunc F(group int32, call func(uintptr)) { call(uintptr(&group)) }\n`,
        "unsafe.Pointer",
      ],
    },
  });
});

test("a definition that the change made a pointer is not made a copy again", async () => {
  const clone = (value: string) =>
    `package p\n\ntype Link struct{ Host string }\n\nfunc Clone(ref *Link) *Link {\n\tlink := ${value}\n\treturn &link\n}\n`;
  const { findings } = await reviewFiles({ "a.go": clone("ref") }, { base: { "a.go": clone("*ref") } });

  expect(findings.flatMap(({ fixes }) => fixes.map(({ title }) => title))).toEqual(["Remove the `&`"]);
});
