package holders_test

import (
	"slices"
	"strings"
	"testing"

	"typemend/checker/holders"
	"typemend/checker/load/loadtest"
)

// Each program has a compile error, and asks what the operand of `ask` holds.
func TestStored(t *testing.T) {
	for name, row := range map[string]struct{ code, want string }{
		"a local variable":            {"func f(b bool) { var v any = 1; if b { v = \"\" }; ask(v) }", "int string"},
		"a field of any value":        {"type T struct{ v any }\nfunc set(t *T) { t.v = 1.5 }\nvar _ = T{true}\nfunc f(t T) { ask(t.v) }", "bool float64"},
		"a result":                    {"func get() any { return 'x' }\nfunc f() { ask(get()) }", "rune"},
		"a parameter":                 {"func f(v any) { ask(v) }\nfunc g() { f(1) }", "int passed"},
		"a parameter with no caller":  {"func F(v any) { ask(v) }", "open passed"},
		"one key of a map":            {"func f() { m := map[string]any{\"a\": 1, \"b\": \"\"}; ask(m[\"a\"]) }", "int"},
		"a slice that a callee fills": {"func fill(s []any) { s[0] = true }\nfunc f() { s := make([]any, 1); fill(s); ask(s[0]) }", "bool passed"},
		"a library's result":          {"import \"reflect\"\nfunc f(r reflect.Value) { ask(r.Interface()) }", "open"},
		"a decoder's target":          {"import \"encoding/json\"\nfunc f() { var v any; json.Unmarshal(nil, &v); ask(v) }", "decoded open"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			source := "package m\n" + row.code
			program := loadtest.Write(t, loadtest.Files{"m.go": source, "ask.go": "package m\nfunc ask(chan int)"}).Load()
			if errors := program.Errors(); len(errors) != 1 {
				t.Fatalf("there are %d errors", len(errors))
			}
			place, _ := program.Locate(program.Errors()[0].At)
			contents := holders.Stored(program, place)
			var got []string
			for _, store := range contents.Stores {
				got = append(got, store.Type.Type.String())
			}
			for word, holds := range map[string]bool{"open": contents.Open, "passed": contents.Passed, "decoded": contents.Decoder != nil} {
				if holds {
					got = append(got, word)
				}
			}
			if slices.Sort(got); strings.Join(got, " ") != row.want {
				t.Errorf("want %q, got %q", row.want, got)
			}
		})
	}
}
