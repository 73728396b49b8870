import type { Problem } from "../../report/report.ts";
import type { Rule } from "../../rules/rule.ts";
import { MOST_LINES_QUOTED } from "../load/problems.ts";

/** Our own faults. One that costs only warnings is `unanalysed`, and fails nobody's check. */
export interface Faults {
  problems: Problem[];
  unanalysed: Problem[];
}

export function functionFault(path: string, line: number, detail: string): Problem {
  return fault(path, `The function at line ${line} was left out of the search for warnings.`, detail);
}

export function ruleFault(rule: Rule, path: string, error: unknown): Problem {
  const detail = error instanceof Error ? (error.stack ?? error.message) : String(error);
  const remedy = rule.severity === "warning" ? ` Until then, \`${rule.name}: off\` in the settings skips it.` : "";
  return fault(path, `The rule \`${rule.name}\` failed.`, detail, remedy);
}

function fault(path: string, summary: string, detail: string, remedy = ""): Problem {
  const lines = [`${summary} Report it as a typemend bug.${remedy}`, ...detail.split("\n", MOST_LINES_QUOTED)];
  return { path, message: lines.join("\n") };
}
