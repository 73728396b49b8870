// These need a second, newer Go in the module cache, from where they put it on the PATH under its own name.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "@jest/globals";
import { checkerBinary } from "../../src/runner/checker-binary.ts";
import { minorOf } from "../../src/runner/go-version.ts";
import { findToolchain } from "../../src/runner/toolchain.ts";
import { NEEDS_SAFE_FIX, places, typemend } from "../cli/run-cli.ts";
import { LocalGitHub } from "../local-github/index.ts";
import { commitFiles, GO_MOD } from "../support/scratch.ts";
import { isAvailable } from "../support/services.ts";
import { buildHost, folderWith, NEWER_GO, newerGoRoot, runnerOn } from "./support.ts";

const own = await findToolchain(process.env);
const newerRoot = minorOf(own.version) < minorOf(NEWER_GO) ? newerGoRoot() : undefined;
const NEWER_GO_MOD = `module example.com/newer\n\ngo ${NEWER_GO.replace("go", "")}\n`;

test("an older Go has the checker compiled by a newer one, where the policy allows one", async () => {
  const PATH = folderWith({
    go: `#!/bin/sh\n[ "$GOTOOLCHAIN" = local ] && echo go1.24.0 || GOTOOLCHAIN=local "${own.go}" "$@"\n`,
  });
  const old = (policy) => checkerBinary({ ...own, version: "go1.24.0", policy }, { env: { ...process.env, PATH } });
  expect(await old("auto")).toContain(own.version);
  await expect(old("local")).rejects.toThrow(/checked with go1\.24\.0.*Go 1\.26 or later.*GOTOOLCHAIN=auto/);
});

(newerRoot ? describe : describe.skip)("with a newer Go at hand", () => {
  const bin = folderWith();
  const PATH = `${process.env.PATH}${path.delimiter}${bin}`;
  let github: LocalGitHub;
  beforeAll(async () => {
    fs.symlinkSync(`${newerRoot}/bin/go`, `${bin}/${NEWER_GO}`);
    github = await LocalGitHub.start();
  });
  afterAll(() => github.stop());

  test("the CLI lets each module have the Go that it asks for, unless GOTOOLCHAIN forbids it", async () => {
    const root = folderWith();
    commitFiles(root, {
      "go.mod": GO_MOD,
      "p.go": NEEDS_SAFE_FIX,
      "newer/go.mod": NEWER_GO_MOD,
      "newer/p.go": NEEDS_SAFE_FIX,
    });
    const review = (GOTOOLCHAIN) => typemend("--all --json", root, { PATH, GOTOOLCHAIN });

    const switching = await review("path");
    expect([switching.status, places(switching)]).toEqual([1, ["newer/p.go:4", "p.go:4"]]);
    expect(JSON.parse(switching.stdout).packages.map(({ status }) => status)).toEqual(
      Array(2).fill("built-with-fixes"),
    );
    expect(await review("local")).toMatchObject({ status: 2, stdout: expect.stringContaining("requires go >=") });
  });

  test("a checker from a newer Go reads build lines as the project's Go does", async () => {
    const newer = await findToolchain({ ...process.env, PATH, GOTOOLCHAIN: `${NEWER_GO}+path` });
    const root = folderWith({ "go.mod": GO_MOD, "old.go": `//go:build !go1.${minorOf(NEWER_GO)}\n\npackage p\n` });
    const program = await checkerBinary(newer, { env: process.env });
    // The checker answers in any order, so the second request waits for the first answer.
    const script = `coproc "$0"; for request; do echo "$request" >&"\${COPROC[1]}"; read -r line <&"\${COPROC[0]}"; done; echo "$line"`;
    const requests = [
      { method: "open", params: { root } },
      { method: "cover", params: { dirs: ["."] } },
    ].map((each) => JSON.stringify(each));
    const covered = (TYPEMEND_GO_VERSION) =>
      JSON.parse(
        String(
          spawnSync("bash", ["-c", script, program, ...requests], { env: { ...process.env, TYPEMEND_GO_VERSION } })
            .stdout,
        ),
      ).result.covered;
    expect([covered(own.version), covered(NEWER_GO)]).toEqual([1, 0]);
  });

  test.each([
    [undefined, own.version],
    ["path", NEWER_GO],
  ])("a server with GOTOOLCHAIN=%s builds with %s", async (GOTOOLCHAIN, version) => {
    const host = await buildHost(isAvailable("bubblewrap"), { PATH, GOTOOLCHAIN });
    const runner = await runnerOn(host, github.createRepository(`acme/${version}`, { "go.mod": NEWER_GO_MOD }));
    const { stdout } = await runner.go(["version"], { dir: "." }).finally(() => runner.close());
    expect(stdout).toContain(version);
  });
});
