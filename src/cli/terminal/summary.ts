import type { Finding, PackageResult, Report } from "../../report/report.ts";
import { counted } from "../../counted.ts";
import { PACKAGE_STATES, tally } from "../../report/wording.ts";
import type { Outcome } from "../outcome.ts";
import { type Look, paragraph } from "./look.ts";

const MOST_LISTED = 10;

/** What follows the findings: the remarks, then the verdict. `canFix` is whether `--fix` could reach the files. */
export function summaryLines(outcome: Outcome, look: Look, canFix: boolean): string[] {
  const remarks = remarkLines(outcome, look);
  return [
    ...remarks,
    ...(remarks.length > 0 ? [""] : []),
    ...[verdict(outcome), packageStates(outcome.report.packages), ...advice(outcome, canFix)]
      .filter((sentence) => sentence !== "")
      .flatMap((sentence) => paragraph("", sentence, look)),
  ];
}

function remarkLines({ report, settingsMistakes, fixed = [] }: Outcome, look: Look): string[] {
  const place = ({ path, line }: Finding): string => `${look.path(path)}:${line}`;
  const labelled = (label: string, texts: string[]): string[] =>
    texts.flatMap((text) => paragraph(`${label}: `, text, look));
  return [
    ...labelled(
      "fixed",
      fixed.map((finding) => `${place(finding)}: ${finding.fixes[0]?.title ?? finding.message}`),
    ),
    ...labelled("settings", settingsMistakes),
    ...labelled(
      "in the base too",
      firstOf(report.preexisting.map((finding) => `${place(finding)}: ${finding.message}`)),
    ),
    ...labelled("not checked", firstOf(report.notChecked.map(({ path, reason }) => `${look.path(path)}: ${reason}`))),
    ...labelled("note", firstOf(packageNotes(report.packages))),
    ...labelled(
      "not analysed",
      report.problems.map(({ path, message }) => `${look.path(path)}: ${message}`),
    ),
  ];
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
  const repaired = fixed ? `Applied ${counted(fixed.length, "fix", "fixes")}. ` : "";
  if (report.problems.length > 0) {
    return `${repaired}Could not analyse all of ${scope}.${found && ` Found ${found} in the rest.`}`;
  }
  if (fixed?.length) return `${repaired}${found ? `Left: ${found}.` : "Nothing is left."}`;
  if (found) return `${repaired}Found ${found} in ${scope}.`;
  return report.packages.length > 0 ? `No findings in ${scope}.` : `No Go package to review in ${scope}.`;
}

function whatWasFound({ findings, silencedErrors }: Report): string {
  const hidden = silencedErrors > 0 && `${counted(silencedErrors, "compile error")} that the settings hide`;
  return [tally(findings), hidden].filter(Boolean).join(" and ");
}

function packageStates(packages: PackageResult[]): string {
  const states = Object.entries(PACKAGE_STATES).flatMap(([status, words]) => {
    const count = packages.filter((result) => result.status === status).length;
    return count > 0 ? [`${count} ${words}`] : [];
  });
  return states.length > 0 ? `Packages: ${states.join(", ")}.` : "";
}

function advice({ report: { findings, packages, problems }, fixed, isPartial }: Outcome, canFix: boolean): string[] {
  const [first] = findings;
  if (isPartial && packages.length === 0 && problems.length === 0 && !first)
    return ["To review everything, add `--all`."];
  if (!first) return [];
  const safe = findings.filter(({ fixes }) => fixes[0]?.safety === "safe").length;
  const toCheck = findings.filter(({ fixes }) => fixes[0]?.safety === "check").length;
  return [
    canFix && safe > 0 && !fixed ? `Add \`--fix\` to apply ${counted(safe, "safe fix", "safe fixes")}.` : "",
    canFix && toCheck > 0
      ? `With \`--fix --unsafe\`, ${counted(toCheck, "fix", "fixes")} marked "check" would be applied too.`
      : "",
    `To learn about a rule, run \`typemend explain ${first.rule}\`.`,
  ];
}
