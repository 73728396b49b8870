import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { checkerBinary } from "../../src/runner/checker-binary.ts";
import { checkOut } from "../../src/runner/checkout.ts";
import { Store } from "../../src/runner/store.ts";
import { findToolchain } from "../../src/runner/toolchain.ts";
import { BAD_GATEWAY } from "../local-github/faults.ts";
import { LocalGitHub } from "../local-github/index.ts";
import { folderWith } from "./support.ts";

let github: LocalGitHub;
beforeAll(async () => void (github = await LocalGitHub.start()));
afterAll(() => github.stop());

function fetchOf(name: string) {
  const repository = github.createRepository(`acme/${name}`, { "a.go": "package a\n" });
  return checkOut({ cloneUrl: repository.cloneUrl, head: repository.tip() }, new Store(folderWith()));
}

test.concurrent("gives up on a server that keeps failing", async () => {
  github.faults.add({ request: /failing.git/, reply: BAD_GATEWAY, times: Infinity });
  await expect(fetchOf("failing")).rejects.toThrow(/^Could not fetch from .*\nfatal: .*502/);
});

test.concurrent("gives up on a server that never answers", async () => {
  void github.faults.hold(/silent.git/).then(() => github.faults.hold(/silent.git/));
  await expect(fetchOf("silent")).rejects.toThrow("The server stopped answering");
});

test.concurrent(
  "compiles the checker for this machine once, whatever the user builds for and however many ask",
  async () => {
    const TYPEMEND_DATA = folderWith();
    const env = { ...process.env, TYPEMEND_DATA, GOOS: "plan9", GOFLAGS: "-mod=mod -race", GOPROXY: "off" };
    const toolchain = await findToolchain(env);
    let compilations = 0;
    const compile = () => checkerBinary(toolchain, { env, onCompile: () => compilations++ });

    const [binary] = await Promise.all([compile(), compile()]);

    expect(() => execFileSync(binary, { input: "" })).not.toThrow();
    expect(fs.readdirSync(path.dirname(binary))).toEqual([path.basename(binary)]);
    expect([await compile(), compilations]).toEqual([binary, 2]);
  },
);
