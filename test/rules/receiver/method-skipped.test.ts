import { expect, test } from "@jest/globals";
import { testSnippets } from "./table.ts";

function pin(star = "*"): string {
  return `
type pin struct{ digits string }
func (p ${star}pin) String() string { return strings.Repeat("*", len(p.digits)) }`;
}

function money(star = "*"): string {
  return `
type money struct{ cents int }
func (m ${star}money) MarshalJSON() ([]byte, error) { return json.Marshal(m.cents) }`;
}

const finding = testSnippets("method-skipped", {
  printers: `${pin()}
func use(p pin, q *pin, w io.Writer, l *log.Logger) error {
	fmt.Fprintln(w, "pin", «|&»p) //!
	l.Printf("%*d%% %s", 1, 2, «|&»p) //!
	log.Printf("%[2]v %[1]d", p, «|&»pin{}) //!
	return fmt.Errorf("%+v", «*|»q) //!
}`,
  "an error by value": `
type failure struct{ code int }
func (f *failure) Error() string { return "failed" }
func use(f failure) string { return fmt.Sprint(«|&»f) } //!`,
  "a library's type": `
func use(u url.URL, n big.Int) {
	fmt.Printf("%s", «|&»u) //!
	fmt.Printf("%v", «|&»n) //!
}`,
  "printing wrappers": `${pin()}
type logger interface{ Infof(format string, args ...any) }
func debugf(format string, args ...any) { log.Printf("debug: "+format+"\\n", args...) }
func tracef(depth int, format string, args ...any) { debugf(format, args...) }
func show(v any) { defer func() { fmt.Println(v) }() }
func use(p pin, l logger) {
	tracef(1, "%d %v", 1, «|&»p) //!
	tracef(1, "%d %T", 1, p)
	l.Infof("%s", «|&»p) //!
	show(«|&»p) //!
}`,
  "a printer never takes the address of a part": `${pin("«*|»")}
type card struct{ PIN pin }
func use(all []pin, c *card) {
	fmt.Println(all) //!
	fmt.Printf("%+v", c) //!
}`,
  "a constant": `
type colour int
const red colour = 0
func (c «*|»colour) String() string { return []string{"red"}[«*|»c] }
func use() { fmt.Println(1, red) } //!`,
  "a field of a struct that is encoded by value": `${money()}
type line struct{ Price money }
type order struct{ Lines [2]line }
func use(o order, w io.Writer) { json.NewEncoder(w).Encode(«|&»o) } //!`,
  "a map's values": `${money("«*|»")}
type catalogue struct{ Prices map[string]money }
func use(c *catalogue) { json.Marshal(c) } //!`,
  "a map's keys": `
type day int
func (d «*|»day) MarshalText() ([]byte, error) { return []byte{byte(«*|»d)}, nil }
func use(m map[day]int) { json.Marshal(m) } //!`,
  "interfaces inside what is encoded": `${money()}
type envelope struct{ Data any }
func respond(w io.Writer, data any) { json.NewEncoder(w).Encode(envelope{Data: data}) }
func use(m money, w io.Writer) {
	json.Marshal(map[string]any{"price": «|&»m}) //!
	json.Marshal([]any{«|&»m}) //!
	respond(w, «|&»m) //!
}`,
  "a payload that a function returns": `${money()}
func payload(m money) (map[string]any, error) { return map[string]any{"total": «|&»m}, nil } //!
func same(v any) any { return v }
func use(m money) {
	p, _ := payload(m)
	json.Marshal(p)
	json.Marshal(same(&m))
	_ = same(m)
}`,
  "a generic wrapper in another package": {
    "web/web.go": `package web
import "encoding/json"
func Encode[T any](v T) ([]byte, error) { return json.Marshal(v) }`,
    "p.go": `package p
import ("encoding/json"; "example.com/m/~/web")
${money()}
func use(m money) { web.Encode(«|&»m) } //!`,
  },
  "other encoders": `
type id struct{ n int }
func (i *id) MarshalText() ([]byte, error) { return nil, nil }
func (i *id) GobEncode() ([]byte, error) { return nil, nil }
func (i *id) Value() (driver.Value, error) { return nil, nil }
func (i *id) LogValue() slog.Value { return slog.Value{} }
func use(i id, db *sql.DB, e *gob.Encoder) {
	xml.Marshal(«|&»i) //!
	e.Encode(«|&»i) //!
	db.Exec("delete where id = ?", «|&»i) //!
	slog.Info("deleted", "id", «|&»i) //!
}`,
  "explains: the method writes, and the value is in a map": `
type lazy struct{ text string }
func (l *lazy) String() string { l.text = "x"; return l.text }
func use(m map[int]lazy) { fmt.Println(m) } //!`,
  "explains: the method tests for nil": `
type node struct{ name string }
func (n *node) String() string { if n == nil { return "none" }; return n.name }
func use(all []node) { fmt.Println(all) } //!`,

  "silent: an encoder takes the address": `${money()}
type order struct{ Total money; Lines []money; Tip *money }
type page struct{ Orders []order; Last *order }
func use(o order, p page, m map[string]*money) { json.Marshal(&o); json.Marshal(p); json.Marshal(m) }`,
  "silent: the field is left out": `${money()}
type order struct{ cost money; Margin money \`json:"-"\` }
func use(o order) { json.Marshal(o) }`,
  "silent: the verb asks for something else": `${pin()}
func use(p pin, format string) { fmt.Printf("%T %#v %d %x", p, p, p, p); fmt.Printf(format, p); fmt.Printf("%v", &p) }`,
  "silent: the method is for another reader": `${pin()}${money()}
func use(p pin, m money) { json.Marshal(p); fmt.Println(m) }`,
  "silent: the method wants the default form": `
type point struct{ X int }
func (p *point) String() string { return fmt.Sprintf("point%v", *p) }
func (p *point) MarshalJSON() ([]byte, error) { return p.plain() }
func (p point) plain() ([]byte, error) { return json.Marshal(p) }`,
  "silent: an outer method takes over": `${money()}
type order struct{ Total money }
func (o order) MarshalJSON() ([]byte, error) { return json.Marshal(&o.Total) }
func use(o order) { json.Marshal(o) }`,
  "silent: a wrapper handles the type": `${pin()}
func show(v any) {
	if p, ok := v.(pin); ok {
		v = &p
	}
	fmt.Println(v)
}
func use(p pin) { show(p) }`,
  "silent: a dump with a library's field, and a method by another signature": `
type request struct{ URL url.URL }
type table struct{ rows int }
func (t *table) String(row int) string { return "" }
func use(r request, t table) { fmt.Printf("%+v %v", r, t) }`,
  "silent: a test's message": {
    "p_test.go": `${pin()}
func TestPIN(t *testing.T) { t.Errorf("got %v", pin{}) }`,
  },
  "silent: the fields of another package's type are asked for": `
func use(u *url.URL) error { return fmt.Errorf("odd address %+v", *u) }`,
  "silent: a recursive type": `
type tree struct{ Kids []tree; ByName map[string]tree }
func use(t tree) { json.Marshal(t); fmt.Println(t) }`,
});

test("offers the address first and a value receiver second", () => {
  expect(finding("printers").fixes.map(({ title }) => title)).toEqual([
    "Pass the address of `p`",
    "Give `pin.String` a value receiver",
  ]);
});

test("names the part that is skipped", () => {
  expect(finding("a map's values")).toMatchObject({
    message: "`c.Prices[]` is encoded without its `MarshalJSON` method, which only `*money` has",
    explanation: expect.stringContaining("in a map"),
  });
});
