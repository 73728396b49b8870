import type { Finding, PackageResult, Problem, Report } from "../../report/report.ts";
import type { Fix } from "../../fix/diagnosis.ts";
import { counted } from "../../counted.ts";
import { PACKAGE_STATES, packageTally, tally } from "../../report/wording.ts";
import type { Outcome } from "../outcome.ts";
import { type Look, lookOf, paragraph } from "./look.ts";

const MOST_LISTED = 10;

/** How much is said. */
export interface Detail {
  /** Only the findings, and what could not be analysed or fixed. */
  quiet?: boolean;
  /** No list is cut short, and each package is named. */
  verbose?: boolean;
  explainWithheld?: boolean;
}

/** What follows the findings: the remarks, then the verdict. `canFix` is whether `--fix` could reach the files. */
export function summaryLines(outcome: Outcome, look: Look, detail: Detail & { canFix: boolean }): string[] {
  const remarks = remarkLines(outcome, look, detail);
  const sentences = detail.quiet
    ? [outcome.report.silencedErrors > 0 ? verdict(outcome) : ""]
    : [
        outcome.scopeNote ?? "",
        verdict(outcome),
        packageStates(outcome.report.packages),
        ...advice(outcome, detail.canFix),
      ];
  const closing = sentences.filter((sentence) => sentence !== "").flatMap((sentence) => paragraph("", sentence, look));
  return [...remarks, ...(remarks.length > 0 && closing.length > 0 ? [""] : []), ...closing];
}

/** What `--diff` says on standard error, beside its patch. */
export function diffSummary(outcome: Outcome, root: string, detail: Detail): string {
  const { report, scope, scopeNote = "", fixed = [] } = outcome;
  const look = lookOf(process.stderr, root);
  const left = whatWasFound(report) || "nothing";
  const result = `\`--fix\` would apply ${fixesApplied(fixed)} in ${scope}, and leave ${left}.`;
  const toCheck = countFixes(report.findings, "check");
  const more = toCheck > 0 ? `Add \`--unsafe\` to see ${counted(toCheck, "fix", "fixes")} marked "check" too.` : "";
  const sentences = detail.quiet ? [] : [scopeNote, result, more].filter(Boolean);
  const remarks = remarkLines({ ...outcome, fixed: [] }, look, detail);
  return [...remarks, ...sentences.flatMap((text) => paragraph("", text, look))].map((line) => `${line}\n`).join("");
}

function remarkLines({ report, settingsMistakes, fixed }: Outcome, look: Look, detail: Detail): string[] {
  const place = ({ path, line }: Pick<Finding, "path" | "line">): string => `${look.path(path)}:${line}`;
  const problem = ({ path, message }: Problem): string => `${look.path(path)}: ${message}`;
  const labelled = (label: string, texts: string[], inFull = detail.verbose): string[] =>
    (inFull ? texts : firstOf(texts)).flatMap((text) => paragraph(`${label}: `, text, look));
  const asides = [
    ...labelled(
      "fixed",
      (fixed ?? []).map((finding) => `${place(finding)}: ${finding.fixes[0]?.title ?? finding.message}`),
    ),
    ...labelled(
      "rewrote",
      filesToName(fixed ?? []).map((path) => look.path(path)),
      true,
    ),
    ...labelled(
      "in the base too",
      report.preexisting.map((finding) => `${place(finding)}: ${finding.message}`),
    ),
    ...labelled(
      "not checked",
      report.notChecked.map(({ path, reason }) => problem({ path, message: reason })),
    ),
    ...labelled("note", [...packageNotes(report.packages), ...exhaustionNote(report)]),
    ...labelled(
      "package",
      detail.verbose ? report.packages.map(({ importPath, status }) => `${importPath}: ${PACKAGE_STATES[status]}`) : [],
    ),
  ];
  return [
    ...labelled("settings", settingsMistakes, true),
    ...(detail.quiet ? [] : asides),
    ...labelled(
      fixed ? "not fixed" : "withheld",
      report.withheld.map((fix) => `${place(fix)}: ${[fix.title, fix.reason].filter(Boolean).join(": ")}`),
      !fixed || detail.verbose || detail.explainWithheld,
    ),
    ...labelled("not checked", report.unanalysed.map(problem), true),
    ...labelled("not analysed", report.problems.map(problem), true),
  ];
}

