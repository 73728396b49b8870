import { ruleUrl } from "../../config/rule-url.ts";
import type { Finding, Problem } from "../../report/report.ts";
import type { Review } from "../../report/review.ts";
import { RULES } from "../../rules/index.ts";
import type { Fix } from "../../fix/diagnosis.ts";
import type { Rule } from "../../rules/rule.ts";
import { editsByPath } from "../../syntax/edits.ts";
import { exitStatus, type Outcome } from "../outcome.ts";
import { rulePage } from "../rule-page.ts";
import { changeLines } from "../terminal/finding.ts";
import { exhaustionNote } from "../terminal/summary.ts";
import { VERSION } from "../version.ts";
import { characterColumn } from "./character-column.ts";
import { lineHashes } from "./line-hash.ts";

type Source = Review["source"];
type Range = Pick<Finding, "line" | "column" | "endLine" | "endColumn">;

/** A SARIF 2.1.0 log. It lists the rules that have a result. */
export function formatSarif(outcome: Outcome): string {
  const { findings } = outcome.report;
  const rules = RULES.filter(({ name }) => findings.some(({ rule }) => rule === name));
  const paths = [...new Set(findings.map(({ path }) => path))];
  const hashes = new Map(paths.map((path) => [path, lineHashes(outcome.source(path)?.bytes.toString() ?? "")]));
  const run = {
    tool: { driver: { name: "typemend", semanticVersion: VERSION, rules: rules.map(descriptor) } },
    invocations: [invocation(outcome)],
    columnKind: "utf16CodeUnits",
    results: findings.map((finding) => result(finding, outcome.source, hashes.get(finding.path)?.[finding.line - 1])),
  };
  const log = { $schema: "https://json.schemastore.org/sarif-2.1.0.json", version: "2.1.0", runs: [run] };
  return `${JSON.stringify(log, undefined, 2)}\n`;
}

function descriptor(rule: Rule): object {
  return {
    id: rule.name,
    shortDescription: message(rule.doc.summary),
    fullDescription: message(rule.doc.problem),
    help: { ...message(`${rule.doc.problem}\n\n${rule.doc.reason}`), markdown: rulePage(rule) },
    helpUri: ruleUrl(rule.name),
    defaultConfiguration: { level: rule.severity },
    properties: { tags: [rule.family] },
  };
}

function invocation({ report, settingsMistakes }: Outcome): object {
  return {
    // Code scanning drops every result of a run that is not successful, so a problem is only a notification.
    executionSuccessful: true,
    exitCode: exitStatus(report),
    toolExecutionNotifications: [
      ...report.problems.map((problem) => notification("error", problem)),
      ...report.unanalysed.map((problem) => notification("warning", problem)),
      ...exhaustionNote(report).map((note) => ({ level: "note", message: message(note) })),
      ...report.withheld.map(({ path, line, title, reason }) =>
        notification("note", { path, message: `Withheld: ${title}: ${reason}` }, line),
      ),
    ],
    toolConfigurationNotifications: settingsMistakes.map((mistake) => ({
      level: "warning",
      message: message(mistake),
    })),
  };
}

function notification(level: string, problem: Problem, startLine?: number): object {
  const physicalLocation = { artifactLocation: artifact(problem.path), region: startLine && { startLine } };
  return { level, message: message(problem.message), locations: [{ physicalLocation }] };
}

function result(finding: Finding, source: Source, lineHash?: string): object {
  const { cause, change, explanation, path } = finding;
  const statement = explanation ? `${finding.message}. ${explanation}` : finding.message;
  const related = [...(cause?.side === "head" ? [cause] : []), ...finding.related];
  return {
    ruleId: finding.rule,
    level: finding.severity,
    message: message([statement, ...changeLines(change).map(([label, text]) => `${label}: ${text}`)].join("\n")),
    locations: [{ physicalLocation: { artifactLocation: artifact(path), region: region(path, finding, source) } }],
    relatedLocations: related.map((place, index) => ({
      id: index + 1,
      message: message(place.message),
      physicalLocation: { artifactLocation: artifact(place.path), region: { startLine: place.line } },
    })),
    partialFingerprints: { primaryLocationLineHash: lineHash, "typemend/v1": finding.fingerprint },
    fixes: finding.fixes.map((fix) => sarifFix(fix, source)),
    properties: { target: finding.target, change },
  };
}

function sarifFix({ title, consequence, safety, edits }: Fix, source: Source): object {
  return {
    description: message(consequence ? `${title}. ${consequence}` : title),
    artifactChanges: [...editsByPath(edits)].map(([path, ofFile]) => ({
      artifactLocation: artifact(path),
      replacements: ofFile.map(({ start, end, text }) => ({
        deletedRegion: offsetRegion(path, start, end, source),
        insertedContent: { text },
      })),
    })),
    properties: { safety },
  };
}

function offsetRegion(path: string, start: number, end: number, source: Source): object {
  const file = source(path);
  if (!file) return { byteOffset: start, byteLength: end - start };
  const { line: endLine, column: endColumn } = file.position(end);
  return region(path, { ...file.position(start), endLine, endColumn }, source);
}

function region(path: string, { line, column, endLine, endColumn }: Range, source: Source): object {
  return {
    startLine: line,
    startColumn: characterColumn(source(path), line, column),
    endLine,
    endColumn: characterColumn(source(path), endLine, endColumn),
  };
}

function artifact(path: string): object {
  const encoded = (text: string): string => text.split("/").map(encodeURIComponent).join("/");
  const [, drive, rest = ""] = /^([a-z]:)([\\/].*)/i.exec(path) ?? [];
  if (drive) return { uri: `file:///${drive}${encoded(rest.replaceAll("\\", "/"))}` };
  const uri = encoded(path);
  return path.startsWith("/") ? { uri: `file://${uri}` } : { uri: uri || ".", uriBaseId: "%SRCROOT%" };
}

/** In SARIF, `{0}` is a placeholder and `[text](target)` a link. Go code has both shapes. */
function message(text: string): { text: string } {
  return { text: text.replace(/[{}]/g, "$&$&").replace(/\[([^[\]]*)\]\(/g, "\\[$1\\](") };
}
