import { describe } from "@jest/globals";
import { testRepairs } from "../../support/repairs.ts";

const TASK = `type Task struct {
	Meta Meta
	Done bool
}

type Meta struct{ Version int }

func finish(t *Task) { t.Done = true }
`;
const RULES = ["value-for-pointer", "pointer-for-value", "pointer-method"];

testRepairs(RULES, {
  safe: {
    "reads the element again after it has changed": `${TASK}
func F(tasks []Task) (done int) {
	for «_, t→i» := range tasks {
		finish(«t→&tasks[i]»)
		if «t→tasks[i]».Done {
			done++
		}
	}
	return done
}
`,
    "points into the element with the loop's own index": `${TASK}
func F(tasks []Task, out []*Meta) {
	for «n, t→n» := range tasks {
		out[n] = «t→&tasks[n]».Meta
	}
}
`,
    "defines a pointer for all its uses": `${TASK}
func F() *Task {
	t := «→&»Task{}
	t.Meta.Version = 1
	finish(t)
	return t
}
`,
    "leaves a definition that is also copied": `${TASK}
func F() Task {
	t := Task{}
	finish(«→&»t)
	finish(«→&»t)
	return t
}
`,
    "points to a copy that was edited on purpose": `${TASK}
var defaults Task

func F() *Task {
	t := defaults
	t.Done = true
	return «→&»t
}
`,
    "does not share a variable that a loop fills again": `
func F(rows [][]int) (sums []*int) {
	var sum int
	for _, row := range rows {
		sum = len(row)
		sums = append(sums, «sum→new(sum)»)
	}
	return sums
}
`,
    "converts before pointing": `
type Query struct{ Limit *int64 }

func F(limit int) Query {
	return Query{Limit: «limit→new(int64(limit))»}
}
`,
    "dereferences after a guard, then converts": `
type Page struct{ Size *int32 }

func F(p Page) int64 {
	if p.Size == nil {
		return 20
	}
	return «p.Size→int64(*p.Size)»
}
`,
    "dereferences both operands": `
func F(low, high *int) bool {
	return low != nil && high != nil && «→*»low < «→*»high
}
`,
    "keeps a division from opening a comment": `
import "flag"

func F(total int) []int {
	workers := flag.Int("workers", 1, "")
	flag.Parse()
	return make([]int, total«/workers→ / *workers», «→*»workers)
}
`,
    "converts the address, not a copy": `
type reader string

func F(text string) *reader {
	return (*reader)(«→&»text)
}
`,
    "drops an address too many where it is taken": `${TASK}
func F(queue struct{ Next *Task }) {
	t := «&→»queue.Next
	t.Done = true
	t.Meta.Version++
}
`,
    "drops a surplus star": `
func F(name string) string {
	return «*→»name
}
`,
    "asserts the pointer in a type switch": `
type Timeout struct{}

func (*Timeout) Error() string { return "timeout" }

func F(err error) bool {
	switch err.(type) {
	case «→*»Timeout:
		return true
	}
	return false
}
`,
    "puts a result in a variable for its pointer method": `
import "net/url"

func base() url.URL { return url.URL{} }

func F() string {
«→	u := base()
»	return «base()→u».String()
}
`,
    "keeps the methods of a wrapper that embeds the interface": `
import "io"

type counter struct {
	io.Writer
	n int
}

func (c *counter) Write(p []byte) (int, error) { return 0, nil }

func F(w io.Writer) io.Writer {
	return «→&»counter{Writer: w}
}
`,
    "takes a method from the pointer type": `
import "strings"

var Text = «strings.Builder→(*strings.Builder)».String
`,
  },
  check: {
    "compares values where an address could never match": `
type Point struct{ X, Y int }

func F(current *Point, next Point) bool {
	return «→*»current == next
}
`,
    "dereferences after the lookup is tested": `${TASK}
func F(m map[int]*Task) Task {
	if t, ok := m[1]; ok {
		return «→*»t
	}
	return Task{}
}
`,
    "walks the elements, not their copies": `${TASK}
func F(tasks []Task) *Task {
	t := «→&»tasks[0]
	for t.Done {
		t = &tasks[t.Meta.Version]
	}
	return t
}
`,
    "writes through a parameter": `
func Reset(count *int) {
	«→*»count = 0
}
`,
    "fills a value that was just allocated": `${TASK}
func F(t *Task) *Task {
	clone := new(Task)
	«→*»clone = *t
	return clone
}
`,
    "copies what was meant to be cloned": `${TASK}
func F(t *Task) *Task {
	clone := «→*»t
	clone.Done = false
	return &clone
}
`,
    "appends through a pointer receiver": `
type Stack []int

func (s *Stack) Push(n int) {
	«s = append(s, n)→*s = append(*s, n)»
}
`,
    "indexes and ranges through a pointer": `
func F(names *[]string) (n int) {
	for range «→*»names {
		n += len(«names→(*names)»[0])
	}
	return n
}
`,
  },
  explained: {
    "a map's element for a function that changes it": [
      `${TASK}\nfunc F(m map[int]Task) { finish(m[1]) }\n`,
      "store it back",
    ],
    "a map's range value for a function that changes it": [
      `${TASK}\nfunc F(m map[int]Task) {\n\tfor _, t := range m {\n\t\tfinish(t)\n\t}\n}\n`,
      "would be lost",
    ],
    "a wait group that would be copied": [
      `
import "sync"

func work(wg sync.WaitGroup) {}

func F(wg *sync.WaitGroup) { go work(wg) }
`,
      "take a pointer",
    ],
    "a lookup that may have failed": [
      `${TASK}\nfunc F(m map[int]*Task) (Task, bool) {\n\tt, ok := m[1]\n\treturn t, ok\n}\n`,
      "A lookup that fails gives nil",
    ],
    "a guard that no longer holds": [
      `
type User struct{ Name *string }

func F(u User, next func() *string) string {
	if u.Name == nil {
		return ""
	}
	u.Name = next()
	return u.Name
}
`,
      "may be nil",
    ],
  },
});

