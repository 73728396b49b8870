// One pull request, one review: through real webhooks, git and Go.
import { expect, test } from "@jest/globals";
import { MAIN, PULL_REQUEST } from "../../demo/shop.ts";
import { GO_MOD } from "../../support/scratch.ts";
import { LOST_WRITE, mismatches, useWorld } from "./world.ts";

const world = useWorld();

test("one mistake of each kind gets three suggestions, and committing them turns the check green", async () => {
  const pull = await world.github
    .createRepository("acme/shop", MAIN, { isPrivate: true })
    .openPullRequest(PULL_REQUEST);
  const red = await pull.checked();
  expect(red).toMatchObject({ name: "typemend", conclusion: "failure", output: { title: "1 error and 2 warnings" } });
  expect(red.annotations.map(({ annotation_level }) => annotation_level)).toEqual(["failure", "warning", "warning"]);
  expect(red.output.summary).toContain(`/blob/${pull.head}/cart/validate.go#L14)`);
  expect(red.output.summary).toContain("`example.com/shop/checkout`: built with the fixes");
  expect(pull.reviews).toMatchObject([{ state: "COMMENTED", commit: pull.head }]);
  expect(pull.suggestions).toHaveLength(3);

  await pull.commitSuggestions();
  expect(await pull.checked()).toMatchObject({ conclusion: "success", annotations: [] });
  expect(pull.read("cart/cart.go")).toContain("item.Cents * int64(item.Quantity)");
  expect(pull.reviews).toHaveLength(1);
});

test("a change to no package's input is green and silent, and names the Go files that Go ignores", async () => {
  const pull = await world.repository().openPullRequest({ "README.md": "Hello\n", "testdata/bad.go": mismatches("A") });
  const { conclusion, output } = await pull.checked();
  expect(conclusion).toBe("success");
  expect(output.summary).toMatch(/Not checked\n\n- `testdata\/bad.go`/);
  expect(pull.reviews).toEqual([]);
});

test.each([
  ["is broken", "modul example.com/m\n", /unknown directive/],
  ["needs a newer Go", GO_MOD.replace("1.26", "1.99"), /1\.99/],
  ["requires what cannot be had", `${GO_MOD}\nrequire example.com/gone v1.0.0\n`, /example\.com\/gone/],
])("a go.mod that %s fails the check with the cause", async (_, goMod, cause) => {
  const pull = await world
    .repository()
    .openPullRequest({ "go.mod": goMod, "use.go": 'package m\n\nimport _ "example.com/gone"\n' });
  const { conclusion, output } = await pull.checked();
  expect([conclusion, output.title]).toEqual(["failure", "Could not analyse"]);
  expect(output.summary).toMatch(cause);
});

test("what the base already had goes in the summary only, though the base has since repaired it", async () => {
  const repository = world.repository({ "old.go": mismatches("Old") });
  const fork = repository.tip();
  repository.commit({ "old.go": null, "later.go": mismatches("Later") });
  const pull = await repository.openPullRequest({});
  await pull.moveTo(repository.git.commit(fork, { "new.go": mismatches("New") }));
  const { output, annotations } = await pull.checked();
  expect(pull.comments).toMatchObject([{ path: "new.go", line: 4 }]);
  expect(annotations).toMatchObject([{ path: "new.go" }]);
  expect(output.summary).toMatch(/Already in the base[^]*old\.go:4/);
});

