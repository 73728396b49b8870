import { expect, test } from "@jest/globals";
import { reviewFiles } from "../../support/review.ts";
import { testSnippets } from "./table.ts";

const USER = "type user struct{ Name string; Age int }";

const finding = testSnippets("decode-target", {
  decoders: `${USER}
func use(b []byte, r io.Reader, ptr *user) (u user, m map[string]int, n int32) {
	json.NewDecoder(r).Decode(«|&»u) //!
	json.Unmarshal(b, «|&»m) //!
	xml.Unmarshal(b, «*|»ptr) //!
	gob.NewDecoder(r).Decode(«|&»ptr.Name) //!
	binary.Read(r, binary.BigEndian, «|&»n) //!
	return
}`,
  "each argument of Scan": `
func use(rows *sql.Rows) (int, string) {
	var id int
	var name string
	rows.Scan(&id, «|&»name) //!
	fmt.Sscanf("1", "%d", «|&»id) //!
	targets := []any{&id, «|&»name} //!
	rows.Scan(targets...)
	return id, name
}`,
  "a variable that is still nil": `${USER}
func use(b []byte) (*user, any) {
	var u *user
	json.Unmarshal(b, «|&»u) //!
	return u, nil
}
func open(b []byte) any {
	var v any
	json.Unmarshal(b, «|&»v) //!
	return v
}
func load[T any](b []byte) T {
	var v T
	json.Unmarshal(b, «|&»v) //!
	return v
}`,
  "wrappers, closures and other packages": {
    "api/api.go": `package api
import "encoding/json"
type Client struct{ body []byte }
func retry(f func() error) error { return f() }
func (c *Client) do(in, out any) error {
	json.Marshal(in)
	if out == nil {
		return nil
	}
	return retry(func() error { return json.Unmarshal(c.body, out) })
}
func (c *Client) Post(in, out any) error { return c.do(in, out) }
func Into[T any](b []byte, out T) error { return json.Unmarshal(b, out) }`,
    "p.go": `package p
import "example.com/m/~/api"
${USER}
func use(c *api.Client, in user) (out user) {
	c.Post(in, «|&»out) //!
	c.Post(in, nil)
	api.Into(nil, «|&»out) //!
	return out
}`,
  },
  "an interface of one's own": `
type row interface{ Scan(dest ...any) error }
func use(r row) (n int) { r.Scan(«|&»n); return n } //!`,
  "an interface whose implementations decode": `${USER}
type cache interface{ get(key string, out any) error }
type memory map[string][]byte
func (m memory) get(key string, out any) error { return json.Unmarshal(m[key], out) }
type logged struct{ inner cache }
func (l *logged) get(key string, out any) error { return l.inner.get(key, out) }
func use(c cache) (u user) { c.get("me", «|&»u); return u } //!`,
  "a field that holds the target": `${USER}
type request struct{ into any }
func (r *request) finish(b []byte) error { return json.Unmarshal(b, r.into) }
func use(b []byte) (u user) {
	r := &request{into: «|&»u} //!
	r.finish(b)
	return u
}`,
  "a value receiver": `${USER}
func (u «|*»user) load(b []byte) error { return json.Unmarshal(b, u) } //!
func (u «|*»user) scan(row *sql.Row) error { return row.Scan(«|&»u.Name) } //!`,
  "a loop's copy": `${USER}
func use(b []byte, all []user) {
	for «_, u|i» := range all {
		json.Unmarshal(b, «u|&all[i]») //!
	}
}`,
  "explains: a map element": `${USER}
func use(b []byte, m map[string]user) error { return json.Unmarshal(b, m["a"]) } //!`,
  "explains: a parameter that nothing reads": `${USER}
func use(b []byte, u user) error { return json.Unmarshal(b, u) } //!`,
  "a test that wants success": {
    "p_test.go": `${USER}
func TestLoad(t *testing.T) {
	var u user
	if err := json.Unmarshal(nil, «|&»u); err != nil { //!
		t.Fatal(err)
	}
}`,
  },

  "silent: a test that wants the error": {
    "p_test.go": `${USER}
func TestRefusal(t *testing.T) {
	if err := json.Unmarshal(nil, user{}); err == nil {
		t.Fatal("no error")
	}
}`,
  },
  "silent: what the decoder takes by value": `
type column struct{ into *string }
func (c column) Scan(src any) error { return nil }
func use(rows *sql.Rows, r io.Reader, c column, ns []int32, s sql.NullString) {
	rows.Scan(c)
	binary.Read(r, binary.BigEndian, ns)
	s.Scan("source")
}`,
  "silent: pointers in any form": `${USER}
type ref *user
func into[T any](b []byte, v T) error { return json.Unmarshal(b, v) }
func use(b []byte, p *user, r ref, v any) { json.Unmarshal(b, p); json.Unmarshal(b, r); json.Unmarshal(b, v); into(b, p) }`,
  "silent: a wrapper that takes the address or looks first": `${USER}
func boxed(b []byte, v any) error { return json.Unmarshal(b, &v) }
func streamed(b []byte, v any) error {
	if f, ok := v.(func([]byte)); ok {
		f(b)
		return nil
	}
	return json.Unmarshal(b, v)
}
func like(b []byte, v any) error {
	if t := reflect.TypeOf(v); t.Kind() != reflect.Pointer {
		v = reflect.New(t).Interface()
	}
	return json.Unmarshal(b, v)
}
func use(b []byte, u user) { boxed(b, u); streamed(b, func([]byte) {}); like(b, u) }`,
  "silent: a field that is encoded too": `${USER}
type envelope struct{ Data any }
func send(u user) { e := envelope{Data: u}; log.Print(e.Data) }
func receive(b []byte, u *user) { e := envelope{Data: u}; json.Unmarshal(b, e.Data) }`,
  "silent: a Decode that is no decoder": `${USER}
type source interface{ Decode(from any) error }
type names struct{ last any }
func (n *names) Decode(from any) error { n.last = from; return nil }
func use(s source, n *names, u user) { s.Decode(u); n.Decode(u) }`,
});