describe("before Go 1.22", () => {
  testRepairs(RULES, {
    goVersion: "1.21",
    safe: {
      "uses the package's pointer helper": `
func ptr[T any](v T) *T { return &v }

func F() (*string, *int64) {
	return «"on"→ptr("on")», «5→ptr(int64(5))»
}
`,
      "does not take a function that does more for a helper": `
func optional(s string) *string {
	if s == "" {
		return nil
	}
	return &s
}

func name() string { return "" }

func F() *string {
«→	value := name()
»	return «name()→&value»
}
`,
      "does not share the loop's one variable": `
func F(sizes map[string]int) (all []*int) {
	for _, size := range sizes {
«→		value := size
»		all = append(all, «size→&value»)
	}
	return all
}
`,
    },
  });
});

describe("a variable's neighbours show which side is wrong", () => {
  testRepairs(RULES, {
    safe: {
      "keeps a copy that is edited apart from the original": `${TASK}
func F(given *Task) bool {
	task := Task{}
	if given != nil {
		task = «→*»given
	}
	task.Meta.Version++
	return task.Done
}
`,
      "never writes through a pointer that is still nil": `${TASK}
func F(a, b *Task, first bool) {
	var version *int
	if first {
		version = &a.Meta.Version
	} else {
		version = «→&»b.Meta.Version
	}
	*version++
}
`,
      "drops the address of a literal that is only ranged over": `
func F() (sum int) {
	sizes := «&→»[]int{1, 2}
	for _, size := range sizes {
		sum += size
	}
	return sum
}
`,
    },
    check: {
      "writes through a pointer that nothing reads afterwards": `
func F(heads []uint32, index uint32) (previous uint32) {
	head := &heads[0]
	previous = *head
	«→*»head = index
	return previous
}
`,
      "writes through a pointer that was just obtained": `
func grow() *int { return new(int) }

func F(n int) *int {
	slot := grow()
	«→*»slot = n
	return slot
}
`,
      "switches on the value, since no case could equal a new pointer": `
func F(mode *int) bool {
	switch «→*»mode {
	case 1:
		return true
	case 2:
	}
	return false
}
`,
      "fills a pointer that was just allocated": `${TASK}
func F(task *Task, fork bool) *Task {
	current := task
	if fork {
		current = new(Task)
		«→*»current = *task
	}
	return current
}
`,
    },
  });
});
