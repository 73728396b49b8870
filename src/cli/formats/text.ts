import type { Finding } from "../../report/report.ts";
import type { Review } from "../../report/review.ts";
import { findingLines } from "../terminal/finding.ts";
import { lookOf } from "../terminal/look.ts";
import { summaryLines } from "../terminal/summary.ts";
import type { Format } from "./format.ts";

export function textFormat(root?: string, look = lookOf(process.stdout, root)): Format {
  const shown = new Set<string>();
  function showNew(findings: Finding[], source: Review["source"]): string {
    const fresh = findings.filter(({ fingerprint }) => !shown.has(fingerprint));
    for (const { fingerprint } of fresh) shown.add(fingerprint);
    return fresh.map((finding) => `${findingLines(finding, source, look).join("\n")}\n\n`).join("");
  }
  return {
    preview: ({ report, source }) => showNew(report.findings, source),
    render: (outcome) =>
      `${showNew(outcome.report.findings, outcome.source)}${summaryLines(outcome, look, root !== undefined).join("\n")}\n`,
  };
}
