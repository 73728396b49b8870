import { describe } from "@jest/globals";
import { testRepairs } from "../../support/repairs.ts";

testRepairs(["to-string", "from-string", "defined-type"], {
  safe: {
    "formats every operand of a concatenation": `
«→import "strconv"

»func F(id uint64, ok bool, ratio float32) string {
	return "id " + «id→strconv.FormatUint(id, 10)» + " ok " + «ok→strconv.FormatBool(ok)» + «ratio→strconv.FormatFloat(float64(ratio), 'f', -1, 32)»
}
`,
    "formats a uint32 over its whole range": `
«→import "strconv"

»type ID uint32

func F(id ID) string {
	return «id→strconv.FormatUint(uint64(id), 10)»
}
`,
    "writes a literal as a string": `
func listen(port, separator string) {}

func F() {
	listen(«8080→"8080"», «':'→":"»)
}
`,
    "calls String on a variable whose pointer has it": `
import "strings"

func F() string {
	var b strings.Builder
	b.WriteString("x")
	return «b→b.String()»
}
`,
    "does not make String call itself": `
«→import "strconv"

»type Level int

func (l Level) String() string {
	return "level " + «l→strconv.Itoa(int(l))»
}
`,
    "does not make Error call itself on text that it builds": `
type Unknown string

func (e Unknown) Error() string {
	return "unknown user " + «e→string(e)»
}
`,
    "calls String on the operand, not on the concatenation": `
type Code string

func (c Code) String() string { return "E" + string(c) }

func F(code Code, detail string) string {
	return "error " + code«→.String()» + ": " + detail
}
`,
    "writes a character in a case as a string": `
func F(op string) bool {
	switch op {
	case «'+'→"+"»:
		return true
	}
	return false
}
`,
    "does not use an error's text as a format": `
import "fmt"

func F(err error) error {
	return fmt.Errorf(«→"%w", »err)
}
`,
    "formats once where the text is defined": `
«→import "strconv"

»func F(n int) string {
	text := «n→strconv.Itoa(n)»
	if len(text) < 2 {
		text = "0" + text
	}
	return text
}
`,
    "keeps a conversion that the author wrote": `
import "net/url"

func F(u *url.URL, out []byte) ([]byte, []byte) {
	return []byte(«u→u.String()»), append(out, «u→u.String()»...)
}
`,
    "takes the bytes of a buffer": `
import (
	"bytes"
	"io"
)

func F(w io.Writer, buf *bytes.Buffer) {
	w.Write(«buf→buf.Bytes()»)
}
`,
    "compares a byte with a character": `
func F(path string) bool {
	return path[0] == «"/"→'/'»
}
`,
    "turns Sprintf into Errorf": `
import "fmt"

func F(name string) error {
	return fmt.«Sprintf→Errorf»("no user %q", name)
}
`,
    "uses the error type that the function already returns": `
type FormatError string

func (e FormatError) Error() string { return string(e) }

func F(n int) error {
	if n < 0 {
		return FormatError("negative")
	}
	return «"too long"→FormatError("too long")»
}
`,
    "reads text through a reader": `
import «"io"→(
	"io"
	"strings"
)»

func F(body string) io.Reader {
	return «body→strings.NewReader(body)»
}
`,
    "parses two fields in order": `
«→import "strconv"

»type Config struct {
	Port  uint16
	Debug bool
}

func F(env map[string]string) (*Config, error) {
«→	port, err := strconv.ParseUint(env["PORT"], 10, 16)
	if err != nil {
		return nil, err
	}
	debug, err := strconv.ParseBool(env["DEBUG"])
	if err != nil {
		return nil, err
	}
»	return &Config{
		Port:  «env["PORT"]→uint16(port)»,
		Debug: «env["DEBUG"]→debug»,
	}, nil
}
`,
    "parses with the type's own parser": `
import "time"

func F(text string) (time.Duration, error) {
«→	parsed, err := time.ParseDuration(text)
	if err != nil {
		return 0, err
	}
»	return «text→parsed», nil
}
`,
  },
  check: {
    "calls Error on an error that may be nil": `
func F(err error) bool {
	return «err→err.Error()» == "EOF"
}
`,
    "appends a byte of a string as a character": `
func F(word string) (out string) {
	for i := range word {
		out += «word[i]→string(word[i])»
	}
	return out
}
`,
  },
  explained: {
    "text for an address": [
      `
import "net"

func F(host string) net.IP { return host }
`,
      "a text form of its own",
    ],
    "text for an enum with names": [
      `
type Level int

func (l Level) String() string { return "" }

func F(name string) (Level, error) { return name, nil }
`,
      "a text form of its own",
    ],
    "an empty string for an error": [`\nfunc F() error { return "" }\n`, "No error is `nil`"],
    "a number ordered against text": [
      `\nfunc F(age string, limit int) bool { return age > limit }\n`,
      "returns no error",
    ],
  },
});

