// Times the Action's install from a release that is already on this machine, then a first and a second review.
// Usage: npm run bench:action -- FOLDER, where `npm run release` has filled the folder from these sources.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { GO_MOD, inScratch, writeFiles } from "../support/scratch.ts";

const RUNS = 5;

function run(program: string, args: string[], env: NodeJS.ProcessEnv) {
  const startedAt = performance.now();
  const output = execFileSync(program, args, { env: { ...process.env, ...env }, encoding: "utf8" });
  return { output, seconds: (performance.now() - startedAt) / 1000 };
}

function measure(release: string, dir: string): number[] {
  writeFiles(dir, { "module/go.mod": GO_MOD, "module/p.go": "package p\n" });
  const runner = {
    RUNNER_TEMP: dir,
    GITHUB_OUTPUT: `${dir}/output`,
    TYPEMEND_RELEASE_URL: pathToFileURL(release).href,
  };
  const install = run("bash", ["scripts/action-install.sh", "fetch"], runner).seconds;
  const cli = `${dir}/typemend/app/dist/cli.js`;
  if (!fs.existsSync(cli)) throw new Error(`${release} holds no release of these sources`);
  const review = (): number => {
    const args = [cli, "--all", "--no-build", "--json", `${dir}/module`];
    const { output, seconds } = run(process.execPath, args, { TYPEMEND_DATA: `${dir}/data` });
    if (JSON.parse(output).packages.length === 0) throw new Error("The timed review checked no package");
    return seconds;
  };
  return [install, review(), review()];
}

const runs: number[][] = [];
for (let count = 0; count < RUNS; count++) {
  runs.push(await inScratch((dir) => Promise.resolve(measure(path.resolve(process.argv[2] ?? "."), dir))));
}
["Checking and unpacking", "First review, of an empty package", "The same review again"].forEach((label, index) => {
  const seconds = runs.map((times) => times[index] ?? 0).sort((a, b) => a - b);
  console.log(`${label}: ${seconds[RUNS >> 1]?.toFixed(2)} s`);
});
