import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { PACKAGE_ROOT } from "../../../src/package-root.ts";
import type { Command } from "./measure.ts";
import { PUSHED_FILE } from "./service.ts";

const PEERS = {
  "golangci-lint": "github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0",
  gopls: "golang.org/x/tools/gopls@v0.23.0",
};

/** Kept between runs, since compiling the peers takes minutes. */
const PEER_FOLDER = path.join(os.tmpdir(), "typemend-bench", "bin");

export function installPeers(...names: (keyof typeof PEERS)[]): void {
  for (const name of names) {
    if (fs.existsSync(path.join(PEER_FOLDER, name))) continue;
    execFileSync("go", ["install", PEERS[name]], {
      cwd: os.tmpdir(),
      env: { ...process.env, GOBIN: PEER_FOLDER },
      stdio: "inherit",
    });
  }
}

/** Variables that give every tool empty caches in a new folder. The module cache stays, and so does the compiled checker. */
export function emptyCaches(scratch: string): Record<string, string> {
  const folder = fs.mkdtempSync(path.join(scratch, "caches-"));
  const inside = (name: string) => path.join(folder, name);
  return {
    GOCACHE: inside("go"),
    GOLANGCI_LINT_CACHE: inside("golangci-lint"),
    GOPLSCACHE: inside("gopls"),
    GOPROXY: "off",
  };
}

type Tool = Pick<Command, "program" | "args" | "shows">;

const MISMATCH = /cannot use size/;

export const GO_BUILD: Tool = { program: "go", args: ["build", "./..."], shows: MISMATCH };
export const GO_VET: Tool = { program: "go", args: ["vet", "./..."], shows: /^$/ };
export const GOFMT: Tool = { program: "gofmt", args: ["-l", "."], shows: /^/ };
export const GOLANGCI_LINT: Tool = {
  program: path.join(PEER_FOLDER, "golangci-lint"),
  args: ["run", "./..."],
  shows: MISMATCH,
};
export const GOPLS_CHECK: Tool = {
  program: path.join(PEER_FOLDER, "gopls"),
  args: ["check", PUSHED_FILE],
  shows: MISMATCH,
};

/** A review whose JSON must hold a package, no problem and, if that is given, this many findings with a fix each. */
export function typemend(fixes: number | undefined, ...flags: string[]): Tool {
  const isRight = (output: string) => {
    const { findings, problems, packages } = JSON.parse(output);
    const areFixed = findings.length === fixes && findings.every((finding) => finding.fixes.length > 0);
    return packages.length > 0 && problems.length === 0 && (fixes === undefined || areFixed);
  };
  const args = [path.join(PACKAGE_ROOT, "dist/cli.js"), "review", "--format", "json", ...flags];
  return { program: process.execPath, args, shows: { test: isRight } };
}
