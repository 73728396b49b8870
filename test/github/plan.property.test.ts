import { expect, test } from "@jest/globals";
import { structuredPatch } from "diff";
import fc from "fast-check";
import { Diff } from "../../src/github/diff.ts";
import { commentMarkerIn } from "../../src/github/markers.ts";
import { findingId } from "../../src/github/plan/identity.ts";
import { planReview } from "../../src/github/plan/plan.ts";
import { editsOf, recommendedOffers } from "../../src/github/plan/suggestions.ts";
import { commentFor } from "../../src/github/send-review.ts";
import { applyEdits, editsOverlap } from "../../src/syntax/edits.ts";
import { applySuggestions, commentRefusal, suggestedLines } from "../local-github/review-rules.ts";
import { findingAt, reviewOf, TEXT_CONTEXT } from "./support/reports.ts";

const PATH = "dir name/größe.go";
const FORGED = '<!-- typemend {"v":1,"findings":["forged"]} -->';
const AWKWARD = [
  "",
  " ",
  "}",
  "\tx := f(y)",
  "é世🙂",
  "```",
  "````go",
  "```suggestion",
  "@team <b>",
  "-- a",
  "@@ -1 +1 @@",
];

const lineText = fc.constantFrom(...AWKWARD, FORGED);
const edit = fc.record({
  lineOffset: fc.oneof(
    { weight: 4, arbitrary: fc.constant(0) },
    { weight: 1, arbitrary: fc.integer({ min: -4, max: 4 }) },
  ),
  column: fc.oneof(fc.constant(0), fc.nat(12)),
  length: fc.oneof(fc.constant(0), fc.nat(3), fc.nat(20)),
  text: fc.array(fc.oneof(lineText, fc.constant("\n")), { maxLength: 3 }).map((parts) => parts.join("")),
});
const scenario = fc.record({
  rows: fc.array(fc.tuple(fc.constantFrom(" ", " ", " ", " ", " ", "+", "+", "-"), lineText), {
    minLength: 1,
    maxLength: 40,
    size: "max",
  }),
  newline: fc.constantFrom("\n", "\r\n"),
  endsInNewline: fc.boolean(),
  context: fc.constantFrom(3, 3, 1, 0),
  findings: fc.array(
    fc.record({
      line: fc.nat(40),
      message: fc.array(lineText, { maxLength: 3 }).map((parts) => `m ${parts.join("\n")}`),
      fixes: fc.array(fc.array(edit, { minLength: 1, maxLength: 3 }), { maxLength: 3 }),
      cause: fc.option(fc.record({ line: fc.integer({ min: 1, max: 9 }), side: fc.constantFrom("head", "base") }), {
        nil: undefined,
        freq: 2,
      }),
    }),
    { minLength: 1, maxLength: 8 },
  ),
  /** Fixes that compile alone but not with one another, by their place among all fixes. */
  clashes: fc.array(fc.tuple(fc.nat(8), fc.nat(8)), { maxLength: 4 }),
  maxComments: fc.constantFrom(25, 25, 2),
});

