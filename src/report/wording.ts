// Words for a report that the terminal and GitHub share.
import { counted } from "../counted.ts";
import type { Finding, PackageResult } from "./report.ts";

export const PACKAGE_STATES: Record<PackageResult["status"], string> = {
  built: "built",
  "built-with-fixes": "built with the fixes",
  checked: "type-checked",
  failed: "failed to build",
};

/** "2 errors and 1 warning" */
export function tally(findings: readonly Finding[]): string {
  return (["error", "warning"] as const)
    .flatMap((severity) => {
      const count = findings.filter((finding) => finding.severity === severity).length;
      return count > 0 ? [counted(count, severity)] : [];
    })
    .join(" and ");
}
