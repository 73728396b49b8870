import { structuredPatch } from "diff";
import type { Finding } from "../../../src/report/report.ts";
import { editsByPath, type Edit } from "../../../src/syntax/edits.ts";
import { SourceText } from "../../../src/syntax/source-text.ts";
import { firstEdits, withEdits } from "../../support/review.ts";
import type { Checkout } from "./checkout.ts";
import { fileAt } from "./history.ts";
import type { Entry } from "./ledger.ts";

/**
 * Reviews a state, applies the first fixes, and compares them with the author's. `details` tells each
 * difference, and `safeDiffs` shows each `safe` fix. Nothing for a state with no error.
 */
export async function replay(checkout: Checkout, { commit, putBack }: Entry) {
  checkout.setTo(commit, putBack);
  const { findings, problems, withheld } = await checkout.review();
  if (findings.length + problems.length === 0) return undefined;
  const edits = firstEdits(findings);
  const repaired = withEdits(edits, (name) => checkout.read(name));
  const compact = (line: string) => line.replace(/\s+/g, "");
  const authors = new Map(
    Object.keys(repaired).map((name) => [
      name,
      new Set((fileAt(checkout.clone, commit, name) ?? "").split("\n").map(compact)),
    ]),
  );
  const fixed = findings
    .filter(({ fixes }) => fixes.length > 0)
    .map((finding) => ({
      finding,
      others: linesWritten(finding.fixes[0].edits, edits, repaired).filter(
        ({ path, text }) => !authors.get(path)?.has(compact(text)),
      ),
    }));
  const differing = fixed.filter(({ others }) => others.length > 0);
  const details = [
    ...problems.map(({ path, message }) => `problem ${path}: ${message.split("\n", 3).join(" | ")}`),
    ...findings
      .filter(({ fixes }) => fixes.length === 0)
      .flatMap((finding) => [
        `no fix ${describe(finding)}`,
        ...withheld
          .filter(({ path, line }) => path === finding.path && line === finding.line)
          .map(({ title, reason }) => `    withheld (${title}): ${reason}`),
      ]),
    ...differing.flatMap(({ finding, others }) => [
      `differs (${finding.fixes[0].safety}: ${finding.fixes[0].title}) ${describe(finding)}`,
      ...others.map(({ path, line, text }) => `    ${path}:${line}: ${text.trim()}`),
    ]),
  ];

  const safe = fixed.filter(({ finding }) => finding.fixes[0].safety === "safe");
  const safeDiffs = safe.flatMap(({ finding, others }) => [
    `safe (${finding.fixes[0].title}; ${others.length === 0 ? "the author's" : "not the author's"}) ${describe(finding)}`,
    ...diffOf(finding.fixes[0].edits, checkout),
  ]);
  const doubts = fixed
    .filter(({ finding }) => finding.fixes[0].safety === "check")
    .map(({ finding: { fixes, path, line } }) => `check (${fixes[0].title}) ${path}:${line}: ${fixes[0].consequence}`);

  for (const [name, text] of Object.entries(repaired)) checkout.write(name, text);
  const isAllFixed = findings.length > 0 && fixed.length === findings.length && problems.length === 0;
  const green = isAllFixed && (await checkout.isSound());
  if (isAllFixed && !green) details.push("errors are left after the fixes");
  const safeOthers = differing.filter(({ finding }) => finding.fixes[0].safety === "safe").length;
  const score = { green, findings: findings.length, fixed: fixed.length, authors: fixed.length - differing.length };
  return { score: { ...score, safe: safe.length, safeOthers }, details: [...details, ...doubts], safeDiffs };
}

/** The lines that one fix removes and adds. */
function diffOf(edits: Edit[], checkout: Checkout): string[] {
  return Object.entries(withEdits(edits, (name) => checkout.read(name))).flatMap(([name, text]) =>
    structuredPatch("", "", checkout.read(name).toString(), text, "", "", { context: 0 }).hunks.flatMap(
      ({ oldStart, lines }) => [
        `  ${name}:${oldStart}`,
        ...lines.map((line) => `    ${line[0]} ${line.slice(1).trim()}`),
      ],
    ),
  );
}

function describe({ rule, path, line, message, explanation = "" }: Finding): string {
  return `${rule} ${path}:${line}: ${message}${/There is no fix.*/.exec(explanation)?.[0].replace(/^/, ". ") ?? ""}`;
}

/** The lines that hold a fix's text once all the first fixes are applied, since two fixes can share a line. */
function linesWritten(own: Edit[], all: Edit[], repaired: Record<string, string>) {
  return [...editsByPath(all)].flatMap(([path, ofFile]) => {
    const file = new SourceText(path, Buffer.from(repaired[path]));
    const lines = new Set<number>();
    let growth = 0;
    for (const edit of ofFile) {
      const [start, size] = [edit.start + growth, Buffer.byteLength(edit.text)];
      growth += size - (edit.end - edit.start);
      const removesLines = size === 0 && file.position(start).column === 1;
      if (removesLines || !own.some((mine) => JSON.stringify(mine) === JSON.stringify(edit))) continue;
      const first = file.position(start + Number(edit.text.startsWith("\n"))).line;
      for (let line = first; line <= file.position(start + Math.max(0, size - 1)).line; line++) lines.add(line);
    }
    return [...lines].map((line) => ({ path, line, text: file.line(line) }));
  });
}
