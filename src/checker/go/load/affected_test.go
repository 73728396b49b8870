package load_test

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"

	"typemend/checker/load"
	"typemend/checker/load/loadtest"
	"typemend/checker/wire"
)

type files = loadtest.Files

func places(errors []*load.Error) (all []string) {
	for _, err := range errors {
		all = append(all, err.At.Path+" "+err.Code)
	}
	return all
}

// In each row the change breaks one use that it does not touch. The narrow check must agree with the whole one.
func TestAChangeBreaksWhatDependsOnIt(t *testing.T) {
	const lib, user = "lib/lib.go", "app/app.go"
	uses := func(code string) string { return "package app\nimport \"example.com/m/lib\"\n" + code }
	for name, row := range map[string]struct {
		base    files
		changed files
		want    string
	}{
		"a method hides a promoted one": {
			files{lib: "package lib\ntype file struct{}\nfunc (file) Close() error\ntype Log struct{ file }\nfunc Open() Log", user: uses("var _ = func() interface{ Close() error } { return lib.Open() }")},
			files{"lib/new.go": "package lib\nfunc (Log) Close()"},
			user + " InvalidIfaceAssign",
		},
		"a method is declared through an alias": {
			files{lib: "package lib\ntype File struct{}\ntype handle = File", "lib/close.go": "package lib\nfunc (handle) Close()", user: uses("func f(x lib.File) { x.Close() }")},
			files{"lib/close.go": ""},
			user + " MissingFieldOrMethod",
		},
		"a type is inferred in two steps": {
			files{lib: "package lib\nfunc size() int", "lib/vars.go": "package lib\nvar a = size()\nvar B = a", user: uses("func f() int { return lib.B }")},
			files{lib: "package lib\nfunc size() int64"},
			user + " IncompatibleAssign",
		},
		"a constant moves down its group": {
			files{lib: "package lib\nconst (\nA = iota\nB\n)", user: uses("func f(x [2]int) int { return x[lib.B] }")},
			files{lib: "package lib\nconst (\nA = iota\nMiddle\nB\n)"},
			user + " InvalidIndex",
		},
		"only the blanks in a constant change": {
			files{lib: "package lib\nconst Gap = \"  \"", user: uses("var _ = map[string]int{\" \": 1, lib.Gap: 2}")},
			files{lib: "package lib\nconst Gap = \" \""},
			user + " DuplicateLitKey",
		},
		"an import's name stands for another package": {
			files{lib: "package lib\nimport \"text/template\"\nvar T *template.Template", user: uses("import \"text/template\"\nfunc f() *template.Template { return lib.T }")},
			files{lib: "package lib\nimport \"html/template\"\nvar T *template.Template"},
			user + " IncompatibleAssign",
		},
		"a dot import brings the name": {
			files{lib: "package lib\nvar N int", user: "package app\nimport . \"example.com/m/lib\"\nfunc f() int { return N }"},
			files{lib: "package lib\nvar N string"},
			user + " IncompatibleAssign",
		},
		"a new name shadows a predeclared one": {
			files{lib: "package lib\nfunc f() int { return min(1, 2) }"},
			files{"lib/new.go": "package lib\nfunc min(a int) int { return a }"},
			lib + " WrongArgCount",
		},
		"a name follows three dots": {
			files{lib: "package lib\ntype T int", "lib/use.go": "package lib\nfunc f() { func(...T) {}(1) }"},
			files{lib: "package lib\ntype T string"},
			"lib/use.go IncompatibleAssign",
		},
		"a struct stops being comparable": {
			files{lib: "package lib\ntype inner struct{}\ntype Outer struct{ in inner }", user: uses("func f(a, b lib.Outer) bool { return a == b }")},
			files{lib: "package lib\ntype inner struct{ all []int }\ntype Outer struct{ in inner }"},
			user + " UndefinedOp",
		},
		"a method moves into a test": {
			files{lib: "package lib\ntype Fault struct{}\nfunc (Fault) Error() string", "lib/use.go": "package lib\nfunc f() error { return Fault{} }"},
			files{lib: "package lib\ntype Fault struct{}", "lib/lib_test.go": "package lib\nfunc (Fault) Error() string"},
			"lib/use.go InvalidIfaceAssign",
		},
		"a body closes an initialisation cycle": {
			files{lib: "package lib\nfunc run() {}", "lib/table.go": "package lib\ntype T struct{}\nvar table = []func(){run}\nfunc (T) list() { _ = table }"},
			files{lib: "package lib\nfunc run() { T{}.list() }"},
			"lib/table.go InvalidInitCycle",
		},
		"a body closes an instantiation cycle": {
			files{lib: "package lib\nfunc deep[T any]() {}"},
			files{lib: "package lib\nfunc deep[T any]() { deep[[]T]() }"},
			lib + " InvalidInstanceCycle",
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			if errors := loadtest.Write(t, row.base).Load().Errors(); len(errors) > 0 {
				t.Fatalf("the base does not compile: %+v", *errors[0])
			}
			module := loadtest.Change(t, row.base, row.changed)
			narrow := places(module.Load().Errors())
			module.Config.ChecksWhole = true
			if whole := places(module.Load().Errors()); !slices.Equal(narrow, []string{row.want}) || !slices.Equal(whole, narrow) {
				t.Errorf("want %q, but the narrow check gave %q and the whole one %q", row.want, narrow, whole)
			}
		})
	}
}

