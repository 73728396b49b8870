import { testRepairs } from "../../support/repairs.ts";

const USERS = `type Row struct {
	Base
	Name string
	Age  int32
	Hash []byte
}

type Base struct{ ID int }

type View struct {
	ID   int
	Name string
	Age  int64
}
`;

testRepairs(["struct-mismatch", "collection-mismatch", "variadic-spread", "function-mismatch"], {
  safe: {
    "builds a literal from promoted and converted fields": `${USERS}
func F(r Row) View {
	return «r→View{ID: r.ID, Name: r.Name, Age: int64(r.Age)}»
}
`,
    "calls the source of a literal once": `${USERS}
func F(load func() Row) View {
«→	source := load()
»	return «load()→View{ID: source.ID, Name: source.Name, Age: int64(source.Age)}»
}
`,
    "breaks a long literal into aligned lines": `${USERS}
func F(rowsByIdentifier map[string]Row, identifier string) View {
	return «rowsByIdentifier[identifier]→View{
		ID:   rowsByIdentifier[identifier].ID,
		Name: rowsByIdentifier[identifier].Name,
		Age:  int64(rowsByIdentifier[identifier].Age),
	}»
}
`,
    "selects an embedded pointer": `
import "os"

type Log struct{ *os.File }

func F(l Log) *os.File {
	return l«→.File»
}
`,
    "slices arrays for copy and append": `
func F(key *[16]byte, sum [32]byte, out []byte) []byte {
	copy(«key→key[:]», out)
	copy(out, «sum→sum[:]»)
	return append(out, «sum→sum[:]...»)
}
`,
    "keeps the conversion around a sliced array": `
type reader []byte

func F(buf [8]byte) reader {
	return reader(buf«→[:]»)
}
`,
    "slices a call's result through a variable": `
import "crypto/sha256"

func F(data []byte) []byte {
«→	sum := sha256.Sum256(data)
»	return «sha256.Sum256(data)→sum»[:8]
}
`,
    "spreads text into bytes": `
func F(out []byte, text string) []byte {
	return append(out, text«→...»)
}
`,
    "does not spread one element": `
func F(names []string, name string) []string {
	return append(names, name«...→»)
}
`,
    "copies and spreads a slice of another element type": `
import "fmt"

type ID int

func (ID) String() string { return "" }

func show(items ...fmt.Stringer) {}

func F(ids []ID) {
«→	items := make([]fmt.Stringer, len(ids))
	for i, v := range ids {
		items[i] = v
	}
»	show(«ids→items...»)
}
`,
    "calls a method whose result is an operand": `
import "bytes"

func F(b *bytes.Buffer) bool {
	return b.Len«→()» > 0
}
`,
    "stops calling a field": `
type User struct{ Name string }

func F(u User) string {
	return u.Name«()→»
}
`,
    "stops calling a function without a result": `
import "time"

func F(stop func()) {
	time.AfterFunc(time.Second, stop«()→»)
}
`,
    "adapts a literal to the package's own interface": `
type Step interface{ Run() error }

type StepFunc func() error

func (f StepFunc) Run() error { return f() }

func F() Step {
	return «→StepFunc(»func() error {
		return nil
	}«→)»
}
`,
  },
  check: {
    "points to the elements, not to their copies": `
type Job struct{ Runs int }

func (j *Job) Run() { j.Runs++ }

type Runner interface{ Run() }

func F(jobs []Job) []Runner {
«→	runners := make([]Runner, len(jobs))
	for i := range jobs {
		runners[i] = &jobs[i]
	}
»	return «jobs→runners»
}
`,
    "converts each struct of a slice": `
type Paper struct{ W, H int }

type Sheet struct{ W, H int }

func F(papers []Paper) []Sheet {
«→	sheets := make([]Sheet, len(papers))
	for i, v := range papers {
		sheets[i] = Sheet(v)
	}
»	return «papers→sheets»
}
`,
    "converts a slice to an array": `
func F(data []byte) [4]byte {
	return «data→[4]byte(data)»
}
`,
    "makes a call with arguments later": `
import "time"

func F(expire func(string), key string) {
	time.AfterFunc(time.Second, «expire(key)→func() { expire(key) }»)
}
`,
  },
  explained: {
    "a field that would be narrowed": [
      `${USERS}\nfunc F(v View) struct{ Age int32 } { return v }\n`,
      "none of the fields",
    ],
    "a slice that the callee sorts": [
      `\nimport "sort"\n\nfunc F(ids []int32) { sort.Ints(ids) }\n`,
      "element by element",
    ],
    "a slice that the callee fills": [
      `\nfunc fill(out []any) int { out[0] = 1; return 1 }\n\nfunc F(ids []int) int { return fill(ids) }\n`,
      "element by element",
    ],
    "a slice beside other elements": [`\nfunc F(a, b []int) []int { return append(a, 1, b) }\n`, "but not both"],
    "a callback of another signature": [
      `\nfunc F(visit func(string)) func(string, int) error { return visit }\n`,
      "takes `string` instead of `string, int`, and returns nothing instead of `error`",
    ],
    "a call whose error a literal would drop": [
      `\nimport (\n\t"io"\n\t"time"\n)\n\nfunc F(c io.Closer) { time.AfterFunc(time.Second, c.Close()) }\n`,
      "to call later",
    ],
  },
});
