import { describeRule } from "../assertion/snippets.ts";

describeRule("wrong-form", {
  repaired: {
    "a case that turns one error into another": {
      code: `
type Missing struct{}

func (Missing) Error() string { return "missing" }

func find() error { return &Missing{} }

func Load() error {
	switch find().(type) {
	case Missing:
		return errors.New("no such page")
	}
	return nil
}
`,
      fix: ["case *Missing:"],
    },
    "a value target for an error returned as a pointer": {
      code: `
type NotFound struct{ ID int }

func (e NotFound) Error() string { return "not found" }

func find(id int) error {
	if _, err := os.Stat("x"); err != nil {
		return fmt.Errorf("stat: %w", err)
	}
	return errors.Join(io.EOF, &NotFound{ID: id})
}

func Missing(id int) int {
	var missing NotFound
	if err := find(id); errors.As(err, &missing) {
		return missing.ID
	}
	return 0
}
`,
      fix: ["var missing *NotFound"],
    },
    "an error that comes from outside, through an interface": {
      code: {
        "store/store.go": `
package store

type Conflict struct{ Key string }

func (c Conflict) Error() string { return c.Key }

func Save(key string) error { return Conflict{Key: key} }
`,
        "p.go": `
package p

import "example.com/m/~/store"

func Status(err error) (int, *store.Conflict) {
	conflict := &store.Conflict{}
	if errors.As(err, &conflict) {
		return 409, conflict
	}
	return 500, nil
}
`,
      },
      fix: ["conflict := store.Conflict{}", "return 409, &conflict"],
    },
    "errors.AsType": {
      code: `
type Limit struct{ Max int }

func (Limit) Error() string { return "limit" }

type step struct{ cause error }

func (s *step) Error() string { return "step" }
func (s *step) Unwrap() error { return s.cause }

func run() error { return &step{cause: Limit{Max: 3}} }

func Max() int {
	if limit, ok := errors.AsType[*Limit](run()); ok {
		return limit.Max
	}
	return 0
}
`,
      fix: ["if limit, ok := errors.AsType[Limit](run()); ok {"],
    },
    "a target without a name": {
      code: `
type Timeout struct{}

func (Timeout) Error() string { return "timeout" }

func Dial() error { return &Timeout{} }

func IsTimeout(err error) bool { return errors.As(err, &Timeout{}) }
`,
      fix: ["func IsTimeout(err error) bool { return errors.As(err, new(*Timeout)) }"],
    },
    "a target whose address is missing": {
      code: `
type Denied struct{ Who string }

func (d Denied) Error() string { return d.Who }

func check() error { return &Denied{Who: "x"} }

func Who() string {
	denied := &Denied{}
	if errors.As(check(), denied) {
		return denied.Who
	}
	return ""
}
`,
      fix: ["if errors.As(check(), &denied) {"],
    },
    "an error of the standard library that travels by value": {
      code: `
func IsUntrusted(err error) bool {
	var unknown *x509.UnknownAuthorityError
	return errors.As(err, &unknown)
}
`,
      fix: ["var unknown x509.UnknownAuthorityError"],
    },
    "a key that the standard library hands out as a pointer": {
      code: `
func Bits(cert *x509.Certificate) int {
	switch key := cert.PublicKey.(type) {
	case rsa.PublicKey:
		return key.N.BitLen()
	case *ecdsa.PublicKey:
		return key.Params().BitSize
	}
	return 0
}
`,
      fix: ["case *rsa.PublicKey:"],
    },
    "a key that the standard library hands out by value": {
      code: `
func Parse(der []byte) (*ed25519.PublicKey, error) {
	parsed, err := x509.ParsePKIXPublicKey(der)
	if err != nil {
		return nil, err
	}
	key, ok := parsed.(*ed25519.PublicKey)
	if !ok {
		return nil, errors.New("not an Ed25519 key")
	}
	return key, nil
}
`,
      fix: ["key, ok := parsed.(ed25519.PublicKey)", "return &key, nil"],
    },
    "a value that is used when the assertion fails": {
      code: `
type key struct{}

type User struct{ Name string }

func With(ctx context.Context, u *User) context.Context { return context.WithValue(ctx, key{}, u) }

func From(ctx context.Context) User {
	user, _ := ctx.Value(key{}).(User)
	return user
}
`,
      fix: ["raw, ok := ctx.Value(key{}).(*User)", "var user User", "if ok {", "user = *raw", "}"],
    },
    "a value that is changed after the check": {
      code: `
type key struct{}

type User struct{ Name string }

func With(ctx context.Context, u *User) context.Context { return context.WithValue(ctx, key{}, u) }

func Masked(ctx context.Context) User {
	if user, ok := ctx.Value(key{}).(User); ok {
		user.Name = "***"
		return user
	}
	return User{}
}
`,
      fix: ["if raw, ok := ctx.Value(key{}).(*User); ok {", "user := *raw"],
    },
    "a pointer that is written through": {
      code: `
type Shape interface{ Area() int }

type Square struct{ Side int }

func (s Square) Area() int { return s.Side * s.Side }

func Grown() []Shape {
	shapes := []Shape{Square{Side: 1}}
	for _, shape := range shapes {
		if square, ok := shape.(*Square); ok {
			square.Side++
		}
	}
	return shapes
}
`,
      fix: ["shapes := []Shape{&Square{Side: 1}}"],
    },
    "a case whose value is passed on": {
      code: `
type Event interface{ isEvent() }

type Paid struct{ Cents int }
type Sent struct{}

func (Paid) isEvent() {}
func (Sent) isEvent() {}

func Pay(events chan<- Event) { events <- &Paid{Cents: 1} }
func Send(events chan<- Event) { events <- Sent{} }

func book(p Paid) int { return p.Cents }

func Handle(event Event) int {
	switch e := event.(type) {
	case Paid:
		return book(e) + e.Cents
	case Sent:
	}
	return 0
}
`,
      fix: ["case *Paid:", "return book(*e) + e.Cents"],
    },
    "a question whose value is not needed": {
      code: `
type Retry struct{}

func (Retry) Error() string { return "retry" }

func call() error { return Retry{} }

func ShouldRetry() bool {
	_, ok := call().(*Retry)
	return ok
}
`,
      fix: ["_, ok := call().(Retry)"],
    },
    "a recovered value": {
      code: `
type abort struct{ code int }

func Code() (code int) {
	defer func() {
		if a, ok := recover().(*abort); ok {
			code = a.code
		}
	}()
	panic(abort{code: 2})
}
`,
      fix: ["if a, ok := recover().(abort); ok {"],
    },
    "an interface whose method writes": {
      code: `
type Resetter interface{ Reset() }

type buffer struct{ size int }

func (b *buffer) Reset() { b.size = 0 }

func release(v any) {
	if r, ok := v.(Resetter); ok {
		r.Reset()
	}
}

func Use(size int) int {
	b := buffer{size: size}
	release(b)
	return b.size
}
`,
      fix: ["release(&b)"],
    },
    "a flow that has one form while another has the other": {
      code: `
type Invalid struct{ Field string }

func (i Invalid) Error() string { return i.Field }

func Remote() error { return &Invalid{} }

func local(path string) error {
	if _, err := os.ReadFile(path); err != nil {
		return err
	}
	return Invalid{Field: path}
}

func Field(path string) string {
	var invalid *Invalid
	if !errors.As(local(path), &invalid) {
		return ""
	}
	return invalid.Field
}
`,
      fix: ["var invalid Invalid"],
    },
    "a target that two calls share": {
      code: `
type Busy struct{ Wait int }

func (Busy) Error() string { return "busy" }

func dial() error { return Busy{Wait: 1} }

func Wait() int {
	var busy *Busy
	switch err := dial(); {
	case errors.As(err, &busy) && busy.Wait > 0:
		return busy.Wait
	case errors.As(dial(), &busy):
		return 1
	}
	return 0
}
`,
      fix: ["var busy Busy"],
    },
    "a sentinel held in a global": {
      code: `
type Code struct{ N int }

func (c Code) Error() string { return "code" }

var ErrClosed = &Code{N: 1}

func write() error { return fmt.Errorf("write %s: %w", "x", ErrClosed) }

func N() int {
	var code Code
	found := errors.As(write(), &code)
	if found {
		return code.N
	}
	return 0
}
`,
      fix: ["var code *Code"],
    },
    "a defined integer as an error": {
      code: `
type Errno int

func (Errno) Error() string { return "errno" }

func call() error { return Errno(2) }

func N() int {
	var errno *Errno
	if errors.As(call(), &errno) {
		return int(*errno)
	}
	return 0
}
`,
      fix: ["var errno Errno", "return int(errno)"],
    },
    "a slice of nodes with one case in the wrong form": {
      code: `
type Node interface{ Pos() int }

type Lit struct{ At int }
type Call struct{ Args []Node }

func (l Lit) Pos() int   { return l.At }
func (c *Call) Pos() int { return 0 }

func Parse() Node { return &Call{Args: []Node{Lit{At: 1}}} }

func Count(n Node) (count int) {
	switch n := n.(type) {
	case *Call:
		for _, arg := range n.Args {
			count += Count(arg)
		}
	case *Lit:
		count = n.At
	}
	return count
}
`,
      fix: ["case Lit:"],
    },
    "a Stringer that a logger asks for": {
      code: `
type ID struct{ n int }

func (id *ID) String() string { return fmt.Sprint("#", id.n) }

func labels(values ...any) (out []string) {
	for _, value := range values {
		if s, ok := value.(fmt.Stringer); ok {
			out = append(out, s.String())
		}
	}
	return out
}

func Labels(d time.Duration) []string { return labels(d, ID{n: 1}) }
`,
      fix: ['func (id ID) String() string { return fmt.Sprint("#", id.n) }'],
    },
    "an error that is only ever wrapped": {
      code: `
type Busy struct{}

func (Busy) Error() string { return "busy" }

func Dial() error { return fmt.Errorf("dial: %w", Busy{}) }

func Is(err error) bool {
	var busy *Busy
	return errors.As(err, &busy)
}
`,
      fix: ["var busy Busy"],
    },
    "a target that asks for an interface": {
      code: `
type slow struct{}

func (slow) Error() string  { return "slow" }
func (*slow) Timeout() bool { return true }

func call() error { return fmt.Errorf("call: %w", slow{}) }

func TimedOut() bool {
	var timeout interface{ Timeout() bool }
	return errors.As(call(), &timeout) && timeout.Timeout()
}
`,
      fix: ['func (slow) Error() string { return "slow" }', "func (slow) Timeout() bool { return true }"],
    },
    "a message that a channel carries to a switch": {
      code: `
type Ping struct{ Seq int }
type Quit struct{}

type Actor struct{ inbox chan any }

func (a *Actor) Ping(seq int) { a.inbox <- &Ping{Seq: seq} }
func (a *Actor) Quit()        { a.inbox <- Quit{} }

func (a *Actor) Run(reply func(int)) {
	for message := range a.inbox {
		switch m := message.(type) {
		case Ping:
			reply(m.Seq)
		case Quit:
			return
		}
	}
}
`,
      fix: ["case *Ping:"],
    },
    "a case in a function that others may call": {
      code: `
type Circle struct{ R int }

func Area(shape any) int {
	switch s := shape.(type) {
	case Circle:
		return 3 * s.R * s.R
	default:
		return 0
	}
}

func Unit() int { return Area(&Circle{R: 1}) }
`,
      fix: ["case *Circle:"],
    },
    "a generic getter with ok": {
      code: `
type Session struct{ ID string }

var store sync.Map

func load[T any](key string) (T, bool) {
	value, _ := store.Load(key)
	typed, ok := value.(T)
	return typed, ok
}

func Open() { store.Store("session", &Session{}) }

func ID() string {
	if session, ok := load[Session]("session"); ok {
		return session.ID
	}
	return ""
}
`,
      fix: ['if session, ok := load[*Session]("session"); ok {'],
    },
    "a pointer that the caller gets back": {
      code: `
type key struct{}

type User struct{ Name string }

func With(ctx context.Context, u User) context.Context { return context.WithValue(ctx, key{}, u) }

func From(ctx context.Context) (*User, bool) {
	user, ok := ctx.Value(key{}).(*User)
	return user, ok
}
`,
      fix: ["raw, ok := ctx.Value(key{}).(User)", "var user *User", "if ok {", "user = &raw", "}"],
    },
    "a pointer that is tested for nil": {
      code: `
type key struct{}

type User struct{ Name string }

func With(ctx context.Context, u User) context.Context { return context.WithValue(ctx, key{}, u) }

func Name(ctx context.Context) string {
	user, ok := ctx.Value(key{}).(*User)
	if !ok || user == nil {
		return ""
	}
	return user.Name
}
`,
      fix: ["func With(ctx context.Context, u User) context.Context { return context.WithValue(ctx, key{}, &u) }"],
    },
    "a value that is asked for again inside its case": {
      code: `
type Node struct{ Name string }

func load() any { return &Node{} }

func Name() string {
	v := load()
	switch v.(type) {
	case Node:
		return v.(Node).Name
	}
	return ""
}
`,
      fix: ["case *Node:", "return v.(*Node).Name"],
    },
  },
  silent: {
    "a branch that is there to refuse the wrong form": `
type Key struct{ Bits int }

func check(key any) error {
	switch key.(type) {
	case Key:
		return fmt.Errorf("got %T, want a pointer", key)
	}
	return nil
}

func must(key any) {
	if _, ok := key.(Key); ok {
		panic("want a pointer")
	}
}

func Use(key *Key) error {
	must(key)
	return check(key)
}
`,
    "a pointer that gob gives back as a value": `
type Ping struct{ Seq int }

type Message struct{ Body any }

func Send(w io.Writer) error {
	gob.Register(Ping{})
	return gob.NewEncoder(w).Encode(Message{Body: &Ping{}})
}

func Receive(r io.Reader, inbox chan<- *Message) bool {
	m := &Message{}
	_ = gob.NewDecoder(r).Decode(m)
	inbox <- m
	_, ok := m.Body.(Ping)
	return ok
}

func Seq(m *Message) int {
	ping, _ := m.Body.(Ping)
	return ping.Seq
}
`,
    "both forms are asked for": `
type Invalid struct{}

func (Invalid) Error() string { return "invalid" }

func Check() error { return Invalid{} }

func Is(err error) bool {
	switch err.(type) {
	case Invalid, *Invalid:
		return true
	}
	var byPointer *Invalid
	var byValue Invalid
	return errors.As(err, &byPointer) || errors.As(err, &byValue)
}
`,
    "both forms are produced": `
type Invalid struct{}

func (Invalid) Error() string { return "invalid" }

func Check() error  { return Invalid{} }
func Verify() error { return &Invalid{} }

func Is(err error) bool {
	var invalid *Invalid
	return errors.As(err, &invalid)
}
`,
    "the other form is only printed or compared": `
type Invalid struct{}

func (Invalid) Error() string { return "invalid" }

func Log(err error) bool {
	fmt.Println(Invalid{})
	return errors.Is(err, Invalid{})
}

func Is(err error) bool {
	var invalid *Invalid
	return errors.As(err, &invalid)
}
`,
    "an As method that fills the other form": `
type Invalid struct{}

func (Invalid) Error() string { return "invalid" }

func (i Invalid) As(target any) bool {
	pointer, ok := target.(**Invalid)
	if ok {
		*pointer = &i
	}
	return ok
}

func check() error { return Invalid{} }

func Is() bool {
	var invalid *Invalid
	return errors.As(check(), &invalid)
}
`,
    "a function that goes on with reflection": `
func encode(v any) string {
	if at, ok := v.(time.Time); ok {
		return at.String()
	}
	return reflect.ValueOf(v).Elem().String()
}

func Encode(at *time.Time) string { return encode(at) }
`,
    "a value that has a case of its own": `
type size struct{ n int }

func (s *size) String() string { return "size" }

func show(v any) string {
	switch v := v.(type) {
	case fmt.Stringer:
		return v.String()
	case size:
		return fmt.Sprint(v.n)
	}
	return ""
}

func Show() string { return show(size{}) }
`,
    "the standard library's errors in their own forms": `
func Classify(err error) bool {
	var unknown x509.UnknownAuthorityError
	var path *os.PathError
	var network net.Error
	return errors.As(err, &unknown) || errors.As(err, &path) || errors.As(err, &network)
}
`,
    "an error that generic code boxes": `
type Invalid struct{}

func (Invalid) Error() string { return "invalid" }

func fail[E error](e E) error { return e }

func Check() error  { return Invalid{} }
func Verify() error { return fail(&Invalid{}) }

func Is(err error) bool {
	var invalid *Invalid
	return errors.As(err, &invalid)
}
`,
    "an error that is wrapped without %w": `
type Busy struct{}

func (Busy) Error() string { return "busy" }

func Remote() error { return &Busy{} }
func local() error  { return fmt.Errorf("local: %v", Busy{}) }

func Is(remote bool) bool {
	var busy *Busy
	return errors.As(local(), &busy)
}
`,
    "the asked form of an error is only ever wrapped": `
type Busy struct{}

func (Busy) Error() string { return "busy" }

func Dial() error  { return fmt.Errorf("dial: %w", &Busy{}) }
func Local() error { return Busy{} }

func Is(err error) bool {
	var busy *Busy
	return errors.As(err, &busy)
}
`,
  },
});