describe("a repaired expression is then made to suit its place", () => {
  testRepairs(["to-string", "number-mismatch", "pointer-for-value"], {
    safe: {
      "digits, then bytes": `
import (
	"io"«→
	"strconv"»
)

func Greet(w io.Writer, age int32) {
	w.Write(«"age " + age→[]byte("age " + strconv.Itoa(int(age)))»)
}
`,
      "two fixes that need the same imports": `
import («→
	"errors"»
	"io"«→
	"strconv"»
)

func Check(w io.Writer, code, line int) error {
	if line > 0 {
		return «"line " + line→errors.New("line " + strconv.Itoa(line))»
	}
	return «"code " + code→errors.New("code " + strconv.Itoa(code))»
}
`,
      "one type, then a pointer": `
func Sum(a int32, b int64) *int64 {
	return «a + b→new(int64(a) + b)»
}
`,
      "digits, then a defined type around the whole": `
import "strconv"

type Key string

var _ = strconv.Itoa

func KeyOf(prefix string, id int) Key {
	return «prefix + id→Key(prefix + strconv.Itoa(id))»
}
`,
    },
    check: {
      "the first step's consequence is kept": `
func Join(first *string, last string) []byte {
	return «first + last→[]byte(*first + last)»
}
`,
    },
    explained: {
      "a sum that no conversion makes a slice": [
        `\nfunc F(a int32, b int64) []int64 { return a + b }\n`,
        "never converts",
      ],
    },
  });
});

describe("text becomes the type that the code around it uses", () => {
  const errors = `
type UnknownNetwork string

func (UnknownNetwork) Error() string { return "" }

type UnknownHost string

func (UnknownHost) Error() string { return "" }

func Dial(network string) error { return UnknownNetwork(network) }
`;
  testRepairs(["from-string", "to-string", "collection-mismatch"], {
    safe: {
      "a folder as a file system": `
import "net/http"

func Assets() http.Handler {
	return http.FileServer(«"./static"→http.Dir("./static")»)
}
`,
      "one other error with the same text is no habit": `
import "errors"

var _ = errors.New
${errors}
func Listen(network string) error {
	return «network→errors.New(network)»
}
`,
      "a mode's text that is cut and appended": `
import "io/fs"

func AppendKind(line []byte, entry fs.DirEntry) []byte {
	mode := entry.Type()«→.String()»
	mode = mode[:len(mode)-9]
	return append(line, mode...)
}
`,
      "a builder's text that is also printed": `
import (
	"fmt"
	"strings"
)

func Version(out *strings.Builder, status int) ([]string, error) {
	var stdout strings.Builder
	line := stdout«→.String()»
	if status != 0 {
		return nil, fmt.Errorf("status %d: %s", status, line)
	}
	return strings.Fields(line), nil
}
`,
    },
    check: {
      "the error that the package always makes of this text": `${errors}
func Resolve(network string) error { return UnknownNetwork(network) }

func Lookup(network string) error { return UnknownNetwork(network) }

func Listen(network string) error {
	return «network→UnknownNetwork(network)»
}
`,
      "an array's length by the constant that the file uses": `
const keySize = 32

func seal(key *[keySize]byte) {}

func Seal(secret []byte) {
	seal(«secret→(*[keySize]byte)(secret)»)
}
`,
    },
  });
});
