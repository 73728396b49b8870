import { describeRule } from "./snippets.ts";

describeRule("string-of-integer", {
  repaired: {
    "an int64": {
      code: `
func Key(id int64) string { return "user:" + string(id) }
`,
      fix: ['func Key(id int64) string { return "user:" + strconv.FormatInt(id, 10) }'],
    },
    "a defined string type as the result": {
      code: `
type Key string

func KeyOf(id uint16) Key { return Key(id + 1) }
`,
      fix: ["func KeyOf(id uint16) Key { return Key(strconv.Itoa(int(id + 1))) }"],
    },
    "a type with a String method": {
      code: `
type Level int

func (l Level) String() string { return "level " + string(l) }

func Show(l Level) string { return string(l) }
`,
      fix: [
        'func (l Level) String() string { return "level " + strconv.Itoa(int(l)) }',
        "func Show(l Level) string { return l.String() }",
      ],
    },
    "a type parameter": {
      code: `
func Text[N ~int | ~int64](n N) string { return string(n) }
`,
      fix: ["func Text[N ~int | ~int64](n N) string { return fmt.Sprint(n) }"],
    },
    "an untyped constant": {
      code: `
const port = 8080

func Addr() string { return ":" + string(port) }
`,
      fix: ['func Addr() string { return ":" + strconv.Itoa(port) }'],
    },
  },
  silent: {
    characters: `
type Letter rune

func Column(i int, l Letter, b byte) string {
	return string('A'+i) + string(l) + string(b) + string(0x1F600) + string('x')
}

func Bytes[S ~string | ~[]byte](s S) string { return string(s) }
`,
  },
});
