import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { LocalGitHub } from "../../local-github/index.ts";
import { startApp } from "../../support/app-process.ts";
import { gitIn } from "../../support/scratch.ts";
import type { Sample } from "./measure.ts";
import { push } from "./service.ts";

/** GitHub asks for seconds between reviews. Waiting as long between pushes keeps that pacing out of the figure. */
const PACING_MS = 3500;

/** Gives `use` a function that opens a pull request on the service and times it from its webhook to its posted review. */
export async function withApp<Result>(
  service: string,
  scratch: string,
  use: (timePush: (number: number) => Promise<Sample>) => Promise<Result>,
) {
  const github = await LocalGitHub.start();
  // The App fetches modules from the machine's module cache, as it would from a proxy.
  const modules = path.join(execFileSync("go", ["env", "GOMODCACHE"], { encoding: "utf8" }).trim(), "cache/download");
  const app = await startApp(github, {
    GOPROXY: `file://${modules}`,
    GONOSUMDB: "*",
    TYPEMEND_DATA: path.join(scratch, "app"),
  });
  try {
    const names = gitIn(service, "ls-files").split("\n");
    const files = Object.fromEntries(names.map((name) => [name, fs.readFileSync(path.join(service, name), "utf8")]));
    const repository = github.createRepository("acme/shop", { ...files, ...push(0, 0) });
    const timePush = async (number: number) => {
      await new Promise((resolve) => setTimeout(resolve, PACING_MS));
      const opening = repository.openPullRequest(push(number, 1));
      const start = performance.now();
      const pull = await opening;
      await github.until(() => pull.suggestions.length === 1);
      const seconds = (performance.now() - start) / 1000;
      await pull.checked();
      return { seconds, megabytes: NaN };
    };
    await timePush(1);
    return await use(timePush);
  } finally {
    await app.stop();
    await github.stop();
    execFileSync("chmod", ["-R", "u+w", scratch]);
  }
}