func TestOnlyTheWholeCheckSeesWhatAChangeCannotAffect(t *testing.T) {
	base := files{"a.go": "package m\nfunc A() {}", "b.go": "package m\nfunc B() int { A(); return true }"}
	module := loadtest.Change(t, base, files{"a.go": "package m\nfunc A() { println() }"})
	if got := places(module.Load().Errors()); got != nil {
		t.Errorf("an edit inside a body had its caller checked: %q", got)
	}
	module.Config.ChecksWhole = true
	if got := places(module.Load().Errors()); !slices.Equal(got, []string{"b.go IncompatibleAssign"}) {
		t.Errorf("the whole check gave %q", got)
	}
}

func TestAFurtherTargetIsCheckedOnlyWhereItCanDiffer(t *testing.T) {
	base := files{
		"file.go":           "package m\ntype File struct{ handle }\ntype Name string",
		"db.go":             "package m\ntype DB struct {\nfile *File\nn int\n}",
		"handle_linux.go":   "package m\ntype handle struct{}\nfunc (handle) Close() error",
		"handle_windows.go": "package m\ntype handle struct{}\nfunc (handle) Close()\nvar _ Name = \"\"",
	}
	for name, row := range map[string]struct {
		changed files
		want    []string
	}{
		"plain code":                       {files{"new.go": "package m\nfunc F() int { return 1 }"}, nil},
		"a type that embeds a platform's":  {files{"new.go": "package m\nvar _ interface{ Close() error } = File{}"}, []string{"new.go InvalidIfaceAssign"}},
		"a pointer to such a type, unused": {files{"new.go": "package m\nfunc F(db DB) int { return db.n }"}, nil},
		"a value of it, with no name":      {files{"new.go": "package m\nfunc F(db DB) error { return db.file.Close() }"}, []string{"new.go TooManyValues"}},
		"a user in the target's file":      {files{"file.go": "package m\ntype File struct{ handle }\ntype Name int"}, []string{"handle_windows.go IncompatibleAssign"}},
		"a library's platform code":        {files{"new.go": "package m\nimport \"syscall\"\nvar _ = syscall.Mkfifo"}, []string{"new.go UndeclaredImportedName"}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			module, windows := loadtest.Change(t, base, row.changed), loadtest.On("windows", "amd64")
			host := module.Load()
			differs := host.DiffersOn([]load.Target{{Env: windows, Dirs: []string{"."}}})[0]
			if got := places(module.LoadFurther(host, windows).Errors()); differs != (row.want != nil) || !slices.Equal(got, row.want) {
				t.Errorf("want %q, got %q, and the host said that it differs: %t", row.want, got, differs)
			}
		})
	}
}

func TestFlowStartsOnlyWhereTheChangeIsUsed(t *testing.T) {
	const users = "package m\nfunc ReadsID(u User) { _ = u.ID }\nfunc ReadsName(u User) { _ = u.Name }\nfunc Other() {}"
	base := files{"user.go": "package m\ntype User struct {\nID int\nName string\n}", "users.go": users}
	program := loadtest.Change(t, base, files{"user.go": "package m\ntype User struct {\nID int64\nName string\n}"}).Load()
	if got := loadtest.Names(program.Reviewed()); got != "ReadsID User" {
		t.Errorf("flow starts from %q", got)
	}
}

// Under the race detector, this shows that a body's check writes nothing that another check or a reader reads.
func TestBodiesTrialsAndReadersShareAPackage(t *testing.T) {
	source := "package m\n"
	for i := range 20 {
		source += fmt.Sprintf("func F%d() int { return %d }\n", i, i)
	}
	program := loadtest.Write(t, files{"m.go": source}).Load()
	unit, _ := program.Unit("example.com/m")
	var group sync.WaitGroup
	for i := range 20 {
		name := fmt.Sprint("F", i)
		body := strings.Index(source, name+"(") + len(name+"() int { ")
		group.Go(func() {
			at := func(offset int) wire.Span { return wire.Span{Path: "m.go", Start: offset, End: offset} }
			edits := []load.Edit{{Span: at(len("package m\n")), Text: "import \"errors\"\n"}, {Span: at(body), Text: "errors.Old(); "}}
			if come := program.Try(edits, false, nil).Come; len(come) != 1 {
				t.Errorf("the trial in %s gave %+v", name, come)
			}
		})
		group.Go(func() {
			if len(unit.Mentioning(name)) != 1 || unit.Types().Scope().Lookup(name) == nil || len(unit.Imported()) != 0 {
				t.Errorf("a trial showed through to the readers of %s", name)
			}
		})
	}
	group.Wait()
}
