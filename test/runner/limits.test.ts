import { once } from "node:events";
import net, { type AddressInfo } from "node:net";
import { expect, test } from "@jest/globals";
import { LimitGuard, type Limits } from "../../src/runner/limits.ts";
import { Tools } from "../../src/runner/tool-runner.ts";
import { limitsWith } from "./support.ts";

/** Runs a script as the child of a shell, so that it is the tree that counts. */
function runWithin(limits: Partial<Limits>, script: string, signal = new AbortController().signal) {
  const guard = new LimitGuard(limitsWith(limits), signal);
  const args = ["-c", '"$0" -e "$1" & wait', process.execPath, script];
  return new Tools(guard.signal, guard.watch)
    .run({ program: "/bin/sh", args, cwd: "/", env: {} })
    .finally(() => guard.stop());
}

const STAY = "setTimeout(() => {}, 200_000);";
const onLinux = process.platform === "linux" ? test : test.skip;

test("names the time limit", async () => {
  await expect(runWithin({ seconds: 0.2 }, STAY)).rejects.toThrow(/time limit of 0.2 s.*TYPEMEND_MAX_SECONDS/);
});

test("names the output limit", async () => {
  const script = `console.error("x".repeat(2_000_000)); ${STAY}`;
  await expect(runWithin({ output: 1 }, script)).rejects.toThrow(/output limit of 1 MB.*TYPEMEND_MAX_OUTPUT_MB/);
});

onLinux("names the memory limit", async () => {
  const script = `globalThis.held = Buffer.alloc(150_000_000, 1); ${STAY}`;
  await expect(runWithin({ memory: 100 }, script)).rejects.toThrow(/memory limit of 100 MB.*TYPEMEND_MAX_MEMORY_MB/);
});

test("lets a tool within the limits finish", async () => {
  const result = await runWithin({ memory: 100, output: 1 }, 'setTimeout(() => console.log("done"), 400)');
  expect(result).toEqual({ ok: true, stdout: "done\n", stderr: "" });
});

test("ends the whole process tree", async () => {
  const server = net.createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  const controller = new AbortController();
  const script = `require("net").connect(${(server.address() as AddressInfo).port}, "127.0.0.1"); ${STAY}`;
  const running = runWithin({}, script, controller.signal);
  const [lifeline] = await once(server, "connection");

  controller.abort(new Error("enough"));

  await Promise.all([expect(running).rejects.toThrow("enough"), once(lifeline.resume(), "close")]);
  server.close();
});
