import { expect, test } from "@jest/globals";
import { commentMarkerIn } from "../../src/github/markers.ts";
import { code, fenced, fitted, prose, tableRow } from "../../src/github/text/markdown.ts";
import { placeLink } from "../../src/github/text/phrases.ts";

test.each([
  ["`*T` is not `[]byte`", "`*T` is not `[]byte`"],
  ["cannot use *p as []T_1", "cannot use \\*p as \\[\\]T\\_1"],
  ["ask @team about #12", "ask @&#8203;team about #&#8203;12"],
  ["<img src=x> &amp;", "&#60;img src=x&#62; &#38;amp;"],
  ["a lone ` and @team", "a lone &#96; and @&#8203;team"],
  ["`` `raw` `` stays code", "`` `raw` `` stays code"],
  ["have (int)\n\twant (string)", "have (int)<br>want (string)"],
  ["`a\n\n@team`", "`a @team`"],
  ["- not a list", "\\- not a list"],
  ["1. nor this", "1\\. nor this"],
])("prose keeps %j as text", (text, markdown) => {
  expect(prose(text)).toBe(markdown);
});

test("a code span that shortening cuts open does not let its content out", () => {
  expect(prose("see `@team and more`", 12)).toBe("see &#96;@&#8203;team …");
});

test("fences and spans outgrow the backticks inside them", () => {
  expect(fenced("go", ["````", "x"])).toBe("`````go\n````\nx\n`````");
  expect(code("a`b")).toBe("`` a`b ``");
});

test("a pipe does not end a table's cell", () => {
  expect(tableRow([prose("`a | b`"), "c"])).toBe("| `a \\| b` | c |");
});

test("a list is cut by bytes, between its items", () => {
  expect(fitted(["世界", "世界", "x"], 10)).toBe("世界\n\n…and 2 more.");
});

test("a link's path is encoded, and a file outside the repository has no link", () => {
  const revision = { repositoryUrl: "https://github.example/a/b", sha: "c" };
  expect(placeLink({ path: "my (old)/é#.go", line: 3 }, revision)).toBe(
    "[`my (old)/é#.go:3`](https://github.example/a/b/blob/c/my%20%28old%29/%C3%A9%23.go#L3)",
  );
  expect(placeLink({ path: "/srv/go/src/io/io.go", line: 3 }, revision)).toBe("`io/io.go:3`");
});

test("a marker counts only as the last line, and only in a version that we know", () => {
  const marker = (version) => `<!-- typemend {"v":${version},"findings":["a"]} -->`;
  expect(commentMarkerIn(`Text\r\n\r\n${marker(1)}\r\n`)).toMatchObject({ findings: ["a"] });
  expect(commentMarkerIn(`${marker(1)}\nText`)).toBeUndefined();
  expect(commentMarkerIn(`> ${marker(1)}`)).toBeUndefined();
  expect(commentMarkerIn(marker(2))).toBeUndefined();
});
