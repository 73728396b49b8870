import type { Finding, PackageResult, Problem, Report } from "../../report/report.ts";
import { counted } from "../../counted.ts";
import { commonHeadline, PACKAGE_STATES, packageTally, placesOf, tally } from "../../report/wording.ts";
import { MAX_FINDINGS } from "../plan/plan.ts";
import { editsOf, recommendedOffers } from "../plan/suggestions.ts";
import type { TextContext } from "./comment.ts";
import { code, fenced, fitted, folded, paragraphs, prose, shorten, tableRow } from "./markdown.ts";
import { diffBlock } from "./patch.ts";
import {
  APPLY_LABEL,
  BUTTON_NAME,
  clickToApply,
  fixCommand,
  placeLink,
  type Revision,
  ruleLink,
  shortestWay,
} from "./phrases.ts";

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
const MAX_TITLE = 200;
const MAX_CELL = 300;
const MAX_OUTPUT = 2500;
const ICONS = { error: "❌", warning: "⚠️" };

export function renderSummary(content: SummaryContent): Summary {
  const { report, revision, settingsMistakes, remarks } = content;
  const head = paragraphs(
    verdict(report),
    fitted(report.problems.map(problemNote), BUDGET.problems, "\n\n"),
    action(content),
  );
  const tail = paragraphs(
    ...remarks,
    placesOf(report.findings).length > MAX_FINDINGS && `Only ${MAX_FINDINGS} of the places have annotations.`,
    report.silencedErrors > 0 &&
      `The build fails with ${counted(report.silencedErrors, "error")} that the settings hide.`,
    otherWays(content),
    packageNotes(report),
    section("Mistakes in the settings", list(settingsMistakes.map((mistake) => prose(mistake)))),
    section(
      "Already in the base",
      report.preexisting.length > 0 ? table(report.preexisting, revision, BUDGET.list) : "",
    ),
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
  // A title shows no Markdown.
  if (findings.length > 0) return shorten(commonHeadline(findings)?.replaceAll("`", "") ?? tally(findings), MAX_TITLE);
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
  const icon = findings.some(({ severity }) => severity === "error") ? ICONS.error : ICONS.warning;
  return `${icon} **${prose(commonHeadline(findings) ?? `This change adds ${tally(findings)}`)}.**`;
}

/** How much has a fix, and the one thing to do about it. */
function action({ report: { findings }, oneClick }: SummaryContent): string {
  const offers = recommendedOffers(findings);
  if (offers.length === 0) return "";
  const [fixable, all] = [placesOf(offers.map(({ finding }) => finding)).length, placesOf(findings).length];
  const extent = fixable < all ? `${fixable} of the ${all} places` : all > 1 ? "them all" : "it";
  const toCheck = offers.filter(({ fix }) => fix.safety !== "safe").length;
  const hasButton = oneClick === "button" && clickToApply(offers, oneClick) !== undefined;
  const way = hasButton ? `press **${BUTTON_NAME}** above` : shortestWay(offers, oneClick);
  const caution = toCheck > 0 ? ` The table says what to check in ${counted(toCheck, "fix", "fixes")}.` : "";
  return `To fix ${extent}, ${way}.${caution}`;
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
      placeLink(finding, revision) + (finding.alsoAt ? ` and ${finding.alsoAt.length} more` : ""),
      prose(finding.message, MAX_CELL) + (finding.target ? ` (on ${code(finding.target)})` : ""),
      fixCell(finding),
      ruleLink(finding.rule),
    ]),
  );
  return `| | Where | Finding | Fix | Rule |\n|-|-|-|-|-|\n${fitted(rows, maxBytes)}`;
}

function fixCell({ fixes: [fix] }: Finding): string {
  const check = fix?.consequence ? `. **Check:** ${prose(fix.consequence, MAX_CELL)}` : "";
  return prose(fix?.title ?? "", MAX_CELL) + check;
}

function otherWays({ report, source, oneClick }: SummaryContent): string {
  const offers = recommendedOffers(report.findings);
  if (offers.length === 0) return "";
  const patch = diffBlock(editsOf(offers), source, BUDGET.patch);
  const hasClick = clickToApply(offers, oneClick) !== undefined;
  const ways = [
    hasClick && oneClick === "button" && `Add the label ${code(APPLY_LABEL)}. Like the button, it needs write access.`,
    hasClick && `Run ${fixCommand(offers)} in your own checkout.`,
    patch && "Give this patch to `git apply`:",
  ];
  return folded(
    "Other ways to apply the fixes",
    paragraphs(list(ways.filter((way) => typeof way === "string")), patch),
  );
}

/** Only a package that failed or has a note is named in plain sight. A clean result names no other. */
function packageNotes({ packages, findings }: Report): string {
  if (packages.length === 0) return "";
  const counts = `Packages: ${packageTally(packages)}`;
  const notable = packages.filter(({ status, note }) => status === "failed" || note);
  if (notable.length > 0) return paragraphs(`${counts}.`, packageList(notable));
  return findings.length > 0 ? folded(counts, packageList(packages)) : `${counts}.`;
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