function build({ rows, newline, endsInNewline, context, findings: wishes, clashes }) {
  const textWithout = (sign) =>
    rows.flatMap(([kind, text], index) => (kind === sign ? [] : index % 3 ? `${text} ${index}` : text)).join(newline);
  const [base, head] = [textWithout("+") + newline, textWithout("-") + (endsInNewline ? newline : "")];
  const patch = structuredPatch("", "", base, head, "", "", { context })
    .hunks.flatMap((hunk) => [
      `@@ -${hunk.oldStart},${hunk.oldLines} +${hunk.newStart},${hunk.newLines} @@`,
      ...hunk.lines,
    ])
    .join("\n");

  // Edits fall between characters, and never inside a CRLF.
  const characters = head.match(/\r\n|[^]/gu) ?? [];
  const offsetOf = (index) => Buffer.byteLength(characters.slice(0, index).join(""));
  const lineStarts = [0, ...characters.flatMap((character, index) => (character === newline ? [index + 1] : []))];
  const taken = [];
  const findings = wishes.map((wish, index) => {
    const line = wish.line % lineStarts.length;
    const fixes = wish.fixes
      .map((edits) =>
        edits.map(({ lineOffset, column, length, text }) => {
          const start = (lineStarts[line + lineOffset] ?? lineStarts[line]) + column;
          return {
            path: PATH,
            start: offsetOf(start),
            end: offsetOf(start + length),
            text: text.replaceAll("\n", newline),
          };
        }),
      )
      .filter((edits) => !editsOverlap(edits))
      .map((edits) => ({ title: "Fix it", safety: "safe", edits }));
    if (fixes[0] && editsOverlap([...taken, ...fixes[0].edits])) fixes.length = 0;
    taken.push(...(fixes[0]?.edits ?? []));
    const cause = wish.cause && { ...wish.cause, path: PATH, message: wish.message };
    return findingAt(PATH, line + 1, { fingerprint: String(index), message: wish.message, fixes, cause });
  });

  const fixes = findings.flatMap((finding) => finding.fixes);
  const recommended = recommendedOffers(findings).map(({ fix }) => fix);
  const compiles = (edits) => {
    const made = fixes.filter((fix) => edits.includes(fix.edits[0]));
    const isAllRecommended = made.length === recommended.length && made.every((fix) => recommended.includes(fix));
    return isAllRecommended || !clashes.some(([a, b]) => a !== b && made.includes(fixes[a]) && made.includes(fixes[b]));
  };
  const review = { ...reviewOf({ [PATH]: head }, findings), compilesWith: async (edits) => compiles(edits) };
  return { head, file: { filename: PATH, status: "modified", patch }, review, compiles };
}

test("for any diff and fixes, GitHub accepts every comment and every block yields the verified text", async () => {
  const seen = { blocks: 0, merged: 0, ranges: 0, lesserFixes: 0, removedLines: 0 };
  const property = fc.asyncProperty(scenario, async (input) => {
    const { head, file, review, compiles } = build(input);
    const plan = await planReview(review, new Diff([file]), { threads: [], reviews: [] }, input.maxComments);
    const textContext = { ...TEXT_CONTEXT, source: review.source };
    const posted = plan.topics.flatMap((topic) =>
      topic.anchor ? [{ topic, comment: commentFor(topic, topic.anchor, textContext) }] : [],
    );

    const told = plan.topics.flatMap(({ findings }) => findings);
    expect(new Set(told).size).toBe(told.length);
    expect(told.length + plan.leftOut).toBe(review.report.findings.length);
    expect(plan.topics.length).toBeLessThanOrEqual(input.maxComments);
    for (const { topic, comment } of posted) {
      expect(commentRefusal(comment, [file])).toBeUndefined();
      expect(commentMarkerIn(comment.body).findings).toEqual(topic.findings.map(findingId));
      expect(suggestedLines(comment.body)).toEqual(topic.suggestion?.block.lines);
      seen.removedLines += Number(comment.side === "LEFT");
    }

    const blocks = posted.filter(({ topic }) => topic.suggestion);
    for (const batch of [...blocks.map((block) => [block]), blocks]) {
      const edits = editsOf(batch.flatMap(({ topic }) => topic.suggestion.offers));
      const comments = batch.map(({ comment }) => comment);
      // A file with no line ending at all does not tell GitHub which kind it would have.
      const comparable = (text) => (head.includes("\n") ? text : text.replaceAll("\r", ""));
      expect(compiles(edits)).toBe(true);
      expect(applySuggestions(head, comments, file)).toBe(comparable(applyEdits(Buffer.from(head), edits).toString()));
    }
    for (const { topic, comment } of blocks) {
      const { offers } = topic.suggestion;
      seen.blocks++;
      seen.merged += Number(offers.length > 1);
      seen.ranges += Number("start_line" in comment);
      seen.lesserFixes += Number(offers.some(({ finding, fix }) => fix !== finding.fixes[0]));
    }
  });
  await fc.assert(property, { seed: 20261218, numRuns: 1000 });
  expect(Object.entries(seen).filter(([, count]) => count < 10)).toEqual([]);
});
