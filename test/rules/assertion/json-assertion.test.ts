import { describeRule } from "./snippets.ts";

describeRule("json-assertion", {
  repaired: {
    "a checked number": {
      code: `
func Age(data []byte) (int, error) {
	var doc map[string]any
	if err := json.Unmarshal(data, &doc); err != nil {
		return 0, err
	}
	age, ok := doc["age"].(int) // in years
	if !ok {
		return 0, errors.New("no age")
	}
	return age, nil
}
`,
      fix: ['raw, ok := doc["age"].(float64) // in years', "age := int(raw)"],
    },
    "a checked number in a header": {
      code: `
func Limit(r io.Reader) int64 {
	doc := map[string]any{}
	_ = json.NewDecoder(r).Decode(&doc)
	if limit, ok := doc["limit"].(int64); ok {
		fmt.Println(limit)
		return limit
	}
	return 10
}
`,
      fix: ['if raw, ok := doc["limit"].(float64); ok {', "limit := int64(raw)"],
    },
    "a checked number that the condition uses": {
      code: `
func Limit(data []byte) int {
	var doc map[string]any
	_ = json.Unmarshal(data, &doc)
	if limit, ok := doc["limit"].(int); ok && limit > 0 {
		return limit / 2
	}
	return 10
}
`,
      fix: ['if limit, ok := doc["limit"].(float64); ok && int(limit) > 0 {', "return int(limit) / 2"],
    },
    "numbers assigned to fields": {
      code: `
type Config struct{ Port, Workers int }

func Parse(data []byte) (c Config, ok bool) {
	var doc map[string]any
	_ = json.Unmarshal(data, &doc)
	c.Port, _ = doc["port"].(int)
	c.Workers, ok = doc["workers"].(int)
	return c, ok
}
`,
      fix: [
        'raw, _ := doc["port"].(float64)',
        "c.Port = int(raw)",
        "var rawWorkers float64",
        'rawWorkers, ok = doc["workers"].(float64)',
        "c.Workers = int(rawWorkers)",
      ],
    },
    "a checked array": {
      code: `
func Roles(data []byte) ([]string, error) {
	var claims map[string]any
	_ = json.Unmarshal(data, &claims)
	roles, ok := claims["roles"].([]string)
	if !ok {
		return nil, errors.New("no roles")
	}
	return roles, nil
}
`,
      fix: [
        'raw, ok := claims["roles"].([]any)',
        "var roles []string",
        "for _, item := range raw {",
        "value, fits := item.(string)",
        "if !fits {",
        "roles, ok = nil, false",
        "break",
        "}",
        "roles = append(roles, value)",
        "}",
      ],
    },
    "a checked array in a header": {
      code: `
func Roles(data []byte) string {
	var claims map[string]any
	_ = json.Unmarshal(data, &claims)
	if roles, ok := claims["roles"].([]string); ok {
		return strings.Join(roles, ",")
	}
	if name, ok := claims["name"].(string); ok {
		return name
	}
	return ""
}
`,
      fix: [
        'items, hasRoles := claims["roles"].([]any)',
        "var roles []string",
        "for _, item := range items {",
        "value, fits := item.(string)",
        "if !fits {",
        "roles, hasRoles = nil, false",
        "break",
        "}",
        "roles = append(roles, value)",
        "}",
        "if hasRoles {",
      ],
    },
    "an array of numbers in a range clause": {
      code: `
func Sum(data []byte) (sum int) {
	var doc any
	_ = json.Unmarshal(data, &doc)
	for _, n := range doc.([]int) {
		sum += n
	}
	return sum
}
`,
      fix: [
        "items := doc.([]any)",
        "converted := make([]int, len(items))",
        "for i, item := range items {",
        "converted[i] = int(item.(float64))",
        "}",
        "for _, n := range converted {",
      ],
    },
    "an array of objects": {
      code: `
func First(data []byte) any {
	var doc map[string]any
	_ = json.Unmarshal(data, &doc)
	users := doc["users"].([]map[string]any)
	return users[0]["name"]
}
`,
      fix: [
        'rawUsers := doc["users"].([]any)',
        "users := make([]map[string]any, len(rawUsers))",
        "for i, item := range rawUsers {",
        "users[i] = item.(map[string]any)",
        "}",
      ],
    },
    "an object of strings": {
      code: `
func Labels(data []byte) map[string]string {
	var doc map[string]any
	_ = json.Unmarshal(data, &doc)
	return doc["labels"].(map[string]string)
}
`,
      fix: [
        'rawLabels := doc["labels"].(map[string]any)',
        "labels := make(map[string]string, len(rawLabels))",
        "for key, item := range rawLabels {",
        "labels[key] = item.(string)",
        "}",
        "return labels",
      ],
    },
    "a number deep in the document": {
      code: `
func IDs(data []byte) (ids []uint) {
	var doc map[string]any
	_ = json.Unmarshal(data, &doc)
	for _, item := range doc["page"].(map[string]any)["items"].([]any) {
		ids = append(ids, item.(map[string]any)["id"].(uint))
	}
	return ids
}
`,
      fix: ['ids = append(ids, uint(item.(map[string]any)["id"].(float64)))'],
    },
    "a case": {
      code: `
func Show(data []byte) (out []int) {
	var doc map[string]any
	_ = json.Unmarshal(data, &doc)
	for _, value := range doc {
		switch v := value.(type) {
		case string:
			out = append(out, len(v))
		case int:
			out = append(out, v)
		}
	}
	return out
}
`,
      fix: ["case float64:", "out = append(out, int(v))"],
    },
    "a decoder behind a wrapper in another package": {
      code: {
        "web/web.go": `
package web

func Bind(r *http.Request, into any) error { return json.NewDecoder(r.Body).Decode(into) }
`,
        "p.go": `
package p

import "example.com/m/~/web"

type call struct {
	Params []any \`json:"params"\`
}

func (c *call) first() int64 { return c.Params[0].(int64) }

func Serve(r *http.Request) int64 {
	c := new(call)
	_ = web.Bind(r, c)
	return c.first()
}
`,
      },
      fix: ["func (c *call) first() int64 { return int64(c.Params[0].(float64)) }"],
    },
    "a generic decoder": {
      code: `
func decode[T any](data []byte) (T, error) {
	var value T
	err := json.Unmarshal(data, &value)
	return value, err
}

func Count(data []byte) int {
	doc, _ := decode[map[string]any](data)
	return doc["count"].(int)
}
`,
      fix: ['return int(doc["count"].(float64))'],
    },
    "a getter of a loaded configuration": {
      code: `
type Config struct{ values map[string]any }

func (c *Config) Load(data []byte) error { return json.Unmarshal(data, &c.values) }
func (c *Config) Int(key string) int     { return c.values[key].(int) }
`,
      fix: ["func (c *Config) Int(key string) int     { return int(c.values[key].(float64)) }"],
    },
    "a defined string type": {
      code: `
type Role string

func RoleOf(data []byte) Role {
	var doc map[string]any
	_ = json.Unmarshal(data, &doc)
	return doc["role"].(Role)
}
`,
      fix: ['return Role(doc["role"].(string))'],
    },
    "a number that is converted again": {
      code: `
func Price(data []byte) (float64, int64) {
	var doc map[string]any
	_ = json.Unmarshal(data, &doc)
	return float64(doc["price"].(int)), int64(doc["count"].(int))
}
`,
      fix: ['return doc["price"].(float64), int64(doc["count"].(float64))'],
    },
    "a var declaration with ok": {
      code: `
func Count(data []byte) int {
	var doc map[string]any
	_ = json.Unmarshal(data, &doc)
	var count, ok = doc["count"].(int)
	if !ok {
		return -1
	}
	return count
}
`,
      fix: ['var raw, ok = doc["count"].(float64)', "count := int(raw)"],
    },
    "a checked number in an else-if": {
      code: `
func Count(data []byte) int {
	var doc map[string]any
	_ = json.Unmarshal(data, &doc)
	if text, ok := doc["name"].(string); ok {
		return len(text)
	} else if count, ok := doc["count"].(int); ok {
		return count
	}
	return 0
}
`,
      fix: ['} else if count, ok := doc["count"].(float64); ok {', "return int(count)"],
    },
    "a checked number stored in a field from a header": {
      code: `
type Page struct{ Size int }

func Parse(data []byte) (p Page) {
	var rows []map[string]any
	_ = json.Unmarshal(data, &rows)
	for _, row := range rows {
		if size, ok := row["size"].(int); !ok {
			continue
		} else {
			p.Size += size
		}
	}
	return p
}
`,
      fix: ['if size, ok := row["size"].(float64); !ok {', "p.Size += int(size)"],
    },
    "two arrays in one literal": {
      code: `
type Post struct{ Tags, Authors []string }

func Parse(data []byte) Post {
	var doc map[string]any
	_ = json.Unmarshal(data, &doc)
	return Post{
		Tags:    doc["tags"].([]string),
		Authors: doc["authors"].([]string),
	}
}
`,
      fix: [
        'rawTags := doc["tags"].([]any)',
        "tags := make([]string, len(rawTags))",
        "for i, item := range rawTags {",
        "tags[i] = item.(string)",
        "}",
        'rawAuthors := doc["authors"].([]any)',
        "authors := make([]string, len(rawAuthors))",
        "for j, entry := range rawAuthors {",
        "authors[j] = entry.(string)",
        "}",
        "Tags:    tags,",
        "Authors: authors,",
      ],
    },
    "an array in a case of a switch": {
      code: `
func Audience(data []byte) []string {
	var claims map[string]any
	_ = json.Unmarshal(data, &claims)
	switch aud := claims["aud"].(type) {
	case string:
		return []string{aud}
	case []string:
		return aud
	}
	return nil
}
`,
      fix: [
        "case []any:",
        "var audCopy []string",
        "for _, item := range aud {",
        "value, fits := item.(string)",
        "if !fits {",
        "audCopy = nil",
        "break",
        "}",
        "audCopy = append(audCopy, value)",
        "}",
        "return audCopy",
      ],
    },
    "several cases for integers": {
      code: `
func IsNumber(data []byte) bool {
	var doc any
	_ = json.Unmarshal(data, &doc)
	switch doc.(type) {
	case int, int32, int64:
		return true
	}
	return false
}
`,
      fix: ["case float64, int32, int64:"],
    },
    "a response that a client returns": {
      code: {
        "api/api.go": `
package api

type Response struct {
	Data map[string]any \`json:"data"\`
}

func Fetch(url string) (*Response, error) {
	resp, err := http.Get(url)
	if err != nil {
		return nil, err
	}
	defer resp.Body.Close()
	var out Response
	if err := json.NewDecoder(resp.Body).Decode(&out); err != nil {
		return nil, err
	}
	return &out, nil
}
`,
        "p.go": `
package p

import "example.com/m/~/api"

func Total(url string) (int64, error) {
	out, err := api.Fetch(url)
	if err != nil {
		return 0, err
	}
	fmt.Println(out)
	return out.Data["total"].(int64), nil
}
`,
      },
      fix: ['return int64(out.Data["total"].(float64)), nil'],
    },
    "a document that is logged and written elsewhere": {
      code: `
func Touch(data []byte, w io.Writer) int {
	var doc map[string]any
	_ = json.Unmarshal(data, &doc)
	doc["seen"] = 1
	_ = json.NewEncoder(w).Encode(doc)
	fmt.Fprintf(w, "%v", doc)
	return doc["count"].(int)
}
`,
      fix: ['return int(doc["count"].(float64))'],
    },
    "a round trip": {
      code: `
func Copy(in map[string]any) map[string]any {
	data, _ := json.Marshal(in)
	var out map[string]any
	_ = json.Unmarshal(data, &out)
	return out
}

func Count() int { return Copy(map[string]any{"count": 1})["count"].(int) }
`,
      fix: ['func Count() int { return int(Copy(map[string]any{"count": 1})["count"].(float64)) }'],
    },
    "documents that travel on a channel": {
      code: `
func read(r io.Reader, out chan<- map[string]any) {
	for dec := json.NewDecoder(r); dec.More(); {
		var doc map[string]any
		if dec.Decode(&doc) == nil {
			out <- doc
		}
	}
}

func First(r io.Reader) int {
	docs := make(chan map[string]any)
	go read(r, docs)
	return (<-docs)["id"].(int)
}
`,
      fix: ['return int((<-docs)["id"].(float64))'],
    },
  },
  explained: {
    "a struct": `
type User struct{ Name string }

type envelope struct{ Data any }

func Wrap(u User) envelope { return envelope{Data: u} }

func Name(data []byte) string {
	var e envelope
	_ = json.Unmarshal(data, &e)
	return e.Data.(User).Name
}
`,
    "a json.Number without UseNumber": `
func Serial(data []byte) string {
	var doc map[string]any
	_ = json.Unmarshal(data, &doc)
	return doc["serial"].(json.Number).String()
}
`,
    "a time": `
func At(data []byte) time.Time {
	var doc map[string]any
	_ = json.Unmarshal(data, &doc)
	return doc["at"].(time.Time)
}
`,
  },
  silent: {
    "the program's own write": `
func Count(data []byte) int {
	var doc map[string]any
	_ = json.Unmarshal(data, &doc)
	doc["size"] = len(data)
	return doc["size"].(int)
}
`,
    "a write into a nested object": `
func Count(data []byte) int {
	var doc map[string]any
	_ = json.Unmarshal(data, &doc)
	doc["meta"].(map[string]any)["size"] = len(data)
	return doc["meta"].(map[string]any)["size"].(int)
}
`,
    "a pass that turns whole numbers into integers": `
func normalize(v any) any {
	switch v := v.(type) {
	case float64:
		return int(v)
	case map[string]any:
		for key, value := range v {
			v[key] = normalize(value)
		}
	}
	return v
}

func Count(data []byte) int {
	var doc map[string]any
	_ = json.Unmarshal(data, &doc)
	normalize(doc)
	return doc["a"].(map[string]any)["count"].(int)
}
`,
    "a target that is set beforehand": `
type User struct{ Name string }

type envelope struct{ Data any }

func Name(data []byte) string {
	e := envelope{Data: &User{}}
	_ = json.Unmarshal(data, &e)
	return e.Data.(*User).Name
}
`,
    "a type that decodes itself": `
type Counts map[string]any

func (c *Counts) UnmarshalJSON(data []byte) error {
	*c = Counts{"size": len(data)}
	return nil
}

func Size(data []byte) int {
	var c Counts
	_ = json.Unmarshal(data, &c)
	return c["size"].(int)
}
`,
    "a helper for every kind of number": `
func number(v any) int {
	switch n := v.(type) {
	case int:
		return n
	case json.Number:
		return len(n)
	case float64:
		return int(n)
	}
	return 0
}

func Count(data []byte) int {
	var doc map[string]any
	_ = json.Unmarshal(data, &doc)
	return number(doc["count"])
}
`,
    "a decoder that a helper prepares": `
func decoder(r io.Reader) *json.Decoder {
	dec := json.NewDecoder(r)
	dec.UseNumber()
	return dec
}

func Serial(r io.Reader) json.Number {
	var doc map[string]any
	_ = decoder(r).Decode(&doc)
	return doc["serial"].(json.Number)
}
`,
    "a field that the decoder skips": `
type job struct {
	Name  string
	State any \`json:"-"\`
}

func Attempts(data []byte, j *job) int {
	_ = json.Unmarshal(data, j)
	return j.State.(int)
}
`,
    "a field that is decoded again by its kind": `
type message struct {
	Kind string
	Body any
}

type ping struct{ Seq int }

func parse(data []byte) *message {
	m := &message{}
	_ = json.Unmarshal(data, m)
	if m.Kind == "ping" {
		m.Body = &ping{}
		_ = json.Unmarshal(data, m)
	}
	return m
}

func Seq(data []byte) int { return parse(data).Body.(*ping).Seq }
`,
  },
});
