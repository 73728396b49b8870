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

/** Linux gives processor time in hundredths of a second. */
const TICKS_PER_SECOND = 100;

export interface Run extends Sample {
  cpuSeconds: number;
  stdout: string;
  stderr: string;
}

/** Times a command, and polls the resident memory of its whole process tree. No other child may end meanwhile. */
export function timeCommand({ program, args, cwd, env }: Omit<Command, "shows">): Promise<Run> {
  return new Promise((resolve, reject) => {
    const [start, cpuBefore] = [performance.now(), childCpuSeconds()];
    const child = spawn(program, args, { cwd, env: { ...process.env, ...env }, stdio: ["ignore", "pipe", "pipe"] });
    let [stdout, stderr, peak] = ["", "", 0];
    child.stdout.setEncoding("utf8").on("data", (chunk) => (stdout += chunk));
    child.stderr.setEncoding("utf8").on("data", (chunk) => (stderr += chunk));
    const polling = setInterval(() => (peak = Math.max(peak, residentKilobytes(child.pid))), POLL_MS);
    child.on("error", reject);
    child.on("close", () => {
      clearInterval(polling);
      const seconds = (performance.now() - start) / 1000;
      resolve({ seconds, cpuSeconds: childCpuSeconds() - cpuBefore, megabytes: peak / 1024, stdout, stderr });
    });
  });
}

/** Times a command whose output must be as expected. */
export async function measure(command: Command): Promise<Sample> {
  const { seconds, megabytes, stdout, stderr } = await timeCommand(command);
  const output = stdout + stderr;
  if (command.shows.test(output)) return { seconds, megabytes };
  throw new Error(`${command.program} did not give the expected result:\n${output.slice(0, 2000)}`);
}

/** The processor time of all children that have ended, with the descendants that they waited for. */
export function childCpuSeconds(): number {
  const stat = fs.readFileSync("/proc/self/stat", "utf8");
  const [user, system] = stat.slice(stat.lastIndexOf(")")).split(" ").slice(14, 16);
  return (Number(user) + Number(system)) / TICKS_PER_SECOND;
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
  if (values.length === 0) throw new Error("Nothing was measured");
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
