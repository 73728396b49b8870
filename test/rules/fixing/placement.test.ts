import { testRepairs } from "../../support/repairs.ts";

// An array that a call returns needs a variable before it can be sliced, and text needs an error check to be a number.
const ARRAYS = `func digest(string) [4]byte { return [4]byte{} }

func use([]byte) bool { return true }
`;
const NUMBERS = `«→import "strconv"

»func take(int) bool { return true }
`;
const parsed = (indent: string, name = "n", error = "err", release = "") =>
  [`${name}, ${error} := strconv.Atoi(s)`, `if ${error} != nil {`, release, `\treturn ${error}`, "}"]
    .filter(Boolean)
    .map((line) => `${indent}${line}\n`)
    .join("");
const withheld = (body: string): [string, string] => [
  `${NUMBERS}\nfunc F(s string, next func() string) error {\n\t${body}\n\treturn nil\n}\n`,
  "a statement of its own",
];

testRepairs(["collection-mismatch", "from-string"], {
  safe: {
    "goes before an if": `${NUMBERS}
func F(s string) error {
«→${parsed("\t")}»	if take(«s→n») {
		return nil
	}
	return nil
}
`,
    "goes into the header of an else if": `${ARRAYS}
func F(s string) {
	if s == "" {
		return
	} else if «→value := digest(s); »use(«digest(s)→value[:]») {
		return
	}
}
`,
    "goes before the label of a loop": `${NUMBERS}
func F(s string) error {
«→${parsed("\t")}»outer:
	for ok := take(«s→n»); ok; {
		break outer
	}
	return nil
}
`,
    "goes after the label of a goto": `${NUMBERS}
func F(s string) error {
again:
«→${parsed("\t")}»	if take(«s→n») {
		s = s[1:]
		goto again
	}
	return nil
}
`,
    "goes into the body of a case, and before defer": `${NUMBERS}
func F(s string) error {
	switch {
	case s != "":
«→${parsed("\t\t")}»		defer take(«s→n»)
	}
	return nil
}
`,
    "returns from the closure that it is in": `${NUMBERS}
func F(s string) func() error {
	return func() error {
«→${parsed("\t\t")}»		take(«s→n»)
		return nil
	}
}
`,
    "spreads a body on one line": `${NUMBERS}
func F(s string) error {« take(s); return nil →\n${parsed("\t")}\ttake(n)\n\treturn nil\n»}
`,
    "declares at package level, above the comment": `${ARRAYS}
«→var value = digest("")

»// Known says whether it is.
var Known = use(«digest("")→value[:]»)
`,
    "moves an earlier call out first": `${ARRAYS}
func F(next func() string, both func(string, []byte)) {
«→	nextResult := next()
	value := digest(next())
»	both(«next(), digest(next())→nextResult, value[:]»)
}
`,
    "leaves a call in place that only reads": `import (
	"context"
	"net/http"
«→	"strconv"
»)

func F(r *http.Request, s string, load func(context.Context, int)) error {
«→${parsed("\t")}»	load(r.Context(), «s→n»)
	return nil
}
`,
    "repairs an earlier call that has to move anyway": `${NUMBERS}
func F(next func() string, area func(width, height int)) error {
«→	width, err := strconv.Atoi(next())
	if err != nil {
		return err
	}
	height, err := strconv.Atoi(next())
	if err != nil {
		return err
	}
»	area(«next(), next()→width, height»)
	return nil
}
`,
    "leaves a named error that is returned bare": `${NUMBERS}
func F(s string, try func() error) (err error) {
	err = try()
«→${parsed("\t", "n", "parseErr")}»	take(«s→n»)
	return
}
`,
    "names two variables apart": `${NUMBERS}
func F(s string) error {
«→${parsed("\t")}»	take(«s→n»)
«→${parsed("\t", "number")}»	take(«s→number»)
	return nil
}
`,
    "leaves an error that is read later": `${NUMBERS}
func F(s string, try func() error) error {
	err := try()
«→${parsed("\t", "n", "parseErr")}»	take(«s→n»)
	return err
}
`,
    "unlocks before it returns": `import «"sync"→(
	"strconv"
	"sync"
)»

func F(mu *sync.Mutex, s string, take func(int)) error {
	mu.Lock()
«→${parsed("\t", "n", "err", "\tmu.Unlock()")}»	take(«s→n»)
	mu.Unlock()
	return nil
}
`,
    "does not close what the statement has yet to open": `import «"io"→(
	"io"
	"strconv"
)»

func F(s string, open func(int) io.Closer) error {
«→${parsed("\t")}»	file := open(«s→n»)
	file.Close()
	return nil
}
`,
    "fails the test that it is in": `import «"testing"→(
	"strconv"
	"testing"
)»

func F(t *testing.T, s string, take func(int)) {
«→	n, err := strconv.Atoi(s)
	if err != nil {
		t.Fatal(err)
	}
»	take(«s→n»)
}
`,
  },
  explained: {
    "the right side of &&": withheld(`_ = s != "" && take(s)`),
    "a loop's condition": withheld("for take(next()) {\n\t}"),
    "a condition after an initializer": withheld("if s := next(); take(s) {\n\t}"),
    "the value of a case": withheld(`switch {\n\tcase s == "":\n\tcase take(s):\n\t}`),
    "an else if": withheld(`if s == "" {\n\t} else if take(s) {\n\t}`),
  },
});
