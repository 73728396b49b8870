import path from "node:path/posix";
import { Refusal } from "../../checker/checker.ts";
import type { Checked } from "../../checker/checks.ts";
import { Failure, messageOf } from "../../failure.ts";
import type { Problem } from "../../report/report.ts";
import type { View } from "../scope/views.ts";

export const MOST_LINES_QUOTED = 20;

const REPORT_IT = "Run the review again, and report it as a typemend bug if this happens again.";

/** The first that matches Go's words is the remedy. */
const REMEDIES: [RegExp, string][] = [
  [/requires go >=|toolchain not available/, "Install that version of Go where typemend runs, or lower the `go` line."],
  [
    /errors parsing|go\.(mod|work):\d+|no module declaration/,
    "Correct that line; `go mod tidy` shows whether it is right.",
  ],
  [/inconsistent vendoring|-mod=vendor/, "Run `go mod vendor` and commit the result."],
  [/checksum mismatch|SECURITY ERROR/, "Check that `go.sum` has the hash that the module's author published."],
  [
    /missing go\.sum entry|updates to go\.mod needed|no required module provides/,
    "Run `go mod tidy` and commit `go.mod` and `go.sum`.",
  ],
  [/links that leave it are not followed/, "Commit the files themselves in place of the link."],
  [
    /\/\/go:build|malformed import path/,
    "Correct that build line or name; `go build ./...` shows whether it is right.",
  ],
  [/unsupported GOOS\/GOARCH/, "Correct `platforms` in the settings; `go tool dist list` shows the valid ones."],
];

const DOWNLOAD_REMEDY =
  "Check that the module and its version exist and can be fetched from here; for a private one, set `GOPRIVATE`.";

/** Code that Go could not load. Whether that is the change's fault depends on the base. */
export interface LoadProblem extends Problem {
  /** Without `unavailable`, nothing of the module could be loaded. */
  load: { view: View; unavailable?: { messages: string[]; dirs: string[] } };
}

/** A problem in the go command's own words, with what to do about them. */
export function goProblem(summary: string, output: string, view: View, remedy = DOWNLOAD_REMEDY): Problem {
  const lines = output
    .trim()
    .split("\n")
    .filter((line) => !line.startsWith("go: downloading "));
  const quoted = lines.length > MOST_LINES_QUOTED ? [...lines.slice(0, MOST_LINES_QUOTED), "…"] : lines;
  const advice = REMEDIES.find(([pattern]) => pattern.test(output))?.[1] ?? remedy;
  const where = view.label ? ` for ${view.label}` : "";
  return {
    path: path.join(view.module.dir, "go.mod"),
    message: [`${summary}${where}. ${advice}`, ...quoted].join("\n"),
  };
}

export function unavailableProblem({ unavailable, unavailableFor }: Checked, view: View): LoadProblem {
  const load = { view, unavailable: { messages: unavailable, dirs: unavailableFor } };
  return { ...goProblem("Go could not load a package", unavailable.join("\n"), view), load };
}

export function moduleProblem(summary: string, output: string, view: View): LoadProblem {
  return { ...goProblem(summary, output, view), load: { view } };
}

export function problemOf(error: unknown, view?: View): Problem {
  if (error instanceof Refusal && view) return moduleProblem("Go could not load this module", error.message, view);
  const message = error instanceof Failure ? error.message : `The analysis failed. ${REPORT_IT}\n${messageOf(error)}`;
  return { path: view ? path.join(view.module.dir, "go.mod") : ".", message };
}
