import { describeRule } from "./snippets.ts";

describeRule("failing-assertion", {
  repaired: {
    "a context key": {
      code: `
type userKey struct{}

func WithUser(ctx context.Context, id int) context.Context {
	return context.WithValue(ctx, userKey{}, id)
}

func User(ctx context.Context) int64 {
	return ctx.Value(userKey{}).(int64)
}
`,
      fix: ["return int64(ctx.Value(userKey{}).(int))"],
    },
    "a context key from another package, beside a reader that is right": {
      code: {
        "auth/auth.go": `
package auth

type key int

const (
	UserKey key = iota
	TraceKey
)

type User struct{ Name string }

func Middleware(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		ctx := context.WithValue(r.Context(), UserKey, &User{})
		ctx = context.WithValue(ctx, TraceKey, User{})
		next.ServeHTTP(w, r.WithContext(ctx))
	})
}

func From(ctx context.Context) *User { return ctx.Value(UserKey).(*User) }
`,
        "p.go": `
package p

import "example.com/m/~/auth"

func Greet(r *http.Request) string {
	return r.Context().Value(auth.UserKey).(auth.User).Name
}
`,
      },
      fix: ["return r.Context().Value(auth.UserKey).(*auth.User).Name"],
    },
    "context helpers that take the key": {
      code: `
type key string

func put(ctx context.Context, k key, v any) context.Context { return context.WithValue(ctx, k, v) }
func get(ctx context.Context, k key) any                    { return ctx.Value(k) }

func Prepare(ctx context.Context, limit int32, size int64) context.Context {
	return put(put(ctx, "limit", limit), "size", size)
}

func Limit(ctx context.Context) int64 { return get(ctx, "limit").(int64) }
func Size(ctx context.Context) int64  { return get(ctx, "size").(int64) }
`,
      fix: ['func Limit(ctx context.Context) int64 { return int64(get(ctx, "limit").(int32)) }'],
    },
    "a context key of the standard library": {
      code: `
func Addr(r *http.Request) string {
	return r.Context().Value(http.ServerContextKey).(http.Server).Addr
}
`,
      fix: ["return r.Context().Value(http.ServerContextKey).(*http.Server).Addr"],
    },
    "a sync.Map in a field": {
      code: `
type Hits struct{ counts, names sync.Map }

func (h *Hits) Set(page string, n int, name int64) {
	h.counts.Store(page, n)
	h.names.Store(page, name)
}

func (h *Hits) Count(page string) int64 {
	if v, ok := h.counts.Load(page); ok {
		return v.(int64)
	}
	return 0
}
`,
      fix: ["return int64(v.(int))"],
    },
    "the callback of sync.Map's Range": {
      code: `
type Session struct{ ID string }

var sessions sync.Map

func Open(id string) { sessions.LoadOrStore(id, &Session{ID: id}) }

func IDs() (ids []string) {
	sessions.Range(func(key, value any) bool {
		ids = append(ids, value.(Session).ID)
		return true
	})
	return ids
}
`,
      fix: ["ids = append(ids, value.(*Session).ID)"],
    },
    "a pool that makes values": {
      code: `
var buffers = sync.Pool{New: func() any { return bytes.Buffer{} }}
var others = sync.Pool{New: func() any { return new(bytes.Buffer) }}

func Render(text string) string {
	buf := buffers.Get().(*bytes.Buffer)
	buf.WriteString(text)
	defer buffers.Put(buf)
	return buf.String() + others.Get().(*bytes.Buffer).String()
}
`,
      fix: ["var buffers = sync.Pool{New: func() any { return &bytes.Buffer{} }}"],
    },
    "an atomic.Value": {
      code: `
type Config struct{ Port int }

type Server struct{ config atomic.Value }

func (s *Server) Reload(c *Config) { s.config.Store(c) }
func (s *Server) Config() Config   { return s.config.Load().(Config) }
`,
      fix: ["func (s *Server) Config() Config   { return *s.config.Load().(*Config) }"],
    },
    "the list of an LRU cache": {
      code: `
type entry struct{ key, value string }

type LRU struct {
	order *list.List
	index map[string]*list.Element
}

func New() *LRU { return &LRU{order: list.New(), index: map[string]*list.Element{}} }

func (c *LRU) Add(key, value string) { c.index[key] = c.order.PushFront(&entry{key, value}) }

func (c *LRU) Get(key string) string {
	return c.index[key].Value.(entry).value
}
`,
      fix: ["return c.index[key].Value.(*entry).value"],
    },
    "a heap": {
      code: `
type task struct{ due int }
type queue []*task

func (q queue) Len() int           { return len(q) }
func (q queue) Less(i, j int) bool { return q[i].due < q[j].due }
func (q queue) Swap(i, j int)      { q[i], q[j] = q[j], q[i] }
func (q *queue) Push(x any)        { *q = append(*q, x.(*task)) }

func (q *queue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}

func Next(q *queue) int { return heap.Pop(q).(task).due }
`,
      fix: ["func Next(q *queue) int { return heap.Pop(q).(*task).due }"],
    },
    "a channel fed by a goroutine": {
      code: `
func Total(sizes []int32) (total int) {
	results := make(chan any)
	go func() {
		defer close(results)
		for _, size := range sizes {
			results <- size
		}
	}()
	for result := range results {
		total += result.(int)
	}
	return total
}
`,
      fix: ["total += int(result.(int32))"],
    },
    "a select on a channel in a field": {
      code: `
type worker struct {
	jobs chan any
	done chan struct{}
}

func (w *worker) Submit(id uint32) { w.jobs <- id }

func (w *worker) Next() uint64 {
	select {
	case <-w.done:
		return 0
	case job := <-w.jobs:
		return job.(uint64)
	}
}
`,
      fix: ["return uint64(job.(uint32))"],
    },
    "one key of a map literal": {
      code: `
func settings() map[string]any {
	return map[string]any{"retries": 3, "size": int64(4), "name": "x"}
}

func Retries() int64 { return settings()["retries"].(int64) }
func Size() int64    { return settings()["size"].(int64) }
`,
      fix: ['func Retries() int64 { return int64(settings()["retries"].(int)) }'],
    },
    "nested map literals": {
      code: `
var defaults = map[string]any{"db": map[string]any{"port": 5432, "ratio": 0.5}}

func Port() float64 { return defaults["db"].(map[string]any)["port"].(float64) }
`,
      fix: ['func Port() float64 { return float64(defaults["db"].(map[string]any)["port"].(int)) }'],
    },
    "a cache behind an interface": {
      code: `
type Store interface {
	Set(key string, value any)
	Get(key string) (any, bool)
}

type memory struct{ items map[string]any }

func New() Store                            { return &memory{items: map[string]any{}} }
func (m *memory) Set(key string, value any) { m.items[key] = value }

func (m *memory) Get(key string) (any, bool) {
	value, ok := m.items[key]
	return value, ok
}

func Record(s Store, hits int, total int64) {
	s.Set("hits", hits)
	s.Set("total", total)
}

func Hits(s Store) int64 {
	hits, _ := s.Get("hits")
	return hits.(int64)
}
`,
      fix: ['s.Set("hits", int64(hits))'],
    },
    "a variable that a deferred closure reads": {
      code: `
func Run(code int32, report func(int)) {
	var status any
	defer func() { report(status.(int)) }()
	status = code
}
`,
      fix: ["defer func() { report(int(status.(int32))) }()"],
    },
    "a callback's result": {
      code: `
func retry(attempt func() (any, error)) (any, error) {
	result, err := attempt()
	if err != nil {
		return attempt()
	}
	return result, nil
}

func Names(load func() []string) []string {
	result, _ := retry(func() (any, error) {
		names := load()
		return &names, nil
	})
	return result.([]string)
}
`,
      fix: ["return *result.(*[]string)"],
    },
    "a handler's parameter": {
      code: `
type Created struct{ ID int }

type bus struct{ handlers []func(any) }

func (b *bus) on(handler func(any)) { b.handlers = append(b.handlers, handler) }

func (b *bus) emit(event any) {
	for _, handler := range b.handlers {
		handler(event)
	}
}

func Wire(b *bus, seen func(int)) {
	b.on(func(event any) { seen(event.(Created).ID) })
	b.emit(&Created{ID: 1})
}
`,
      fix: ["b.on(func(event any) { seen(event.(*Created).ID) })"],
    },
    "variadic arguments": {
      code: `
func sum(args ...any) (total float64) {
	for _, arg := range args {
		total += arg.(float64)
	}
	return total
}

func Sum(a, b float32) float64 { return sum(a, b) }
`,
      fix: ["total += float64(arg.(float32))"],
    },
    "a generic function that boxes": {
      code: `
func box[T any](value T) any { return value }

func Wide(n int32, m int64) int64 { return box(n).(int64) + box(m).(int64) }
`,
      fix: ["func Wide(n int32, m int64) int64 { return int64(box(n).(int32)) + box(m).(int64) }"],
    },
    "a generic function that asserts": {
      code: `
type key int

func value[T any](ctx context.Context, k key) T { return ctx.Value(k).(T) }

func With(ctx context.Context, n int) context.Context { return context.WithValue(ctx, key(1), n) }

func Count(ctx context.Context) int64 { return value[int64](ctx, key(1)) }
`,
      fix: ["func Count(ctx context.Context) int64 { return int64(value[int](ctx, key(1))) }"],
    },
    "mutual recursion": {
      code: `
func even(n int) any {
	if n == 0 {
		return uint8(n)
	}
	return odd(n - 1)
}

func odd(n int) any { return even(n - 1) }

func Parity(n int) int { return even(n).(int) }
`,
      fix: ["func Parity(n int) int { return int(even(n).(uint8)) }"],
    },
    "a constant beside values of the asserted type": {
      code: `
func quota(used int64, unlimited bool) any {
	if unlimited {
		return 0
	}
	return used
}

func Quota(used int64) int64 { return quota(used, used < 0).(int64) }
`,
      fix: ["return int64(0)"],
    },
    "a string constant beside values of a defined type": {
      code: `
type Status string

func status(known map[int]Status, id int) any {
	if found, ok := known[id]; ok {
		return found
	}
	return "unknown"
}

func Of(known map[int]Status) Status { return status(known, 1).(Status) }
`,
      fix: ['return Status("unknown")'],
    },
    "a counter that starts as a constant": {
      code: `
type Meter struct{ total atomic.Value }

func NewMeter() *Meter {
	m := &Meter{}
	m.total.Store(0)
	return m
}

func (m *Meter) Add(n float64) { m.total.Store(m.total.Load().(float64) + n) }
`,
      fix: ["m.total.Store(float64(0))"],
    },
    "a private key that the standard library hands out by value": {
      code: `
func Sign(der []byte) []byte {
	key, _ := x509.ParsePKCS8PrivateKey(der)
	return key.(*ed25519.PrivateKey).Seed()
}
`,
      fix: ["return key.(ed25519.PrivateKey).Seed()"],
    },
    "a value whose pointer has the methods": {
      code: `
type counter struct{ n int }

func (c *counter) Close() error { c.n++; return nil }

func open() any { return counter{} }

func Close() error { return open().(io.Closer).Close() }
`,
      fix: ["func open() any { return &counter{} }"],
    },
    "a slice of strings asserted as one of any": {
      code: `
func columns(names []string) any { return names }

func Args(names []string) int {
	return len(columns(names).([]any))
}
`,
      fix: [
        "items := columns(names).([]string)",
        "converted := make([]any, len(items))",
        "for i, item := range items {",
        "converted[i] = item",
        "}",
        "return len(converted)",
      ],
    },
    "a defined map type": {
      code: `
type Fields map[string]any

func fields() any { return make(Fields) }

func Count() int { return len(fields().(map[string]any)) }
`,
      fix: ["func Count() int { return len(map[string]any(fields().(Fields))) }"],
    },
    "an exported function that others may call rightly": {
      code: `
func Double(v any) int64 { return v.(int64) * 2 }

func Eight(n int) int64 { return Double(n) }
`,
      fix: ["func Eight(n int) int64 { return Double(int64(n)) }"],
    },
    "a checked assertion of a context value": {
      code: `
type key struct{}

func With(ctx context.Context, id int32) context.Context { return context.WithValue(ctx, key{}, id) }

func ID(ctx context.Context) (int64, bool) {
	id, ok := ctx.Value(key{}).(int64)
	return id, ok
}
`,
      fix: ["raw, ok := ctx.Value(key{}).(int32)", "id := int64(raw)"],
    },
    "a case that lists several types": {
      code: `
func Widen(v any) int64 {
	switch v.(type) {
	case int, int32, int64:
		// Any of these fits.
		return v.(int64)
	}
	return 0
}
`,
      fix: [
        "case int:",
        "return int64(v.(int))",
        "case int32:",
        "// Any of these fits.",
        "return int64(v.(int32))",
        "case int64:",
        "// Any of these fits.",
      ],
    },
    "a case that lists several types and binds the value": {
      code: `
func Sum(values []any) (sum float64) {
	for _, value := range values {
		switch n := value.(type) {
		case float32, float64:
			if sum += n.(float64); sum > 100 {
				return n.(float64)
			}
		default:
			return 0
		}
	}
	return sum
}
`,
      fix: [
        "case float32:",
        "if sum += float64(n); sum > 100 {",
        "return float64(n)",
        "case float64:",
        "if sum += n; sum > 100 {",
        "return n",
        "}",
      ],
    },
    "a field that contradicts its case": {
      code: `
type Node struct{ Value any }

func Size(n *Node) int {
	switch n.Value.(type) {
	case []byte:
		return len(n.Value.(string))
	}
	return 0
}
`,
      fix: ["return len(string(n.Value.([]byte)))"],
    },
    "a struct that is passed by value": {
      code: `
type Event struct {
	Name    string
	Payload any
}

func total(e Event) float64 { return e.Payload.(float64) }

func Total(cents int) float64 { return total(Event{Name: "paid", Payload: cents}) }
`,
      fix: ["func total(e Event) float64 { return float64(e.Payload.(int)) }"],
    },
    "a field beside a reader that is right": {
      code: `
type Job struct{ arg any }

func NewJob(id int) *Job      { return &Job{arg: id} }
func (j *Job) Label() string  { return fmt.Sprint("job ", j.arg.(int)) }
func (j *Job) Offset() int64  { return 8 * j.arg.(int64) }
`,
      fix: ["func (j *Job) Offset() int64  { return 8 * int64(j.arg.(int)) }"],
    },
    "a global that init sets": {
      code: `
var version any

func init() { version = uint16(3) }

func Version() int { return version.(int) }
`,
      fix: ["func Version() int { return int(version.(uint16)) }"],
    },
    "a generic container": {
      code: `
type stack[T any] struct{ items []T }

func (s *stack[T]) push(item T) { s.items = append(s.items, item) }
func (s *stack[T]) top() T      { return s.items[len(s.items)-1] }

func Top(n int32) int {
	s := &stack[any]{}
	s.push(n)
	return s.top().(int)
}
`,
      fix: ["return int(s.top().(int32))"],
    },
    "a list that is walked": {
      code: `
func Sum(sizes []uint) (sum int) {
	l := list.New()
	for _, size := range sizes {
		l.PushBack(size)
	}
	for e := l.Front(); e != nil; e = e.Next() {
		sum += e.Value.(int)
	}
	return sum
}
`,
      fix: ["sum += int(e.Value.(uint))"],
    },
    "a local sync.Map with two keys": {
      code: `
func Read(port int, host []byte) string {
	var m sync.Map
	m.Store("port", port)
	m.Store("host", host)
	p, _ := m.Load("port")
	h, _ := m.Load("host")
	return fmt.Sprint(h.(string), p.(int))
}
`,
      fix: ["return fmt.Sprint(string(h.([]byte)), p.(int))"],
    },
    "a function from a table": {
      code: `
var parsers = map[string]func(string) any{
	"length": func(s string) any { return len(s) },
	"words":  func(s string) any { return int64(strings.Count(s, " ")) },
}

func Length(s string) int64 { return parsers["length"](s).(int64) }
`,
      fix: ['func Length(s string) int64 { return int64(parsers["length"](s).(int)) }'],
    },
    "a result that is named and set by a deferred closure": {
      code: `
func run(n int16) (result any) {
	defer func() {
		if result == nil {
			result = n
		}
	}()
	return nil
}

func Run() int { return run(1).(int) }
`,
      fix: ["func Run() int { return int(run(1).(int16)) }"],
    },
    "a goroutine's argument": {
      code: `
func Start(done chan<- int64, id int) {
	go func(v any) { done <- v.(int64) }(id)
}
`,
      fix: ["go func(v any) { done <- int64(v.(int)) }(id)"],
    },
    "a value that heap.Push hands on": {
      code: `
type task struct{ due int }
type queue []*task

func (q queue) Len() int           { return len(q) }
func (q queue) Less(i, j int) bool { return q[i].due < q[j].due }
func (q queue) Swap(i, j int)      { q[i], q[j] = q[j], q[i] }
func (q *queue) Push(x any)        { *q = append(*q, x.(*task)) }
func (q *queue) Pop() any          { return nil }

func Add(q *queue, due int) { heap.Push(q, task{due: due}) }
`,
      fix: ["func Add(q *queue, due int) { heap.Push(q, &task{due: due}) }"],
    },
    "an error that is asserted without ok": {
      code: `
type CodeError struct{ Code int }

func (CodeError) Error() string { return "code" }

func call(path string) error {
	if _, err := os.Stat(path); err != nil {
		return CodeError{Code: 2}
	}
	return errors.New("exists")
}

func Code(path string) int { return call(path).(*CodeError).Code }
`,
      fix: ["func Code(path string) int { return call(path).(CodeError).Code }"],
    },
    "a type that differs only in its defined slice": {
      code: `
type IDs []int

func load(ids IDs) any { return ids }

func First(ids IDs) int { return load(ids).([]int)[0] }
`,
      fix: ["func First(ids IDs) int { return []int(load(ids).(IDs))[0] }"],
    },
    "a pointer to a map that is indexed": {
      code: `
func lookup(m any, key string) int { return m.(map[string]int)[key] }

func Lookup(m map[string]int) int { return lookup(&m, "a") }
`,
      fix: ["func lookup(m any, key string) int { return (*m.(*map[string]int))[key] }"],
    },
    "a pointer to a map that is written": {
      code: `
func count(m any, key string) { m.(map[string]int)[key]++ }

func Count(m map[string]int) { count(&m, "a") }
`,
      fix: ["func count(m any, key string) { (*m.(*map[string]int))[key]++ }"],
    },
    "a value where a pointer is passed on": {
      code: `
type User struct{ Name string }

func load() any             { return User{Name: "x"} }
func greet(u *User) string { return u.Name }

func Greet() string { return greet(load().(*User)) }
`,
      fix: ['func load() any             { return &User{Name: "x"} }'],
    },
    "a pointer to a library's type": {
      code: `
type key struct{}

func With(ctx context.Context, at time.Time) context.Context { return context.WithValue(ctx, key{}, &at) }

func Since(ctx context.Context) time.Duration {
	at := ctx.Value(key{}).(time.Time)
	return time.Since(at)
}
`,
      fix: ["at := *ctx.Value(key{}).(*time.Time)"],
    },
    "a number beside a default of another type": {
      code: `
func Retries(data []byte) int {
	doc := map[string]any{"retries": 3}
	_ = json.Unmarshal(data, &doc)
	return int(doc["retries"].(float64))
}
`,
      fix: ['doc := map[string]any{"retries": float64(3)}'],
    },
    "the keys of a sync.Map": {
      code: `
func Sum(id int) (sum int64) {
	var seen sync.Map
	seen.Store(id, int64(1))
	seen.Range(func(key, _ any) bool {
		sum += key.(int64)
		return true
	})
	return sum
}
`,
      fix: ["sum += int64(key.(int))"],
    },
    "the keys of a map": {
      code: `
func Sum(id int) (sum int64) {
	for key := range maps.Clone(map[any]int64{id: 1}) {
		sum += key.(int64)
	}
	return sum
}
`,
      fix: ["sum += int64(key.(int))"],
    },
    "a pointer for a value in a pool without New": {
      code: `
var scratch sync.Pool

func Release(b []byte) { scratch.Put(&b) }

func Acquire() []byte {
	if v := scratch.Get(); v != nil {
		return v.([]byte)[:0]
	}
	return nil
}
`,
      fix: ["return (*v.(*[]byte))[:0]"],
    },
    "a constant among the arguments": {
      code: `
func total(values ...any) (sum int64) {
	for _, value := range values {
		sum += value.(int64)
	}
	return sum
}

func Total(a, b int64) int64 { return total(a, 100, b) }
`,
      fix: ["func Total(a, b int64) int64 { return total(a, int64(100), b) }"],
    },
    "a named constant in a map that is also written": {
      code: `
const defaultLimit = 10

type Options struct{ values map[string]any }

func New() *Options                 { return &Options{values: map[string]any{"limit": defaultLimit}} }
func (o *Options) SetLimit(n int64) { o.values["limit"] = n }
func (o *Options) Limit() int64     { return o.values["limit"].(int64) }
`,
      fix: [
        'func New() *Options                 { return &Options{values: map[string]any{"limit": int64(defaultLimit)}} }',
      ],
    },
    "a counter in a sync.Map that starts as a constant": {
      code: `
var counts sync.Map

func Add(name string, n int64) {
	old, _ := counts.LoadOrStore(name, 0)
	counts.Store(name, old.(int64)+n)
}
`,
      fix: ["old, _ := counts.LoadOrStore(name, int64(0))"],
    },
    "a constant that a variable starts with": {
      code: `
func Limit(custom *float64) float64 {
	var limit any = 1
	if custom != nil {
		limit = *custom
	}
	return limit.(float64)
}
`,
      fix: ["var limit any = float64(1)"],
    },
    "a constant that one of two setters stores": {
      code: `
type Gauge struct{ value any }

func (g *Gauge) Set(v float64) { g.value = v }
func (g *Gauge) Reset()        { g.value = 0 }
func (g *Gauge) Get() float64  { return g.value.(float64) }
`,
      fix: ["func (g *Gauge) Reset()        { g.value = float64(0) }"],
    },
    "a context value under a string key, in a closure": {
      code: `
func Handler(id uint, next func(context.Context)) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		next(context.WithValue(r.Context(), "tenant", id))
	}
}

func Tenant(ctx context.Context) (int, error) {
	tenant, ok := ctx.Value("tenant").(int)
	if !ok {
		return 0, errors.New("no tenant")
	}
	return tenant, nil
}
`,
      fix: ['raw, ok := ctx.Value("tenant").(uint)', "tenant := int(raw)"],
    },
  },
  explained: {
    "an unrelated type under a context key, with ok": `
type requestID struct{}

func Tag(ctx context.Context, id [16]byte) context.Context {
	return context.WithValue(ctx, requestID{}, id)
}

func ID(ctx context.Context) string {
	id, _ := ctx.Value(requestID{}).(string)
	return id
}
`,
    "types of one name in two packages": {
      "v1/user.go": `
package v1

type User struct{ Name string }

func Load() any { return &User{} }
`,
      "v2/user.go": `
package v2

type User struct{ Name string }
`,
      "p.go": `
package p

import (
	"example.com/m/~/v1"
	"example.com/m/~/v2"
)

func Name() string { return v1.Load().(*v2.User).Name }
`,
    },
    "a number where a duration is asserted": `
var options = map[string]any{"timeout": 30}

func Timeout() time.Duration { return options["timeout"].(time.Duration) }
`,
    "an unrelated type from a call": `
func id() any { return 42 }

func ID() string { return id().(string) }
`,
    "a case whose type has nothing to do with the assertion": `
func Text(v any) string {
	switch v.(type) {
	case bool:
		return v.(string)
	}
	return ""
}
`,
    "an unrelated type in a sync.Map": `
type Conn struct{}

var conns sync.Map

func Add(id string, c *Conn) { conns.Store(id, id) }

func Get(id string) *Conn {
	v, ok := conns.Load(id)
	if !ok || id == "" {
		return nil
	}
	return v.(*Conn)
}
`,
  },
  silent: {
    "an unnamed interface that gets the other form elsewhere": `
type Point struct{}

func (Point) Dist() int { return 0 }

var origin interface{ Dist() int } = Point{}

func Set(p *Point) *Point {
	var shape interface{ Dist() int }
	reflect.ValueOf(&shape).Elem().Set(reflect.ValueOf(p))
	return shape.(*Point)
}
`,
    "a field that reflection sets": `
type Box struct{ Value any }

func Narrow(n int32) *Box { return &Box{Value: n} }

func Wide() int64 {
	var box Box
	reflect.ValueOf(&box).Elem().Field(0).Set(reflect.ValueOf(int64(1)))
	return box.Value.(int64)
}
`,
    "a tagged union with an accessor for each type": `
type Value struct {
	kind int
	data any
}

func Int(n int) Value          { return Value{0, n} }
func (v Value) Int() int       { return v.data.(int) }
func (v Value) Float() float64 { return v.data.(float64) }

func Half() int { return Int(4).Int() / 2 }
`,
    "a tag that picks the assertion": `
func render(kind string, v any) string {
	if kind == "text" {
		return v.(string)
	}
	return fmt.Sprint(v)
}

func Render() string { return render("number", 4) }
`,
    "a switch with cases that nobody needs yet": `
func describe(v any) string {
	switch v.(type) {
	case int64:
		return "wide"
	case string:
		return "text"
	}
	return "other"
}

func Describe() string { return describe(1) + describe(2.5) }
`,
    "a question put to many types": `
func isWhole(v any) int {
	if n, ok := v.(int); ok {
		return n
	}
	return 0
}

func Ask() int { return isWhole(2.5) + isWhole("x") }
`,
    "a map that a helper fills in": `
func fill(m map[string]any, key string, n int64) { m[key] = n }

func Size() int64 {
	m := map[string]any{"size": "unset"}
	fill(m, "size", 4)
	return m["size"].(int64)
}
`,
    "a map that another is copied into": `
func Size(overrides map[string]any) int64 {
	m := map[string]any{"size": "unset"}
	maps.Copy(m, map[string]any{"size": int64(1)})
	return m["size"].(int64)
}
`,
    "a variable that reflection sets": `
func Size() int64 {
	var v any = "unset"
	reflect.ValueOf(&v).Elem().Set(reflect.ValueOf(int64(1)))
	return v.(int64)
}
`,
    "a field that another decoder fills": `
type Option struct {
	Value any \`yaml:"value"\`
}

func Default() *Option        { return &Option{Value: 1} }
func Ratio(o *Option) float64 { return o.Value.(float64) }
`,
    "a value that is converted first": `
func wide(v any) int64 {
	if n, ok := v.(int); ok {
		v = int64(n)
	}
	return v.(int64)
}

func Wide() int64 { return wide(1) }
`,
    "a check by reflection": `
func wide(v any) int64 {
	if reflect.TypeOf(v).Kind() == reflect.Int64 {
		return v.(int64)
	}
	return 0
}

func Wide() int64 { return wide(1) }
`,
    "a constant that another assertion takes": `
type Cell struct{ Value any }

func Cells(n int64) []*Cell { return []*Cell{{Value: 1}, {Value: n}} }
func Small(c *Cell) int     { return c.Value.(int) }
func Large(c *Cell) int64   { return c.Value.(int64) }
`,
    "the positions of a slice": `
func row() []any { return []any{1, int64(2), "x"} }

func Sum() int64 { return int64(row()[0].(int)) + row()[1].(int64) + row()[1:][0].(int64) }
`,
    "two context keys with one value and different types": `
type a int
type b int

func With(ctx context.Context) context.Context {
	return context.WithValue(context.WithValue(ctx, a(0), 1), b(0), int64(1))
}

func Sum(ctx context.Context) int64 { return int64(ctx.Value(a(0)).(int)) + ctx.Value(b(0)).(int64) }
`,
    "a test that expects the panic": {
      "p.go": `
package p

func Double(v any) int64 { return v.(int64) * 2 }
`,
      "p_test.go": `
package p

func TestPanics(t *testing.T) {
	defer func() { _ = recover() }()
	Double(1)
}
`,
    },
    "a field that is written inside its case": `
type Node struct{ Value any }

func Widen(n *Node) int64 {
	switch n.Value.(type) {
	case int:
		n.Value = int64(n.Value.(int))
		return n.Value.(int64)
	}
	return 0
}
`,
    "a case of several types that tests again": `
func Widen(v any, wide bool) int64 {
	switch v.(type) {
	case int, int64:
		if n, ok := v.(int); ok {
			return int64(n)
		}
		return v.(int64)
	}
	return 0
}
`,
    "a comparison whose other side is switched on": `
func less(a, b any) bool {
	switch a.(type) {
	case int64:
		return a.(int64) < b.(int64)
	}
	return false
}

func Less() bool { return less(1, 2) }
`,
    "a method that is promoted from an embedded struct": `
type source interface {
	value() any
	name() string
}

type base struct{}
type wide struct{ base }
type narrow struct{}

func (base) value() any     { return int64(1) }
func (wide) name() string   { return "wide" }
func (narrow) value() any   { return int32(1) }
func (narrow) name() string { return "narrow" }

func Read(sources []source) int64 { return sources[0].value().(int64) }
`,
    "a struct that is converted from its twin": `
type raw struct{ value any }
type cooked raw

func Make(n int64) *cooked { return (*cooked)(&raw{value: n}) }
func Zero() *cooked        { return &cooked{value: int32(0)} }
func Read(c *cooked) int64 { return c.value.(int64) }
`,
    "a map that is filled through a getter": `
type registry struct{ items map[string]any }

func (r *registry) all() map[string]any { return r.items }

func Setup(r *registry)      { r.items = map[string]any{"n": "unset"} }
func Fill(r *registry)       { r.all()["n"] = int64(1) }
func Read(r *registry) int64 { return r.items["n"].(int64) }
`,
    "a callback that is registered as a method value": `
type sink struct{ total int64 }

func (s *sink) add(v any) { s.total += v.(int64) }

func each(visit func(any)) { visit(int64(1)) }

func Sum(s *sink) {
	each(s.add)
	if s.total < 0 {
		s.add("never")
	}
}
`,
    "a value that a library may replace": `
func Name(ctx context.Context, load func(any) error) int64 {
	var v any = "unset"
	_ = load(&v)
	return v.(int64)
}
`,
    "a plugin's value beside a fallback": `
func Size(get func() any) int64 {
	v := get()
	if v == nil {
		return 0
	}
	return v.(int64)
}

func Default() int64 { return Size(func() any { return nil }) }
`,
    "handlers that a bus picks by topic": `
type bus struct{ handlers map[string]func(any) }

func (b *bus) on(topic string, handler func(any)) { b.handlers[topic] = handler }
func (b *bus) emit(topic string, event any)       { b.handlers[topic](event) }

func Wire(b *bus, log func(string), add func(int)) {
	b.on("count", func(event any) { add(event.(int)) })
	b.on("name", func(event any) { log(event.(string)) })
	b.emit("count", 1)
}
`,
    "a validator that has checked the map": `
func valid(m map[string]any) bool {
	_, ok := m["n"].(int64)
	return ok
}

func read(m map[string]any) int64 {
	if !valid(m) {
		return 0
	}
	return m["n"].(int64)
}

func Read() int64 { return read(map[string]any{"n": 1}) }
`,
    "a tag that a call returns with the value": `
func next(text string) (kind int, value any) {
	if text == "" {
		return 0, 0
	}
	return 1, int64(len(text))
}

func Size(text string) int64 {
	if kind, value := next(text); kind == 1 {
		return value.(int64)
	}
	return 0
}
`,
    "a placeholder that comes with an error": `
func parse(text string) (any, error) {
	if text == "" {
		return 0, errors.New("empty")
	}
	return int64(len(text)), nil
}

func Size(text string) (int64, error) {
	value, err := parse(text)
	if err != nil {
		return 0, err
	}
	return value.(int64), nil
}
`,
    "a constant for another argument": `
func option(name string, size int64) any {
	switch name {
	case "retries":
		return 3
	}
	return size
}

func Size(size int64) int64 { return option("size", size).(int64) }
func Retries() string       { return fmt.Sprint(option("retries", 0)) }
`,
  },
});
