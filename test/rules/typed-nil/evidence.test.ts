import { beforeAll, describe, expect, test } from "@jest/globals";
import type { Finding } from "../../../src/report/report.ts";
import { reviewFiles } from "../../support/review.ts";

const STORE = `package store

type Row struct{ ID int }

func (r *Row) Key() int { return r.ID }

func Find(id int) *Row {
	if id == 0 {
		return nil
	}
	return &Row{id}
}
`;
const NEVER_NIL = STORE.replace("return nil", "id = 1");

const CACHE = `package cache

import "example.com/m/store"

type Item interface{ Key() int }

func Get(id int) Item {
	return store.Find(id)
}
`;

const USER = `package user

import "example.com/m/cache"

func Exists(id int) bool {
	return cache.Get(id) != nil
}
`;
const NEVER_COMPARES = USER.replace("!= nil", "!= cache.Get(1)");

const FILES = { "store/store.go": STORE, "cache/cache.go": CACHE, "user/user.go": USER };
const places = (findings: Finding[]) => findings.map(({ path, line }) => `${path}:${line}`);

describe("across three packages", () => {
  let finding: Finding;
  beforeAll(async () => {
    [finding] = (await reviewFiles(FILES)).findings;
  }, 300_000);

  test("the finding stands on the conversion, and points to the source and the comparison", () => {
    expect(places([finding])).toEqual(["cache/cache.go:8"]);
    expect(finding.related).toEqual([
      { path: "store/store.go", line: 9, message: "A nil `*Row` is returned here" },
      { path: "user/user.go", line: 6, message: "This test of the `Item` cannot see the nil inside it" },
    ]);
  });

  test("the words name the value, the cause and the test", () => {
    expect(finding.message).toBe("`store.Find(id)` may be a nil `*Row`, which a nil test misses once it is an `Item`");
    expect(finding.explanation).toBe(
      "`store.Find(id)` is a `*Row`, and `Find` can return nil. An interface that holds a nil pointer is not " +
        "nil, so `cache.Get(id) != nil` in `Exists` is true even then.",
    );
  });
});

test.each([
  ["the source of nil", { "store/store.go": NEVER_NIL }],
  ["the comparison", { "user/user.go": NEVER_COMPARES }],
])("a change that adds only %s is blamed", async (_, before) => {
  const report = await reviewFiles(FILES, { base: { ...FILES, ...before } });
  expect(places(report.findings)).toEqual(["cache/cache.go:8"]);
});

test("a change beside an old typed nil is not blamed", async () => {
  const report = await reviewFiles(
    { ...FILES, "cache/cache.go": CACHE.replace("Item {\n", "Item {\n\tid++\n") },
    { base: FILES },
  );
  expect([places(report.findings), places(report.preexisting)]).toEqual([[], ["cache/cache.go:9"]]);
});

test("a library's wrap function is looked into", async () => {
  const report = await reviewFiles({
    "go.mod": "module example.com/m\n\ngo 1.26\n\nrequire example.com/fault v1.0.0\n",
    "vendor/modules.txt": "# example.com/fault v1.0.0\n## explicit; go 1.26\nexample.com/fault\n",
    "vendor/example.com/fault/fault.go": `package fault

type Error struct{ error }

func Wrap(err error) *Error {
	if err == nil {
		return nil
	}
	return &Error{err}
}

func Append(err error, more error) *Error {
	if own, ok := err.(*Error); ok && own == nil {
		return &Error{more}
	}
	return &Error{err}
}
`,
    "close.go": `package m

import (
	"io"

	"example.com/fault"
)

func Unchecked(c io.Closer) error {
	return fault.Wrap(c.Close())
}

func Checked(c io.Closer) error {
	if err := c.Close(); err != nil {
		return fault.Wrap(err)
	}
	return nil
}

func Gathered(errs []error) (all *fault.Error) {
	for _, err := range errs {
		all = fault.Append(all, err)
	}
	return all
}
`,
  });
  expect([report.problems, places(report.findings)]).toEqual([[], ["close.go:10"]]);
});

test("a field that another package fills in after making its struct is trusted, and a setting is not", async () => {
  const report = await reviewFiles({
    "store/store.go": `${STORE}
type Table struct{ First *Row }

func (t *Table) load() { t.First = &Row{1} }

func Open() (t *Table, load func()) {
	t = &Table{}
	return t, t.load
}

type Settings struct{ Default *Row }
`,
    "keys.go": `package m

import "example.com/m/store"

func has(item interface{ Key() int }) bool { return item != nil }

func Loaded(t *store.Table) bool { return has(t.First) }

func Configured(s store.Settings) bool { return has(s.Default) }
`,
  });
  expect(places(report.findings)).toEqual(["keys.go:9"]);
});

test("an old repeat hides no new one, and the new ones are one finding", async () => {
  const old = `package m

type Fault struct{}

func (*Fault) Error() string { return "fault" }

type Reply struct{ Fault *Fault }

func failed(err error) bool { return err != nil }

func A(r Reply) bool { return failed(r.Fault) }
`;
  const added =
    "\nfunc B(r Reply) bool { return failed(r.Fault) }\n\nfunc C(r Reply) bool { return failed(r.Fault) }\n";
  const { findings } = await reviewFiles({ "m.go": old + added }, { base: { "m.go": old } });
  expect(places(findings)).toEqual(["m.go:13"]);
  expect(findings[0].related.at(-1)).toEqual({ path: "m.go", line: 15, message: "The same happens here" });
});

test("a library's test helper is a guard if its body ends the test on nil", async () => {
  const report = await reviewFiles({
    "go.mod": "module example.com/m\n\ngo 1.26\n\nrequire example.com/is v1.0.0\n",
    "vendor/modules.txt": "# example.com/is v1.0.0\n## explicit; go 1.26\nexample.com/is\n",
    "vendor/example.com/is/is.go": `package is

import "reflect"

type T interface{ FailNow() }

func Set(t T, v any) {
	if reflect.ValueOf(v).IsNil() {
		t.FailNow()
	}
}

func Shown(t T, v any) { println(v) }
`,
    "m.go": `package m

import "example.com/is"

type Fault struct{}

func (*Fault) Error() string { return "fault" }

func Guarded(t is.T, faults map[int]*Fault) error {
	fault := faults[0]
	is.Set(t, fault)
	return fault
}

func Unguarded(t is.T, faults map[int]*Fault) error {
	fault := faults[0]
	is.Shown(t, fault)
	return fault
}
`,
  });
  expect(places(report.findings)).toEqual(["m.go:18"]);
});
