// What a reader sees on a pull request before unfolding anything.
import { expect, test } from "@jest/globals";
import { annotationsOf } from "../../src/github/text/annotations.ts";
import { renderTopic } from "../../src/github/text/comment.ts";
import { renderReviewBody } from "../../src/github/text/review-body.ts";
import { renderSummary } from "../../src/github/text/summary.ts";
import { findingAt, fixOf, numberedLines, rangeAt, reviewOf, TEXT_CONTEXT } from "./support/reports.ts";

const TEXT = numberedLines(40);
const FILES = Object.fromEntries([..."abcdefg"].map((name) => [`${name}.go`, TEXT]));
const USES = Array.from({ length: 30 }, (_, n) => rangeAt(`${"abcdefg"[n % 7]}.go`, n + 1));
const CAUSE = { path: "stock.go", line: 3, side: "head", message: "`Count` became `OnHand` here" };
const ANCHOR = { path: "stock.go", side: "RIGHT", startLine: 3, line: 3 };
const RENAME = findingAt("a.go", 1, {
  message: "`Count` was renamed to `OnHand`",
  alsoAt: USES.slice(1),
  cause: CAUSE,
  change: { name: "Count", was: "func Count() int", now: "func OnHand() int" },
  fixes: [
    {
      title: "Use `OnHand`",
      safety: "safe",
      edits: USES.flatMap(({ path, line }) => fixOf(path, TEXT, { [`w${line};`]: "OnHand()" }).edits),
    },
  ],
});
const HEADLINE = "`Count` was renamed to `OnHand`, but 30 uses in 7 files were not updated";
const SAFE = findingAt("a.go", 35, { fixes: [fixOf("a.go", TEXT, { "w35;": "x" })] });
const RISKY = findingAt("b.go", 35, {
  fixes: [{ ...fixOf("b.go", TEXT, { "w35;": "y" }), safety: "check", consequence: "It can lose bits." }],
});

const { source } = reviewOf(FILES, []);
const context = (oneClick?) => ({ ...TEXT_CONTEXT, source, oneClick });
const commentOn = (finding, oneClick?) => renderTopic({ findings: [finding], anchor: ANCHOR }, context(oneClick));
const summaryOf = (findings, rest = {}, oneClick?) =>
  renderSummary({ ...context(oneClick), ...reviewOf(FILES, findings, rest), settingsMistakes: [], remarks: [] });
const inSight = (markdown) =>
  markdown.replace(/<details><summary>(.*)<\/summary>[^]*?<\/details>/g, "▸ $1").split("\n\n");

