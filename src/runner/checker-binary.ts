import { randomUUID } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { Failure, messageOf } from "../failure.ts";
import { PACKAGE_ROOT } from "../package-root.ts";
import { dataFolder } from "./data-folder.ts";
import { minorOf } from "./go-version.ts";
import { prebuiltChecker } from "./prebuilt.ts";
import { run } from "./process.ts";
import { findToolchain, switchToolchain, type Toolchain, toolchainEnv } from "./toolchain.ts";

const SOURCES = path.join(PACKAGE_ROOT, "dist", "checker");

/** What the checker's own source needs, and the toolchain to fetch where the machine has none. */
const OLDEST_BUILDER = 26;
const FETCHED_BUILDER = "go1.26.8";

/** The user's Go settings are for their code. These variables alone reach the checker's own build. */
const INHERITED =
  /^(HOME|USERPROFILE|LOCALAPPDATA|SYSTEMROOT|XDG_CACHE_HOME|TMPDIR|TE?MP|GOCACHE|GOTMPDIR|GOMAXPROCS)$/i;

export interface CompileOptions {
  env: NodeJS.ProcessEnv;
  signal?: AbortSignal;
  /** Called before the checker is compiled, which takes some seconds. */
  onCompile?: () => void;
}

/**
 * The path of a checker for code that this toolchain builds. A checker knows the language of the Go that built it, and
 * every older one. It is unpacked or compiled on first use.
 */
export async function checkerBinary(toolchain: Toolchain, options: CompileOptions): Promise<string> {
  const prebuilt = prebuiltChecker();
  if (prebuilt && minorOf(prebuilt.version) >= minorOf(toolchain.version)) {
    return madeOnce(prebuilt.version, options, prebuilt.unpack);
  }
  const builder = await builderFor(toolchain, options);
  return madeOnce(builder.version, options, (output) => compile(builder, output, options));
}

async function madeOnce(
  version: string,
  { env }: CompileOptions,
  make: (output: string) => void | Promise<void>,
): Promise<string> {
  const name = [sourceHash(), version.replace(/[^\w.]+/g, "_"), process.platform, process.arch].join("-");
  const binary = path.join(dataFolder(env), "checker", name + (process.platform === "win32" ? ".exe" : ""));
  if (fs.existsSync(binary)) return binary;

  // Several processes may be at it at once. Each renames a whole file into place, and all files are the same.
  const draft = `${binary}.${randomUUID()}`;
  fs.mkdirSync(path.dirname(binary), { recursive: true });
  try {
    await make(draft);
    // Windows cannot replace a program that is running.
    if (!fs.existsSync(binary)) fs.renameSync(draft, binary);
  } finally {
    fs.rmSync(draft, { force: true });
  }
  return binary;
}

async function builderFor(toolchain: Toolchain, { env, signal }: CompileOptions): Promise<Toolchain> {
  if (minorOf(toolchain.version) >= OLDEST_BUILDER) return toolchain;
  const local = await findToolchain({ ...env, GOTOOLCHAIN: "local" }, { signal }).catch(() => toolchain);
  if (minorOf(local.version) >= OLDEST_BUILDER) return local;
  const fetched = await switchToolchain(FETCHED_BUILDER, toolchain.policy, env, signal).catch(messageOf);
  if (typeof fetched === "object") return fetched;
  throw new Failure(
    `Your code is checked with ${toolchain.version}, but compiling typemend's checker takes Go 1.${OLDEST_BUILDER} or later. ` +
      `Install a release of typemend, which has it compiled, or let Go fetch one with GOTOOLCHAIN=auto.\n${fetched ?? ""}`.trim(),
  );
}

function sourceHash(): string {
  const file = path.join(SOURCES, "source-hash");
  if (!fs.existsSync(file)) throw new Failure(`The checker's sources are not in ${SOURCES}. Run \`npm run build\`.`);
  return fs.readFileSync(file, "utf8").trim();
}

async function compile(
  toolchain: Toolchain,
  output: string,
  { env, signal, onCompile }: CompileOptions,
): Promise<void> {
  onCompile?.();
  const inherited = Object.fromEntries(Object.entries(env).filter(([name]) => INHERITED.test(name)));
  const { status, stderr } = await run(
    {
      program: toolchain.go,
      args: ["build", "-mod=vendor", "-trimpath", "-buildvcs=false", "-o", output, "."],
      cwd: SOURCES,
      env: {
        ...inherited,
        ...(hasUsableBuildCache(env) ? {} : { GOCACHE: path.join(path.dirname(output), "build-cache") }),
        ...toolchainEnv(toolchain),
        GOENV: "off",
        GOWORK: "off",
        CGO_ENABLED: "0",
      },
    },
    signal,
  );
  if (status === 0) return;
  throw new Failure(`The checker could not be compiled with ${toolchain.version}:\n${stderr.toString().trim()}`);
}

/** A service account often has no home, or one that it cannot write to. */
function hasUsableBuildCache(env: NodeJS.ProcessEnv): boolean {
  if (env.GOCACHE) return path.isAbsolute(env.GOCACHE);
  try {
    fs.accessSync(env.LOCALAPPDATA ?? env.HOME ?? "", fs.constants.W_OK);
    return true;
  } catch {
    return false;
  }
}