test("points from a wrapper's caller to the decoder", () => {
  const { message, related } = finding("wrappers, closures and other packages");
  expect(message).toBe("`json.Unmarshal` cannot fill in `out`, which is a `user`, not a pointer");
  expect(related[0]).toMatchObject({ line: 10, message: "`Post` passes it on to `json.Unmarshal`" });
});

test("knows what each library takes, and sees into a dependency's wrapper", async () => {
  const libraries = {
    "github.com/mitchellh/mapstructure": `package mapstructure
type Decoder struct{}
func (d *Decoder) Decode(input any) error { return nil }
func Decode(input, output any) error { return nil }`,
    "go.yaml.in/yaml/v3": "package yaml\nfunc Unmarshal(in []byte, out any) error { return nil }",
    "example.com/rest": `package rest
import "encoding/json"
func Get(url string, out any) error { return json.Unmarshal(nil, out) }`,
  };
  const versionOf = (path: string) => (path.endsWith("v3") ? "v3.0.0" : "v1.0.0");
  const paths = Object.keys(libraries);
  const { findings, problems } = await reviewFiles({
    "go.mod": `module example.com/m\ngo 1.26\n${paths.map((path) => `require ${path} ${versionOf(path)}\n`).join("")}`,
    "vendor/modules.txt": paths.map((path) => `# ${path} ${versionOf(path)}\n## explicit; go 1.26\n${path}\n`).join(""),
    ...Object.fromEntries(Object.entries(libraries).map(([path, text]) => [`vendor/${path}/lib.go`, text])),
    "p.go": `package p
import (${paths.map((path) => `"${path}"`).join("; ")})
func use(d *mapstructure.Decoder, settings map[string]any) (a, b, c struct{ N int }) {
	d.Decode(settings)
	yaml.Unmarshal(nil, settings)
	mapstructure.Decode(settings, a)
	yaml.Unmarshal(nil, b)
	rest.Get("/c", c)
	return
}`,
  });
  expect(problems).toEqual([]);
  expect(findings.map(({ line }) => line)).toEqual([6, 7, 8]);
});
