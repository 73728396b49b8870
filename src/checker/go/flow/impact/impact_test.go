package impact_test

import (
	"slices"
	"testing"

	"typemend/checker/flow"
	"typemend/checker/flow/impact"
	"typemend/checker/load"
	"typemend/checker/load/loadtest"
)

const shared = `package m

type Fault struct{}

func (*Fault) Error() string { return "" }

type key struct{}

func Unrelated(v any) any { return v }
`

func TestTheSliceFindsWhereAValueArrives(t *testing.T) {
	for name, row := range map[string]struct{ before, after, others, want string }{
		"an edit that moves no such value": {
			"func count() int { return 1 }", "func count() int { return 2 }",
			"func Show() any { return count() }", "",
		},
		"a new nil, through a caller": {
			"func find() *Fault { return &Fault{} }", "func find() *Fault { return nil }",
			"func pass() *Fault { return find() }\nfunc Check() error { return pass() }", "Check",
		},
		"a variable that loses its value": {
			"var last = &Fault{}", "var last *Fault",
			"func current() *Fault { return last }\nfunc Check() error { return current() }", "Check current",
		},
		"a store that is removed": {
			"func setUp() { last = &Fault{} }", "func setUp() {}",
			"var last *Fault\nfunc Check() error { return last }", "Check",
		},
		"a field's new type, through a context": {
			"type User struct{ ID int }", "type User struct{ ID int64 }",
			"import \"context\"\nfunc With(c context.Context, u User) any { return context.WithValue(c, key{}, u.ID) }\nfunc From(c context.Context) int { return c.Value(key{}).(int) }", "From With",
		},
		"a helper that no longer ends the program": {
			"func stop() { panic(1) }", "func stop() {}",
			"func Check(f *Fault) error { if f == nil { stop() }; return f }", "Check",
		},
		"a new write, back to the copy": {
			"func (c *Counter) Add() {}", "func (c *Counter) Add() { c.n++ }",
			"type Counter struct{ n int }\nfunc All(cs []Counter) { for _, c := range cs { c.Add() } }", "All",
		},
		"a method that leaves the value's method set": {
			"func (Door) Close() {}", "func (*Door) Close() {}",
			"type Door struct{}\nfunc Make() any { return Door{} }\nfunc Shut() { Make().(interface{ Close() }).Close() }", "Make Shut",
		},
		"a variable whose inferred type changes": {
			"var limits = map[string]int{\"a\": 1}", "var limits = map[string]int64{\"a\": 1}",
			"func Size() int { return len(limits) }", "Size",
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			base := loadtest.Files{"shared.go": shared, "changed.go": "package m\n" + row.before, "others.go": "package m\n" + row.others}
			loaded := loadtest.Change(t, base, loadtest.Files{"changed.go": "package m\n" + row.after}).Load()
			program := flow.NewProgram(loaded)
			found := slices.DeleteFunc(append(loaded.Reviewed(), impact.Affected(program)...), func(d *load.Decl) bool {
				return loaded.SpanOf(d.Node).Path == "changed.go"
			})
			if got, gaps := loadtest.Names(found), program.Gaps(); got != row.want || len(gaps.Faults)+len(loaded.Errors()) > 0 {
				t.Errorf("want %q, got %q, with faults %v and %d errors", row.want, got, gaps.Faults, len(loaded.Errors()))
			}
		})
	}
}
