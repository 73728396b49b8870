import type { Finding } from "../../report/report.ts";
import type { Review } from "../../report/review.ts";
import { findingLines } from "../terminal/finding.ts";
import { lookOf } from "../terminal/look.ts";
import { overviewLines } from "../terminal/overview.ts";
import { type Detail, summaryLines } from "../terminal/summary.ts";
import type { Format } from "./format.ts";

/** Each takes about a dozen lines. The rest are summed up. */
const MOST_SHOWN = 20;

export function textFormat(root?: string, look = lookOf(process.stdout, root), detail: Detail = {}): Format {
  const shown = new Set<string>();
  const unseen = (findings: Finding[]): Finding[] => findings.filter(({ fingerprint }) => !shown.has(fingerprint));
  function showNew(findings: Finding[], source: Review["source"]): string {
    const fresh = unseen(findings).slice(0, detail.verbose ? undefined : MOST_SHOWN - shown.size);
    for (const { fingerprint } of fresh) shown.add(fingerprint);
    return fresh.map((finding) => `${findingLines(finding, source, look).join("\n")}\n\n`).join("");
  }
  return {
    preview: ({ report, source }) => showNew(report.findings, source),
    render(outcome) {
      const findings = showNew(outcome.report.findings, outcome.source);
      const lines = [
        ...overviewLines(unseen(outcome.report.findings), look),
        ...summaryLines(outcome, look, { ...detail, canFix: root !== undefined }),
      ];
      return findings + lines.map((line) => `${line}\n`).join("");
    },
  };
}
