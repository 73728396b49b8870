import os from "node:os";
import { checkApp, type Checkup } from "../app/doctor.ts";
import { serverEnv } from "../app/server-config.ts";
import { counted } from "../counted.ts";
import { Failure } from "../failure.ts";
import { checkerBinary } from "../runner/checker-binary.ts";
import { git } from "../runner/git.ts";
import { run } from "../runner/process.ts";
import { openSandbox } from "../runner/sandbox.ts";
import { findToolchain, type Toolchain } from "../runner/toolchain.ts";
import { EXIT_CLEAN, EXIT_FINDINGS } from "./outcome.ts";
import type { Session } from "./session.ts";
import { type Look, lookOf, paragraph } from "./terminal/look.ts";

/** The first that takes settings from the environment, where the token travels. */
const OLDEST_GIT = { major: 2, minor: 31 };

/** Checks all that typemend needs, and gives the remedy for what is amiss. It fails if any check does. */
export async function doctor(session: Session): Promise<number> {
  const env = serverEnv();
  const look = lookOf(process.stdout);
  const [machine, app] = await Promise.all([checkMachine(env, session), checkApp(env, session.signal)]);
  const checkups = [...machine, ...app];
  const width = Math.max(...checkups.map(({ name }) => name.length));
  const failed = checkups.filter(({ status }) => status === "failed").length;
  const verdict = failed > 0 ? `${counted(failed, "check")} failed.` : "No check failed.";
  session.print([...checkups.flatMap((checkup) => linesOf(checkup, width, look)), "", verdict, ""].join("\n"));
  return failed > 0 ? EXIT_FINDINGS : EXIT_CLEAN;
}

async function checkMachine(env: NodeJS.ProcessEnv, session: Session): Promise<Checkup[]> {
  const finding = findToolchain(env, { signal: session.signal });
  const tools = await Promise.all([
    probe("Git", checkGit),
    probe("Go", () => finding.then(({ version, root }) => `${version} in ${root}.`)),
  ]);
  const toolchain = await finding.catch(() => undefined);
  if (!toolchain) return [...tools, { name: "Sandbox", status: "skipped", detail: "It is tried with Go." }];
  return [
    ...tools,
    await probe("Checker", () => checkChecker(toolchain, env, session)),
    await checkSandbox(toolchain, env),
  ];
}

async function checkGit(): Promise<string> {
  const version = (await git(["version"], { cwd: os.tmpdir() })).toString().trim();
  const [, major = 0, minor = 0] = /(\d+)\.(\d+)/.exec(version)?.map(Number) ?? [];
  if ((major - OLDEST_GIT.major || minor - OLDEST_GIT.minor) >= 0) return `${version}.`;
  throw new Failure(`${version} is too old. Install git ${OLDEST_GIT.major}.${OLDEST_GIT.minor} or later.`);
}

async function checkChecker(toolchain: Toolchain, env: NodeJS.ProcessEnv, session: Session): Promise<string> {
  const { signal, progress } = session;
  const program = await checkerBinary(toolchain, { env, signal, onCompile: () => progress.show("compile") });
  const ended = await run({ program, args: [], cwd: os.tmpdir(), env: {} }, signal).catch(() =>
    signal.throwIfAborted(),
  );
  if (ended?.status === 0) return `${program} runs.`;
  throw new Failure(`${program} does not run. Remove it, and set TYPEMEND_DATA to a folder where programs may run.`);
}

async function checkSandbox(toolchain: Toolchain, env: NodeJS.ProcessEnv): Promise<Checkup> {
  const name = "Sandbox";
  if (env.TYPEMEND_CONCURRENCY === "0") return { name, status: "skipped", detail: "This process builds nothing." };
  if (env.TYPEMEND_SANDBOX === "off") {
    const remedy = "Unset TYPEMEND_SANDBOX, unless every author is trusted with the App's key.";
    return {
      name,
      status: "warning",
      detail: "It is off, so pull requests are built with this account's access.",
      remedy,
    };
  }
  const checkup = await probe(name, () => openSandbox(toolchain, env).then(() => "Go runs in bubblewrap."));
  if (checkup.status === "ok" || env.APP_ID) return checkup;
  return { ...checkup, status: "warning", remedy: "Only the GitHub App needs it." };
}

/** `attempt` gives what it found, or throws a `Failure` with the remedy. */
async function probe(name: string, attempt: () => Promise<string>): Promise<Checkup> {
  try {
    return { name, status: "ok", detail: await attempt() };
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    return { name, status: "failed", detail: error.message };
  }
}

function linesOf({ name, status, detail, remedy }: Checkup, width: number, look: Look): string[] {
  const { green, yellow, red, dim } = look.colors;
  const tint = { ok: green, warning: yellow, failed: red, skipped: dim }[status];
  const label = `${status.padEnd("warning".length)}  ${name.padEnd(width)}  `;
  const lines = paragraph(label, remedy ? `${detail}\n${remedy}` : detail, look);
  return lines.map((line, index) => (index === 0 ? line.replace(status, tint(status)) : line.trimEnd()));
}
