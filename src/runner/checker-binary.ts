import { randomUUID } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { Failure } from "../failure.ts";
import { PACKAGE_ROOT } from "../package-root.ts";
import { dataFolder } from "./data-folder.ts";
import { run } from "./process.ts";
import { type Toolchain, toolchainEnv } from "./toolchain.ts";

const SOURCES = path.join(PACKAGE_ROOT, "dist", "checker");

/** The user's Go settings are for their code. These variables alone reach the checker's own build. */
const INHERITED =
  /^(HOME|USERPROFILE|LOCALAPPDATA|SYSTEMROOT|XDG_CACHE_HOME|TMPDIR|TE?MP|GOCACHE|GOTMPDIR|GOMAXPROCS)$/i;

export interface CompileOptions {
  env: NodeJS.ProcessEnv;
  signal?: AbortSignal;
  /** Called before the checker is compiled, which takes some seconds. */
  onCompile?: () => void;
}

/** The path of the checker for this toolchain, compiled on first use. */
export async function checkerBinary(toolchain: Toolchain, options: CompileOptions): Promise<string> {
  const name = [sourceHash(), toolchain.version.replace(/[^\w.]+/g, "_"), process.platform, process.arch].join("-");
  const binary = path.join(dataFolder(options.env), "checker", name + (process.platform === "win32" ? ".exe" : ""));
  if (fs.existsSync(binary)) return binary;

  options.onCompile?.();
  // Several processes may compile at once. Each renames a whole file into place, and all files are the same.
  const draft = `${binary}.${randomUUID()}`;
  fs.mkdirSync(path.dirname(binary), { recursive: true });
  try {
    await compile(toolchain, draft, options);
    fs.renameSync(draft, binary);
  } finally {
    fs.rmSync(draft, { force: true });
  }
  return binary;
}

function sourceHash(): string {
  const file = path.join(SOURCES, "source-hash");
  if (!fs.existsSync(file)) throw new Failure(`The checker's sources are not in ${SOURCES}. Run \`npm run build\`.`);
  return fs.readFileSync(file, "utf8").trim();
}

async function compile(toolchain: Toolchain, output: string, { env, signal }: CompileOptions): Promise<void> {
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
