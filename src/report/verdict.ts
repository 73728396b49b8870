import type { Settings } from "../config/settings.ts";
import type { Report } from "./report.ts";

export type Verdict = "failure" | "neutral" | "success";

export function verdictOf(report: Report, { failOn }: Pick<Settings, "failOn">): Verdict {
  const fails = report.findings.some(({ severity }) => severity === "error" || failOn === "warning");
  if (fails || report.problems.length > 0 || report.silencedErrors > 0) return "failure";
  const wasBroken =
    report.preexisting.some(({ severity }) => severity === "error") ||
    report.packages.some(({ status }) => status === "failed");
  return wasBroken || report.unanalysed.length > 0 || report.findings.length > 0 ? "neutral" : "success";
}