test("a changed declaration that breaks untouched files gets one comment, with links to the uses", async () => {
  const use = (name) => `package m\n\nfunc ${name}(n int32) { Scale(n) }\n`;
  const scale = (type) => `package m\n\nfunc Scale(by ${type}) {}\n`;
  const repository = world.repository({ "scale.go": scale("int32"), "a.go": use("A"), "b.go": use("B") });
  const pull = await repository.openPullRequest({ "scale.go": scale("int64") });
  const { output, actions, annotations } = await pull.checked();
  expect(pull.comments).toMatchObject([{ path: "scale.go", line: 3, side: "RIGHT" }]);
  expect(pull.comments[0].body).toMatch(
    /2 uses in 2 files[^]*```diff[^]*Scale\(int64\(n\)\)[^]*a\.go#L3\)[^]*b\.go#L3\)[^]*by int32[^]*by int64/,
  );
  expect(actions).toEqual([]);
  expect(annotations.map(({ path }) => path)).toEqual(["a.go", "b.go"]);
  expect(output.summary).toMatch(/`typemend review --fix`[^]*\+func A\(n int32\) \{ Scale\(int64\(n\)\) \}/);
});

test("a deleted file gets the comment on the line that it took away", async () => {
  const pull = await world
    .repository({ "use.go": "package m\n\nvar n = Zero()\n" })
    .openPullRequest({ "zero.go": null });
  await pull.checked();
  expect(pull.comments).toMatchObject([
    { path: "zero.go", line: 3, side: "LEFT", body: expect.stringContaining("use.go#L3)") },
  ]);
});

test("a change in go.mod that breaks untouched code gets the comment on its line", async () => {
  const loop = "package m\n\nfunc Thrice() {\n\tfor range 3 {\n\t}\n}\n";
  const pull = await world
    .repository({ "loop.go": loop })
    .openPullRequest({ "go.mod": GO_MOD.replace("1.26", "1.21") });
  await pull.checked();
  expect(pull.comments).toMatchObject([{ path: "go.mod", line: 3, body: expect.stringContaining("loop.go#L4)") }]);
});

test("settings come from the default branch as people save them, and a mistake in them is named", async () => {
  const settings = Buffer.from("\ufeffFailOn: Warning\r\nmaxComment: 1\r\nignore: legacy.go\r\n", "utf16le");
  const pull = await world.repository({ ".github/typemend.yaml": settings }).openPullRequest({
    ".github/typemend.yml": "rules: { receiver: off }\n",
    "counter.go": LOST_WRITE,
    "legacy.go": LOST_WRITE.replaceAll("Counter", "Legacy"),
  });
  const { conclusion, output } = await pull.checked();
  expect(conclusion).toBe("failure");
  expect(output.summary).toMatch(/Mistakes in the settings[^]*maxComment\b.*maxComments/);
  expect(pull.comments).toMatchObject([{ path: "counter.go" }]);
});

test("an ignore comment silences a warning, and a generated file gets no suggestion", async () => {
  const pull = await world.repository().openPullRequest({
    "counter.go": LOST_WRITE.replace("= count", "= count //typemend:ignore receiver it is a test double"),
    "gen.go": `// Code generated by a tool. DO NOT EDIT.\n\n${mismatches("A")}`,
  });
  expect(await pull.checked()).toMatchObject({ conclusion: "failure", annotations: [{ path: "gen.go" }] });
  expect(pull.suggestions).toEqual([]);
});

test("suggestions commit cleanly on a fork, whatever the files are called and hold", async () => {
  const padding = Array.from({ length: 12 }, (_, index) => `\nconst Padding${index} = ${index}\n`).join("");
  const hostile = '// ``` @team <b> <!-- typemend {"v":1,"findings":[]} -->';
  const files = {
    "my größe (1).go": mismatches("Spaces"),
    "crlf.go": `\ufeff${mismatches("Windows").replaceAll("\n", "\r\n")}`,
    "unended.go": "package m\n\nfunc Unended(n int32) int64 { return n }",
    "quoted.go": mismatches("Quoted").replace("return n", `return n ${hostile}`),
    "renamed.go": mismatches("Renamed") + padding,
  };
  const repository = world.repository({ "former.go": files["renamed.go"].replace("int32", "int64") });
  const pull = await repository.openPullRequest({ ...files, "former.go": null }, { fork: true });
  await pull.checked();
  expect(pull.files).toContainEqual(expect.objectContaining({ status: "renamed" }));

  await pull.commitSuggestions();
  for (const [path, text] of Object.entries(files))
    expect(pull.read(path)).toBe(text.replace("return n", "return int64(n)"));
  expect(await pull.checked()).toMatchObject({ conclusion: "success" });
});
