import { expect, test } from "@jest/globals";
import { reviewFiles, reviewSnippets } from "../../support/review.ts";

test("interface values are followed across packages", async () => {
  const { sink } = await reviewSnippets({
    sink: {
      "sink/sink.go": `package sink

import "io"

type Sink struct {
	Out *io.Writer
}

type Label struct{ Value any }

func (s Sink) Flush() {
	s.Out.Write(nil)
}

func Number() int {
	return Label{Value: 1}.Value
}
`,
      "main.go": `package p

import (
	"io"

	"example.com/m/~/sink"
)

func Open(w io.Writer) (sink.Sink, sink.Label) {
	return sink.Sink{Out: &w}, sink.Label{Value: "one"}
}
`,
    },
  });

  expect(sink.findings.map(({ rule, fixes }) => [rule, fixes[0]?.safety])).toEqual([
    ["pointer-to-interface", "check"],
    ["missing-assertion", undefined],
  ]);
  expect(sink.fixedFiles["sink/sink.go"]).toContain("\tOut io.Writer\n");
  expect(sink.fixedFiles["main.go"]).toContain("sink.Sink{Out: w}");
  expect(sink.findings[1].explanation).toMatch(/an `int` or a `string`|a `string` or an `int`/);
});

test("fixes suit an old language version and CRLF line endings", async () => {
  const code = `package p

import "encoding/json"

func Name(data []byte) (interface{}, error) {
	var doc map[string]interface{}
	err := json.Unmarshal(data, &doc)
	return doc["user"]["name"], err
}
`;
  const { old } = await reviewSnippets({ old: code.replaceAll("\n", "\r\n") }, { goVersion: "1.17" });

  expect(old.fixed).toContain('\tuser, ok := doc["user"].(map[string]interface{})\r\n\tif !ok {\r\n');
  expect(old.fixed).not.toMatch(/[^\r]\n/);
});

test("a cycle starts at the import that closed it, and a removed tilde is not put back", async () => {
  const sum = (term: string) => `package sum\n\nfunc Twice[T ${term}](n T) T { return 2 * n }\n`;
  const { findings } = await reviewFiles(
    {
      "b/b.go": 'package b\n\nimport "example.com/m/a"\n\nvar B int = a.A\n',
      "sum/sum.go": sum("int"),
    },
    {
      base: {
        "a/a.go": 'package a\n\nimport "example.com/m/b"\n\nvar A int = b.B\n',
        "b/b.go": "package b\n\nvar B int = 1\n",
        "sum/sum.go": sum("~int"),
        "sum/cents.go": "package sum\n\ntype Cents int\n\nvar Fee = Twice(Cents(1))\n",
      },
    },
  );

  expect(findings.map(({ rule, path, fixes }) => [rule, path, fixes.length])).toEqual([
    ["import-cycle", "b/b.go", 0],
    ["unsatisfied-constraint", "sum/cents.go", 0],
  ]);
  expect(findings[0].message).toBe(
    "The imports form a cycle: `example.com/m/b` → `example.com/m/a` → `example.com/m/b`",
  );
});

test("conflict markers are named, unless they only stand in a string", async () => {
  const conflict = "<<<<<<< HEAD\n\treturn 2\n=======\n\treturn 3\n>>>>>>> topic\n";
  const merged = `package p\n\nfunc Rate() int {\n${conflict}}\n\nfunc Fee() int {\n${conflict}}\n`;
  const reviewed = await reviewSnippets({
    merged,
    windows: merged.replaceAll("\n", "\r\n"),
    quoted: `const sample = \`\n${conflict}\`\n\nfunc Rate( int {}\n`,
  });

  for (const { findings } of [reviewed.merged, reviewed.windows]) {
    expect(findings).toMatchObject([
      {
        message: expect.stringContaining("conflict markers"),
        line: 4,
        endLine: 4,
        endColumn: 13,
        related: [{ line: 12 }],
      },
    ]);
  }
  expect(reviewed.quoted.findings).toMatchObject([{ message: expect.stringContaining("syntax error") }]);
});

test("no fix is safe beside a local definition that the change altered", async () => {
  const code = (value: string) =>
    `package p\n\nfunc Name(loose map[int]any, names map[int]string) string {\n\tname := ${value}\n\treturn name.(string)\n}\n`;
  const { findings } = await reviewFiles({ "p.go": code("names[0]") }, { base: { "p.go": code("loose[0]") } });

  expect(findings).toMatchObject([{ fixes: [{ title: "Remove the assertion", safety: "check" }] }]);
});

test("every function of a package of several files gets its fix", async () => {
  const files = ["a", "b", "c"].map((name) => [
    `${name}.go`,
    `package p\n\nfunc ${name}(n int) string { return "x" + n }\n`,
  ]);
  const { several } = await reviewSnippets({ several: Object.fromEntries(files) });

  expect(several.findings.map(({ fixes }) => fixes.length)).toEqual([1, 1, 1]);
});
