import { expect, test } from "@jest/globals";
import { reviewFiles, reviewSnippets } from "../../support/review.ts";

test("widens the operand of a constant that overflows only on a 32-bit target", async () => {
  const source = 'import "math"\n\nfunc F(size int) bool {\n\treturn size > math.MaxUint32\n}\n';
  const { big } = await reviewSnippets({ big: source }, { settings: { platforms: ["linux/386"] } });

  expect(big.findings).toMatchObject([{ rule: "constant-overflow", target: "linux/386", fixes: [{ safety: "safe" }] }]);
  expect(big.fixed).toBe(source.replace("size >", "int64(size) >"));
});

test("repairs the uses of a variable that the change retyped, and does not change it back", async () => {
  const source = (type: string) =>
    `package m\n\nfunc take(int) {}\n\nfunc F() {\n\tvar n ${type}\n\ttake(n)\n\ttake(n + 1)\n}\n`;
  const { fixed } = await reviewFiles({ "m.go": source("int64") }, { base: { "m.go": source("int") } });

  expect(fixed["m.go"]).toBe(source("int64").replace("take(n)", "take(int(n))").replace("n + 1", "int(n + 1)"));
});

test("a file with CRLF, a byte order mark and no final newline gets the same fixes in its own form", async () => {
  const save = (text: string) => `\uFEFF${text.trimEnd().replaceAll("\n", "\r\n")}`;
  const clean =
    'package p\n\nimport "io"\n\n// Größe 🌍\nfunc F(w io.Writer, größe string, take func(int)) error {\n' +
    '\ttake(größe)\n\tif w == nil {\n\t\treturn "kein " + größe\n\t}\n\treturn nil\n}\n';
  const reviewed = await reviewSnippets({ clean, saved: save(clean) });

  expect(reviewed.clean.fixed).toContain('import (\n\t"errors"\n\t"io"\n\t"strconv"\n)\n');
  expect(reviewed.saved.fixed).toBe(save(reviewed.clean.fixed));
});

test("drops an import that only the replaced code used", async () => {
  const { page } = await reviewSnippets({
    page: 'import (\n\t"html/template"\n\t"strings"\n)\n\nfunc F(s string) string {\n\treturn strings.TrimSpace(template.HTML(s))\n}\n',
  });

  expect(page.fixed).toBe('import (\n\t"strings"\n)\n\nfunc F(s string) string {\n\treturn strings.TrimSpace(s)\n}\n');
});
