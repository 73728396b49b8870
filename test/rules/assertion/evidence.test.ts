import { beforeAll, describe, expect, test } from "@jest/globals";
import { reviewFiles, reviewSnippets, type Reviewed } from "../../support/review.ts";
import { withImports } from "../../support/snippets/standard-imports.ts";

const MEASURE = `func measure(text string) any {
	return len(text)
}

func Length(text string) int64 { return measure(text).(int64) }
`;

/** Each layer calls the next twice, so there are 2^depth ways down. */
function layers(depth: number): string {
  const layer = (n: number) =>
    `func f${n}(v any, left bool) any { if left { return f${n + 1}(v, left) }; return f${n + 1}(v, !left) }\n`;
  const calls = Array.from({ length: depth }, (_, n) => layer(n)).join("");
  return `${calls}func f${depth}(v any, _ bool) any { return v }\n\nfunc Top(n int32) int { return f0(n, true).(int) }\n`;
}

const SNIPPETS = {
  measure: MEASURE,
  windows: `\uFEFFpackage p\r\n\r\n// Größe\r\n${MEASURE.replaceAll("\n", "\r\n").trimEnd()}`,
  broken: `${MEASURE}\nfunc Broken() { missing() }\n`,
  layers: layers(60),
  unchecked: "func Shout(v any) string { return v.(string) }\n",
  library: withImports(`func Seed(der []byte) []byte {
	key, _ := x509.ParsePKCS8PrivateKey(der)
	return key.(*ed25519.PrivateKey).Seed()
}
`),
  json: withImports(`func Count(data []byte) int {
	var doc map[string]any
	_ = json.Unmarshal(data, &doc)
	return doc["count"].(int)
}
`),
  binary: withImports(`type Body struct{ Data []byte }

type Frame struct{ Body Body }

func Receive(r io.Reader, frame *Frame) error { return binary.Read(r, binary.BigEndian, frame) }
`),
  namesakes: {
    "a/a.go": "package a\n\ntype User struct{}\n\nfunc Load() any { return User{} }\n",
    "p.go":
      'package p\n\nimport "example.com/m/~/a"\n\ntype User struct{}\n\nfunc Load() User { return a.Load().(User) }\n',
  },
  digits: "func Key(id int) string { return string(id) }\n",
};

describe("findings of the assertion rules", () => {
  let reviewed: Record<keyof typeof SNIPPETS, Reviewed>;

  beforeAll(async () => {
    reviewed = await reviewSnippets(SNIPPETS);
  });

  test("say what is held and where it comes from, and offer a fix at each end", () => {
    expect(reviewed.measure.findings).toMatchObject([
      {
        line: 7,
        message: "`measure(text)` holds an `int`, so asking it for an `int64` panics",
        related: [{ line: 4, message: "an `int` is put into the interface here" }],
        fixes: [{ safety: "check" }, { title: "Store `len(text)` as `int64`", safety: "check" }],
      },
    ]);
  });

  test("are the same in a file with a BOM, CRLF and no final newline", () => {
    expect(reviewed.windows.fixed).toBe(
      SNIPPETS.windows.replace("measure(text).(int64)", "int64(measure(text).(int))"),
    );
  });

  test("are made in a package that does not compile", () => {
    expect(reviewed.broken.findings.map(({ rule }) => rule)).toEqual(["compile-error", "failing-assertion"]);
  });

  test("are made through calls with more ways than could be tried one by one", () => {
    expect(reviewed.layers.fixed).toContain("int(f0(n, true).(int32))");
  });

  test("leave an unchecked assertion alone by default", () => {
    expect(reviewed.unchecked.findings).toEqual([]);
  });

  test("name the library that produces the value", () => {
    expect(reviewed.library.findings[0].explanation).toContain(
      "Package `crypto/x509` hands out an `ed25519.PrivateKey`.",
    );
  });

  test("point to the decoder, and say that a fraction is dropped", () => {
    expect(reviewed.json.findings).toMatchObject([
      { related: [{ line: 9 }], fixes: [{ safety: "check", consequence: "The fraction is dropped, not rounded." }] },
    ]);
  });

  test("name the field that has no fixed size", () => {
    expect(reviewed.binary.findings[0].message).toContain("its field `Body.Data` is a `[]byte`");
  });

  test("tell types of one name apart by their import paths", () => {
    expect(reviewed.namesakes.findings[0].message).toMatch(
      /`User` from `example.com\/m\/\w+\/a`.* `User` from `example.com\/m\/\w+` /,
    );
  });

  test("offer the character as second choice to the digits", () => {
    const { findings, after } = reviewed.digits;
    expect(after(findings[0].fixes[1])).toContain("string(rune(id))");
  });
});

test("a change to the store alone makes the untouched assertion a finding", async () => {
  const store = (value: string) => `package store\n\nfunc Size(text string) any { return ${value} }\n`;
  const user = 'package m\n\nimport "example.com/m/store"\n\nfunc Size() int64 { return store.Size("x").(int64) }\n';
  const base = { "store/store.go": store("int64(len(text))"), "m.go": user };
  const { findings } = await reviewFiles({ "store/store.go": store("len(text)") }, { base });
  expect(findings).toMatchObject([
    { rule: "failing-assertion", path: "m.go", cause: { path: "store/store.go", line: 3 } },
  ]);
});
