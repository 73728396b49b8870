import type { Finding, PackageResult, Problem, Report } from "../../report/report.ts";
import { counted } from "../../counted.ts";
import { PACKAGE_STATES, tally } from "../../report/wording.ts";
import { MAX_FINDINGS } from "../plan/plan.ts";
import { editsOf, recommendedOffers } from "../plan/suggestions.ts";
import type { TextContext } from "./comment.ts";
import { code, fenced, fitted, folded, paragraphs, prose, shorten, tableRow } from "./markdown.ts";
import { diffBlock } from "./patch.ts";
import { APPLY_LABEL, BUTTON_NAME, FIX_COMMAND, placeLink, type Revision, ruleLink } from "./phrases.ts";

export interface Summary {
  title: string;
  /** Markdown. */
  summary: string;
}

export interface SummaryContent extends TextContext {
  report: Report;
  settingsMistakes: string[];
  /** Sentences of Markdown on how the posting went. */
  remarks: string[];
}

/** GitHub takes 65,535 bytes. The rest is room for a notice from the button. */
const MAX_SUMMARY_BYTES = 63_000;
const BUDGET = { problems: 12_000, unanalysed: 6000, patch: 16_000, list: 4000 };
const MAX_CELL = 300;
const MAX_OUTPUT = 2500;
const ICONS = { error: "❌", warning: "⚠️" };

export function renderSummary(content: SummaryContent): Summary {
  const { report, revision, settingsMistakes, remarks } = content;
  const head = paragraphs(verdict(report), fitted(report.problems.map(problemNote), BUDGET.problems, "\n\n"));
  const tail = paragraphs(
    ...remarks,
    report.findings.length > MAX_FINDINGS && `The first ${MAX_FINDINGS} findings have annotations.`,
    report.silencedErrors > 0 &&
      `The build fails with ${counted(report.silencedErrors, "error")} that the settings hide.`,
    section("Mistakes in the settings", list(settingsMistakes.map((mistake) => prose(mistake)))),
    section("Applying the fixes", howToApply(content)),
    section(
      "Already in the base",
      report.preexisting.length > 0 ? table(report.preexisting, revision, BUDGET.list) : "",
    ),
    section("Packages", packageList(report.packages)),
    section("Not checked", omissions(report)),
  );
  const room = MAX_SUMMARY_BYTES - Buffer.byteLength(head + tail);
  return {
    title: title(report),
    summary: paragraphs(head, report.findings.length > 0 && table(report.findings, revision, room), tail),
  };
}

/** For a review that gave no report at all. */
export function renderFailure(message: string): Summary {
  return {
    title: "Could not analyse",
    summary: `${ICONS.error} **typemend could not analyse this commit.**\n\n${toolText(message)}`,
  };
}

function title({ problems, unanalysed, findings, silencedErrors, preexisting, packages }: Report): string {
  if (problems.length > 0) return `Could not analyse${findings.length > 0 ? ` everything; ${tally(findings)}` : ""}`;
  if (findings.length > 0) return tally(findings);
  if (silencedErrors > 0) return "The build fails";
  if (preexisting.length > 0) return `Nothing new; ${tally(preexisting)} already in the base`;
  if (unanalysed.length > 0) return "No findings, but some code was not checked";
  return packages.length > 0 ? "No findings" : "No Go package changed";
}

function verdict({ problems, unanalysed, findings, silencedErrors, packages }: Report): string {
  if (problems.length > 0) return `${ICONS.error} **Some Go code could not be analysed.**`;
  if (findings.length === 0 && silencedErrors > 0) return `${ICONS.error} **This change does not compile.**`;
  if (findings.length === 0 && unanalysed.length > 0) {
    return "**This change adds no error or warning to what could be checked.** The rest is under “Not checked”.";
  }
  if (packages.length === 0 && findings.length === 0) return "✅ **This change touches no Go package.**";
  if (findings.length === 0 && packages.some(({ status }) => status === "failed")) {
    return "**This change adds no error or warning,** but the errors of its base keep some packages from building.";
  }
  if (findings.length === 0) return "✅ **This change adds no error or warning.**";
  const fixes = recommendedOffers(findings).length;
  const icon = findings.some(({ severity }) => severity === "error") ? ICONS.error : ICONS.warning;
  const repairs = fixes === findings.length ? (fixes > 1 ? "Each has" : "It has") : counted(fixes, "has", "have");
  return `${icon} **This change adds ${tally(findings)}.**${fixes > 0 ? ` ${repairs} a verified fix.` : ""}`;
}

/** What the review did not look at, through no fault of the change. */
function omissions({ unanalysed, notChecked, exhaustedSearches }: Report): string {
  return paragraphs(
    fitted(unanalysed.map(problemNote), BUDGET.unanalysed, "\n\n"),
    list(notChecked.map(({ path, reason }) => `${code(path)}: ${prose(reason)}`)),
    exhaustedSearches > 0 &&
      `${counted(exhaustedSearches, "search", "searches")} through the flow of values ran out of budget, so a warning may be missing.`,
  );
}

function problemNote({ path, message }: Problem): string {
  return `${code(path)}: ${toolText(message)}`;
}

/** A sentence, and under it the lines that a tool printed. */
function toolText(message: string): string {
  const [sentence = "", ...output] = shorten(message.trim(), MAX_OUTPUT).split(/\r\n?|\n/);
  return paragraphs(prose(sentence), output.length > 0 && fenced("text", output));
}

function table(findings: Finding[], revision: Revision, maxBytes: number): string {
  const rows = findings.map((finding) =>
    tableRow([
      ICONS[finding.severity],
      placeLink(finding, revision),
      prose(finding.message, MAX_CELL) + (finding.target ? ` (on ${code(finding.target)})` : ""),
      prose(finding.fixes[0]?.title ?? "", MAX_CELL),
      ruleLink(finding.rule),
    ]),
  );
  return `| | Where | Finding | Fix | Rule |\n|-|-|-|-|-|\n${fitted(rows, maxBytes)}`;
}

function howToApply({ report, source, oneClick }: SummaryContent): string {
  const edits = editsOf(recommendedOffers(report.findings));
  if (edits.length === 0) return "";
  const patch = diffBlock(edits, source, BUDGET.patch);
  const label = `label ${code(APPLY_LABEL)}`;
  const ways = { button: `**${BUTTON_NAME}**, above, or the ${label}`, label: `The ${label}` };
  const click = oneClick ? `${ways[oneClick]} commits them all, for someone with write access. ` : "";
  return paragraphs(
    `${click}To make them in your own checkout, run ${FIX_COMMAND}${patch ? ", or give this patch to `git apply`" : ""}.`,
    patch && folded("The patch", patch),
  );
}

/** What went wrong comes first, in case the list is cut short. */
function packageList(packages: PackageResult[]): string {
  return list(
    packages
      .toSorted((a, b) => Number(a.status === "built") - Number(b.status === "built"))
      .map(
        ({ importPath, status, note }) =>
          `${code(importPath)}: ${PACKAGE_STATES[status]}${note ? `; ${prose(note)}` : ""}`,
      ),
  );
}

function list(items: string[]): string {
  return fitted(
    items.map((item) => `- ${item}`),
    BUDGET.list,
  );
}

function section(heading: string, markdown: string): string {
  return markdown && `### ${heading}\n\n${markdown}`;
}