/** What is said when a command that has already written fixes ends early. */
export function interruptionSummary(fixed: Finding[], root: string): string {
  const look = lookOf(process.stderr, root);
  const lines = [
    ...paragraph(
      "typemend: ",
      `Stopped after it had applied ${fixesApplied(fixed)}. Run it again to see what is left.`,
      look,
    ),
    ...rewrittenFiles(fixed).flatMap((path) => paragraph("rewrote: ", look.path(path), look)),
  ];
  return lines.map((line) => `${line}\n`).join("");
}

function rewrittenFiles(fixed: Finding[]): string[] {
  return [...new Set(fixed.flatMap(({ fixes }) => fixes[0]?.edits.map(({ path }) => path) ?? []))].sort();
}

/** Every rewritten file, unless the lines that say what was fixed name them all. */
function filesToName(fixed: Finding[]): string[] {
  const named = new Set(fixed.slice(0, MOST_LISTED).map(({ path }) => path));
  const files = rewrittenFiles(fixed);
  return files.every((path) => named.has(path)) ? [] : files;
}

/** "1 fix", or "1 fix to 42 files" */
function fixesApplied(fixed: Finding[]): string {
  const files = rewrittenFiles(fixed).length;
  return `${counted(fixed.length, "fix", "fixes")}${files > 1 ? ` to ${files} files` : ""}`;
}

export function exhaustionNote({ exhaustedSearches: count }: Report): string[] {
  if (count === 0) return [];
  return [`${counted(count, "search", "searches")} for a warning ran out of steps, so a warning may be missing`];
}

function packageNotes(packages: PackageResult[]): string[] {
  const notes = new Set(packages.flatMap(({ note }) => note ?? []));
  return [...notes].map((note) => {
    const noted = packages.filter((result) => result.note === note).map(({ importPath }) => importPath);
    return `${noted.length > 2 ? counted(noted.length, "package") : noted.join(", ")}: ${note}`;
  });
}

function firstOf(texts: string[]): string[] {
  const leftOut = texts.length - MOST_LISTED;
  return leftOut > 1 ? [...texts.slice(0, MOST_LISTED), `${leftOut} more, which \`--format json\` lists`] : texts;
}

function verdict({ report, scope, fixed }: Outcome): string {
  const found = whatWasFound(report);
  const repaired = fixed ? `Applied ${fixesApplied(fixed)}. ` : "";
  if (report.problems.length > 0) {
    return `${repaired}Could not analyse all of ${scope}.${found && ` Found ${found} in the rest.`}`;
  }
  if (fixed?.length) return `${repaired}${found ? `Left: ${found}.` : "Nothing is left."}`;
  if (found) return `${repaired}Found ${found} in ${scope}.`;
  if (report.unanalysed.length > 0) return `No findings in the part of ${scope} that could be checked.`;
  return report.packages.length > 0 ? `No findings in ${scope}.` : `No Go package to review in ${scope}.`;
}

function whatWasFound({ findings, silencedErrors }: Report): string {
  const hidden = silencedErrors > 0 && `${counted(silencedErrors, "compile error")} that the settings hide`;
  return [tally(findings), hidden].filter(Boolean).join(" and ");
}

function packageStates(packages: PackageResult[]): string {
  return packages.length > 0 ? `Packages: ${packageTally(packages)}.` : "";
}

function advice({ report: { findings, packages, problems }, fixed, isPartial }: Outcome, canFix: boolean): string[] {
  const [first] = findings;
  if (isPartial && packages.length === 0 && problems.length === 0 && !first)
    return ["To review everything, add `--all`."];
  if (!first) return [];
  const safe = countFixes(findings, "safe");
  const toCheck = countFixes(findings, "check");
  return [
    canFix && safe > 0 && !fixed ? `Add \`--fix\` to apply ${counted(safe, "safe fix", "safe fixes")}.` : "",
    canFix && toCheck > 0
      ? `With \`--fix --unsafe\`, ${counted(toCheck, "fix", "fixes")} marked "check" would be applied too.`
      : "",
    `To learn about a rule, run \`typemend explain ${first.rule}\`.`,
  ];
}

function countFixes(findings: Finding[], safety: Fix["safety"]): number {
  return findings.filter(({ fixes }) => fixes[0]?.safety === safety).length;
}
