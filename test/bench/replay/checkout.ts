import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { DEFAULT_SETTINGS } from "../../../src/config/settings.ts";
import type { Problem, Report } from "../../../src/report/report.ts";
import { startReview } from "../../../src/review/review.ts";
import { RULES } from "../../../src/rules/index.ts";
import { openRunner } from "../../../src/runner/open-runner.ts";
import { fileAt, git } from "./history.ts";

const ERRORS_ONLY = Object.fromEntries(RULES.map(({ name, severity }) => [name, severity === "error"]));

/** A working tree of its own for a clone, which is only read. */
export class Checkout {
  private commit = "";

  constructor(
    readonly clone: string,
    readonly root: string,
  ) {
    git(clone, "clone", "--quiet", "--shared", "--no-checkout", ".", root);
  }

  /** The commit, with some of its files as its parent had them. */
  setTo(commit: string, putBack: string[] = []): void {
    this.commit = commit;
    // A clone may lack a large file. Git then fails, after it has written the others.
    spawnSync("git", ["reset", "--quiet", "--hard", commit], { cwd: this.root });
    git(this.root, "reset", "--quiet", commit);
    git(this.root, "clean", "-qfdx");
    for (const name of putBack) this.write(name, fileAt(this.clone, `${commit}^`, name));
    // A file that the commit removed would otherwise count as removed and added anew.
    if (putBack.length > 0) git(this.root, "add", "--all", "--force", "--", ...putBack);
  }

  read(name: string): Buffer {
    return fs.readFileSync(path.join(this.root, name));
  }

  write(name: string, text: string | undefined): void {
    const file = path.join(this.root, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    if (text === undefined) fs.rmSync(file, { force: true });
    else fs.writeFileSync(file, text);
  }

  /** Reviews the tree against the commit's parent, for compile errors alone and without the build. */
  async review(): Promise<Report> {
    const base = git(this.root, "rev-parse", `${this.commit}^`).trim();
    const runner = await openRunner({ root: this.root });
    try {
      const settings = { ...DEFAULT_SETTINGS, rules: ERRORS_ONLY };
      const { report } = await startReview({ runner, base, settings, explainsWithheld: true });
      // A nested module, such as an example, often lags behind the main one's requirements.
      const ofMainModule = (problems: Problem[]) => problems.filter((problem) => !problem.path.endsWith("/go.mod"));
      return { ...report, problems: ofMainModule(report.problems), unanalysed: ofMainModule(report.unanalysed) };
    } finally {
      await runner.close();
    }
  }

  async isSound(): Promise<boolean> {
    const { findings, problems, unanalysed } = await this.review();
    return findings.length + problems.length + unanalysed.length === 0;
  }
}