test("a rename says what is wrong, how much and what to press, and folds the rest", () => {
  const comment = commentOn(RENAME, "button");
  expect(inSight(comment)).toEqual([
    `**${HEADLINE}**`,
    "**Fix:** Use `OnHand`.",
    "To apply it, press **Apply fixes** on the check run.",
    "▸ The diff (7 files)",
    "▸ The 30 uses",
    "▸ The declaration, before and now",
    expect.stringContaining("sample"),
  ]);
  expect(comment.match(/#L\d+\)/g)).toHaveLength(30);
  expect(comment.match(/^\+OnHand/gm)).toHaveLength(30);
});

test("its check says the same, and the action comes before the table", () => {
  const { title, summary } = summaryOf([RENAME], {}, "button");
  expect(title).toBe(HEADLINE.replaceAll("`", ""));
  expect(inSight(summary)).toEqual([
    `❌ **${HEADLINE}.**`,
    "To fix them all, press **Apply fixes** above.",
    expect.stringContaining("a.go#L1) and 29 more |"),
    "▸ Other ways to apply the fixes",
  ]);
});

test("findings with different causes are counted with their places, and so is what has no fix", () => {
  const { title, summary } = summaryOf([RENAME, findingAt("a.go", 40)]);
  expect(title).toBe("2 errors (31 places)");
  expect(summary).toContain("To fix 30 of the 31 places, run");
});

test("a message with clauses of its own is followed by a sentence on the uses", () => {
  expect(commentOn({ ...RENAME, message: "`T` no longer implements `I`: it lacks `M`" })).toContain(
    "it lacks `M`. 30 uses in 7 files no longer compile**",
  );
});

test("each use is an annotation, and no finding loses its own to another's uses", () => {
  const annotations = annotationsOf([RENAME]);
  expect(annotations.map(({ path, start_line }) => rangeAt(path, start_line))).toEqual(USES);
  expect(annotations[29].message).toMatch(/^`Count` was renamed[^]*Fix: Use `OnHand`/);

  const vast = { ...RENAME, alsoAt: Array.from({ length: 2000 }, (_, n) => rangeAt("c.go", n + 1)) };
  expect(annotationsOf([vast, RISKY])).toHaveLength(1000);
  expect(annotationsOf([vast, RISKY])).toContainEqual(expect.objectContaining({ path: "b.go" }));
  expect(summaryOf([vast]).summary).toContain("Only 1000 of the places have annotations");
});

test("`--unsafe` is advised only for a fix that needs it", () => {
  const lesser = { offers: [{ finding: { ...SAFE, fixes: [...SAFE.fixes, ...RISKY.fixes] }, fix: RISKY.fixes[0] }] };
  const suggestion = { ...lesser, block: { anchor: ANCHOR, lines: ["y"] } };
  const withLesserFix = renderTopic({ findings: [SAFE], anchor: ANCHOR, suggestion }, context());
  for (const text of [commentOn(SAFE), summaryOf([SAFE]).summary, withLesserFix]) {
    expect(text).toContain("`typemend review --fix`");
    expect(text).not.toContain("--unsafe");
  }
  expect(commentOn(RISKY)).toContain("`typemend review --fix --unsafe`");
  expect(summaryOf([SAFE, RISKY]).summary).toMatch(/--fix --unsafe`.*what to check in 1 fix[^]*It can lose bits/);
});

test("a review says once that its fixes are type-checked", () => {
  const suggestion = { offers: [{ finding: SAFE, fix: SAFE.fixes[0] }], block: { anchor: ANCHOR, lines: ["x"] } };
  const topics = [
    { findings: [SAFE], anchor: ANCHOR, suggestion },
    { findings: [RENAME], anchor: ANCHOR },
    { findings: [RISKY] },
  ];
  const { body } = renderReviewBody({ topics, refused: [], leftOut: 0 }, context());
  const comments = topics.map((topic) => renderTopic(topic, context()));
  expect([body, ...comments].join("\n").match(/type-checked/gi)).toHaveLength(1);
});

test("an upgrade is named with both versions", () => {
  const upgrade = { module: "example.com/rates", from: "v0.4.0", to: "v0.5.0" };
  const [renamed, other] = [RENAME, SAFE].map((finding) => ({ ...finding, cause: CAUSE, upgrade }));
  for (const text of [commentOn(renamed), commentOn(other), annotationsOf([other])[0].message]) {
    expect(text).toContain("`example.com/rates` goes from v0.4.0 to v0.5.0 here");
  }
  expect(summaryOf([renamed, other]).title).toBe(
    "Updating example.com/rates from v0.4.0 to v0.5.0 breaks 31 places in 7 files",
  );
  expect(summaryOf([renamed, RISKY]).title).toBe("2 errors (31 places)");
});

test("a green check counts its packages, and names only one that has a note", () => {
  const packages = ["a", "b"].map((dir) => ({ importPath: `m/${dir}`, dir, status: "built" }));
  expect(summaryOf([], { packages }).summary).toBe(
    "✅ **This change adds no error or warning.**\n\nPackages: 2 built.",
  );
  const noted = { importPath: "m/c", dir: "c", status: "checked", note: "it needs cgo" };
  expect(summaryOf([], { packages: [...packages, noted] }).summary.match(/^- .*/gm)).toEqual([
    "- `m/c`: type-checked; it needs cgo",
  ]);
});
