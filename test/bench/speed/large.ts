import { commitFiles, type Files } from "../../support/scratch.ts";
import { declarations } from "./generated.ts";

const TARGETS = [
  "darwin",
  "dragonfly",
  "freebsd",
  "illumos",
  "linux",
  "netbsd",
  "openbsd",
  "plan9",
  "solaris",
  "windows",
];
const FILES = 100;
/** With the tests, a file of these makes about 2,000 lines. */
const TYPES_PER_FILE = 44;

const testOf = (type: number) => `
func TestItem${type}(t *testing.T) {
	item := &Item${type}{Name: "first"}
	for _, name := range []string{"a", "b"} {
		item.Add(name)
	}
	if err := item.Check(); err != nil || item.Count != 2 {
		t.Fatalf("%d items: %v", item.Count, err)
	}
}
`;

const oldWarning = (type: number) => `\nfunc (it *Item${type}) Verify() error { return it.find() }\n`;

/** One package of 200,000 lines with its tests, a file for each of ten targets, and 50 old warnings. */
export function createLarge(dir: string): void {
  const files: Files = { "go.mod": "module bench.test/large\n\ngo 1.26\n" };
  for (let file = 0; file < FILES; file++) {
    const types = Array.from({ length: TYPES_PER_FILE }, (_, index) => file * TYPES_PER_FILE + index);
    const code = types.map(declarations).join("") + (file % 2 === 0 ? oldWarning(types[0]) : "");
    files[`server/items${file}.go`] = `package server\n\nimport (\n\t"fmt"\n\t"strings"\n)\n${code}`;
    files[`server/items${file}_test.go`] = `package server\n\nimport "testing"\n${types.map(testOf).join("")}`;
  }
  for (const system of TARGETS) {
    const only = system === "solaris" ? "//go:build !illumos\n\n" : "";
    files[`server/system_${system}.go`] = `${only}package server\n\nfunc System() string { return "${system}" }\n`;
  }
  commitFiles(dir, files);
}
