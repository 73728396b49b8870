import { diffLines, structuredPatch } from "diff";
import type { Attempt, Outcome } from "./score.ts";

/** How many lines around a difference are shown, to judge it by. */
const CONTEXT = 14;

export function table(rows: [name: string, outcomes: Outcome[]][]): string {
  const heads = ["Undone", "Mutants", "Restored", "Other fix", "No fix", "Of all", "Of those with a fix", "`safe`"];
  const lines = rows.map(([name, outcomes]) => {
    const [restored, other, none] = ["restored", "other fix", "no fix"].map(
      (wanted) => outcomes.filter(({ verdict }) => verdict === wanted).length,
    );
    const share = (whole: number) => (whole === 0 ? "-" : `${((100 * restored) / whole).toFixed(1)}%`);
    const safe = outcomes.filter(({ attempts }) => attempts[0]?.fixes.every(({ safety }) => safety === "safe"));
    return [name, outcomes.length, restored, other, none, share(outcomes.length), share(restored + other), safe.length];
  });
  return [heads, heads.map(() => "---"), ...lines].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

export function describeMiss({ mutant, findings, verdict, original, mutated, attempts }: Outcome): string {
  return [
    `${verdict}, ${mutant.kind}: ${mutant.path}:${mutant.line}`,
    ...changedLines(mutated, original, "was"),
    ...changedLines(mutated, attempts[0]?.repaired ?? mutated, "got"),
    ...findings.slice(0, 2).map(({ rule, message }) => `  ${rule}: ${message}`),
  ].join("\n");
}

/** The attempts with a `safe` fix that do not give the original. */
export function safeDepartures({ attempts }: Outcome): Attempt[] {
  return attempts.filter(({ fixes, isOriginal }) => !isOriginal && fixes.some(({ safety }) => safety === "safe"));
}

/** The mutant, its findings, and the repaired function as a diff against the original. */
export function describeDeparture({ mutant, findings, original, mutated }: Outcome, attempt: Attempt): string {
  const { hunks } = structuredPatch("", "", `${original}\n`, `${attempt.repaired}\n`, "", "", { context: CONTEXT });
  return [
    `safe, and not the original, ${mutant.kind}: ${mutant.path}:${mutant.line}`,
    ...changedLines(original, mutated, "mutant"),
    ...findings.map(({ rule, message }) => `  ${rule}: ${message}`),
    ...attempt.fixes.map(({ safety, title }) => `  ${safety}: ${title}`),
    ...attempt.elsewhere.map(({ path, start, end, text }) => `  also ${path}#${start}-${end}: ${JSON.stringify(text)}`),
    ...(hunks[0]?.oldStart > 1 ? [` ${original.split("\n")[0]}`] : []),
    ...hunks.flatMap(({ oldStart, lines }) => (oldStart > 1 ? [" ...", ...lines] : lines)),
    "",
  ].join("\n");
}

function changedLines(before: string, after: string, mark: string): string[] {
  return diffLines(before, after, { ignoreWhitespace: true })
    .filter(({ added }) => added)
    .flatMap(({ value }) => value.trimEnd().split("\n"))
    .map((line) => `  ${mark} ${line.trim()}`);
}
