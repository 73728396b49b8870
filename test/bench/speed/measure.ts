import { spawn } from "node:child_process";
import fs from "node:fs";

export interface Sample {
  seconds: number;
  megabytes: number;
}

export interface Command {
  program: string;
  args: string[];
  cwd: string;
  env: Record<string, string>;
  /** What the output must hold, so that a tool that failed early is not timed as a fast one. */
  shows: Pick<RegExp, "test">;
}

const POLL_MS = 25;

/** Times a command, and polls the resident memory of its whole process tree. */
export function measure({ program, args, cwd, env, shows }: Command): Promise<Sample> {
  return new Promise((resolve, reject) => {
    const start = performance.now();
    const child = spawn(program, args, { cwd, env: { ...process.env, ...env }, stdio: ["ignore", "pipe", "pipe"] });
    let [output, peak] = ["", 0];
    for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (output += chunk));
    const polling = setInterval(() => (peak = Math.max(peak, residentKilobytes(child.pid))), POLL_MS);
    child.on("error", reject);
    child.on("close", () => {
      clearInterval(polling);
      if (shows.test(output)) resolve({ seconds: (performance.now() - start) / 1000, megabytes: peak / 1024 });
      else reject(new Error(`${program} did not give the expected result:\n${output.slice(0, 2000)}`));
    });
  });
}

function residentKilobytes(pid: number, parentCommand?: string): number {
  try {
    // Until it runs a program of its own, a child shares its parent's memory, and reports all of that.
    const command = fs.readFileSync(`/proc/${pid}/cmdline`, "utf8");
    if (command === parentCommand) return 0;
    const own = Number(/VmRSS:\s*(\d+)/.exec(fs.readFileSync(`/proc/${pid}/status`, "utf8"))?.[1] ?? 0);
    const children = fs
      .readdirSync(`/proc/${pid}/task`)
      .flatMap((task) => fs.readFileSync(`/proc/${pid}/task/${task}/children`, "utf8").split(" "));
    return children.filter(Boolean).reduce((sum, child) => sum + residentKilobytes(Number(child), command), own);
  } catch {
    return 0; // It has just ended.
  }
}

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[Math.floor((sorted.length - 1) / 2)] + sorted[Math.floor(sorted.length / 2)]) / 2;
}

/** Runs the contestants in turn, several times over, so that a change in the machine's load hits them alike. */
export async function race<Name extends string>(
  runs: number,
  contestants: Record<Name, () => Promise<Sample>>,
): Promise<Record<Name, Sample>> {
  const entries = Object.entries<() => Promise<Sample>>(contestants).map(([name, run]) => ({
    name,
    run,
    samples: [] as Sample[],
  }));
  for (let round = 0; round < runs; round++) {
    for (const { run, samples } of entries) samples.push(await run());
  }
  const medians = entries.map(({ name, samples }) => [
    name,
    {
      seconds: median(samples.map(({ seconds }) => seconds)),
      megabytes: median(samples.map(({ megabytes }) => megabytes)),
    },
  ]);
  return Object.fromEntries(medians);
}
