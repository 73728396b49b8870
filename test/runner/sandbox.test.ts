import { once } from "node:events";
import fs from "node:fs";
import net, { type AddressInfo } from "node:net";
import path from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "@jest/globals";
import type { BuildHost } from "../../src/runner/build-host.ts";
import { run } from "../../src/runner/process.ts";
import type { Runner } from "../../src/runner/runner.ts";
import { openSandbox } from "../../src/runner/sandbox.ts";
import { findToolchain } from "../../src/runner/toolchain.ts";
import { LocalGitHub } from "../local-github/index.ts";
import { isAvailable } from "../support/services.ts";
import { buildHost, folderWith, runnerOn } from "./support.ts";

test("says how to get bubblewrap when it is missing or cannot start", async () => {
  const toolchain = await findToolchain(process.env);
  const broken = folderWith({ bwrap: "#!/bin/sh\necho 'No permissions to create new namespace' >&2\nexit 1\n" });
  await expect(openSandbox(toolchain, { PATH: folderWith() })).rejects.toThrow(/install bubblewrap.*SANDBOX=off/);
  await expect(openSandbox(toolchain, { PATH: broken })).rejects.toThrow(/No permissions.*\n.*user namespaces/);
});

(isAvailable("bubblewrap") ? describe : describe.skip)("in the sandbox", () => {
  const MARKER = "outsideMarker";
  const outside = folderWith({
    "marker.h": `${MARKER} oops\n`,
    "go.mod": `module other.test\nrequire lib.test ${MARKER}\n${MARKER}\n`,
  });
  const GO_MOD = "module m\n\ngo 1.26\n";
  const files = {
    "go.mod": GO_MOD,
    "symlink/a.go": { mode: "120000" as const, content: `${outside}/marker.h` },
    "assembly/a.go": "package a\n",
    "assembly/a.s": `#include "${outside}/marker.h"\n`,
    "replace/go.mod": `${GO_MOD}require other.test v0.0.0\nreplace other.test => ${outside}\n`,
    "replace/a.go": 'package a\n\nimport _ "other.test"\n',
    "work/go.work": `go 1.26\n\nuse ${outside}\n`,
  };
  let github: LocalGitHub;
  let host: BuildHost;
  let sandboxed: Runner;
  let unprotected: Runner;

  beforeAll(async () => {
    github = await LocalGitHub.start();
    const repository = github.createRepository("acme/shop", files);
    host = await buildHost(true);
    sandboxed = await runnerOn(host, repository);
    unprotected = await runnerOn(await buildHost(false), repository);
  });
  afterAll(() => Promise.all([sandboxed.close(), unprotected.close(), github.stop()]));

  /** Runs a script of the test's own with the access that a tool would have. */
  const shell = async (script: string, access = { read: [] as string[], write: [] as string[], network: false }) =>
    run(host.sandbox!({ program: "/bin/bash", args: ["-c", script], cwd: "/", env: host.env }, access));

  test.each(["symlink", "assembly", "replace", "work"])("Go cannot quote an outside file through %s", async (dir) => {
    expect((await unprotected.go(["build", "."], { dir })).stderr).toContain(MARKER);
    const { ok, stderr } = await sandboxed.go(["build", "."], { dir });
    expect(ok).toBe(false);
    expect(stderr).not.toContain(MARKER);
  });

  test("Go can write neither to the checkout nor to the module cache", async () => {
    const gopath = (await sandboxed.go(["env", "GOPATH"], { dir: "." })).stdout.trim();
    for (const folder of [sandboxed.root, gopath, sandboxed.scratch]) {
      fs.writeFileSync(path.join(folder, "other.mod"), GO_MOD);
      const { ok } = await sandboxed.go(["mod", "edit", "-go=1.25", path.join(folder, "other.mod")], { dir: "." });
      expect({ folder, ok }).toEqual({ folder, ok: folder === sandboxed.scratch });
    }
  });

  test("there is no home, no process list, and no variable but those on the list", async () => {
    const { stdout } = await shell("ls / /etc; env");
    expect(String(stdout).split("\n")).not.toEqual(
      expect.arrayContaining([expect.stringMatching(/^(home|root|proc|passwd|HOME=.*)$/)]),
    );
    expect(String(stdout)).toContain("GOPROXY=off");
  });

  test("only a step that asks for it has a network", async () => {
    const server = net.createServer((socket) => socket.end());
    await once(server.listen(0, "127.0.0.1"), "listening");
    const connect = `: < /dev/tcp/127.0.0.1/${(server.address() as AddressInfo).port}`;
    const statuses = [await shell(connect), await shell(connect, { read: [], write: [], network: true })];
    server.close();
    expect(statuses.map(({ status }) => status)).toEqual([1, 0]);
  });

  test("each repository, and each pull request from a fork, has caches of its own", async () => {
    const shop = github.repositories.get("acme/shop")!;
    const other = github.createRepository("acme/other", { "go.mod": GO_MOD });
    const caches = [];
    for (const [repository, fork] of [[shop], [shop], [other], [shop, "1"], [shop, "2"]] as const) {
      const runner = await runnerOn(host, repository, { fork });
      const { stdout } = await runner.go(["env", "GOCACHE", "GOMODCACHE"], { dir: "." });
      caches.push(stdout.trim().split("\n"));
      await runner.close();
    }
    expect(caches[1]).toEqual(caches[0]);
    expect(new Set(caches.flat()).size).toBe(4 * 2);
  });
});
