import { spawn } from "node:child_process";
import { once } from "node:events";
import path from "node:path";
import { text } from "node:stream/consumers";

export const CLI = path.resolve("dist/cli.js");

/** `n` needs a conversion that keeps its value. */
export const NEEDS_SAFE_FIX = "package p\n\nfunc Widen(n int32) int64 {\n\treturn n\n}\n";
export const AFTER_SAFE_FIX = NEEDS_SAFE_FIX.replace("return n", "return int64(n)");
/** `n` needs a conversion that can lose bits. */
export const NEEDS_CHECKED_FIX = "package p\n\nfunc Narrow(n int64) int32 {\n\treturn n\n}\n";
export const HAS_WARNING = "package p\n\ntype Counter struct{ n int }\n\nfunc (c Counter) Add() {\n\tc.n++\n}\n";
export const CLEAN = "package p\n\nconst One = 1\n";

/** Starts a program with this process's environment, less what a terminal or a real workflow has put there. */
export function start(program: string, args: string[], { cwd = ".", env = {} } = {}) {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(GITHUB_|GH_|FORCE_COLOR|TYPEMEND_DOCS)/.test(name),
  );
  const child = spawn(program, args, {
    cwd,
    env: { ...Object.fromEntries(inherited), ...env },
    stdio: ["ignore", "pipe", "pipe"],
  });
  const ended = Promise.all([once(child, "close"), text(child.stdout), text(child.stderr)]).then(
    ([[status], stdout, stderr]) => ({ status, stdout, stderr }),
  );
  return { child, ended };
}

/** Runs the built command. `line` is split at spaces. */
export function typemend(line: string, cwd = ".", env = {}) {
  return start(process.execPath, [CLI, ...line.split(" ").filter(Boolean)], { cwd, env }).ended;
}

/** The places of the findings in JSON output. */
export function places({ stdout }) {
  return JSON.parse(stdout).findings.map(({ path, line }) => `${path}:${line}`);
}

/** npm and Go then install only what their caches hold, which the project's own install and build have filled. */
export const OFFLINE = { npm_config_offline: "true", GOPROXY: "off" };
