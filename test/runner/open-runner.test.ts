import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "@jest/globals";
import { openRunner } from "../../src/runner/open-runner.ts";
import { variableOf } from "../../src/runner/process.ts";
import { folderWith } from "./support.ts";

const root = folderWith({ "go.mod": "module example.com/m\n\ngo 1.26\n" });

test("says how to get Go when it is missing or too old", async () => {
  const open = (PATH: string) => openRunner({ root, env: { ...process.env, PATH } });
  await expect(open(folderWith())).rejects.toThrow(/not on the PATH.*1\.21 or later.*go\.dev\/dl/);
  await expect(open(folderWith({ go: "#!/bin/sh\necho go1.20.4\n" }))).rejects.toThrow(/go1\.20\.4.*1\.21 or later/);
});

test("finds the search path under Windows's name for it", () => {
  expect([variableOf({ Path: "C:\\Go" }, "PATH", "win32"), variableOf({ Path: "/go" }, "PATH", "linux")]).toEqual([
    "C:\\Go",
    undefined,
  ]);
});

test("names TYPEMEND_DATA when the data folder cannot be made", async () => {
  const env = { ...process.env, TYPEMEND_DATA: path.join(root, "go.mod", "data") };
  const runner = await openRunner({ root, env });
  await expect(runner.startChecker().finally(() => runner.close())).rejects.toThrow(
    /Cannot write to .*Set TYPEMEND_DATA/,
  );
});

test("opens on a broken go.mod, so that the review can report it", async () => {
  const runner = await openRunner({ root: folderWith({ "go.mod": "modul m\n" }) });
  expect(await runner.go(["list"], { dir: "." })).toMatchObject({
    ok: false,
    stderr: expect.stringContaining("modul"),
  });
  await runner.close();
});

test("keeps the user's flags, but never lets Go rewrite go.mod", async () => {
  const runner = await openRunner({ root, env: { ...process.env, GOFLAGS: "-tags=e2e -mod=mod" } });
  expect((await runner.go(["env", "GOFLAGS"], { dir: "." })).stdout).toBe("-tags=e2e -mod=readonly -buildvcs=false\n");
  await runner.close();
});

test("never runs cgo on a stranger's code", async () => {
  const runner = await openRunner({ root, untrusted: true });
  expect((await runner.go(["env", "CGO_ENABLED"], { dir: ".", env: { CGO_ENABLED: "1" } })).stdout).toBe("0\n");
  await runner.close();
});

test("an abort ends the checker, and closing removes the scratch folder", async () => {
  const controller = new AbortController();
  const runner = await openRunner({ root, signal: controller.signal });
  const { output, ended } = await runner.startChecker();
  const closed = once(output.resume(), "close");

  controller.abort(new Error("enough"));

  expect((await ended).message).toBe("enough");
  await closed;
  await runner.close();
  expect(fs.existsSync(runner.scratch)).toBe(false);
});
