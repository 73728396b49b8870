import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import net, { type AddressInfo } from "node:net";
import os from "node:os";
import path from "node:path";

const PROBES = {
  bubblewrap: ["bwrap", "--unshare-all", "--ro-bind", "/", "/", "true"],
  "redis-server": ["redis-server", "--version"],
};

/** Whether the tests that need this Debian package can run. `TYPEMEND_TEST_SKIP_NOTHING` makes its absence an error. */
export function isAvailable(name: keyof typeof PROBES) {
  const [program, ...args] = PROBES[name];
  return spawnSync(program, args).status === 0 || skipping(name, `apt-get install ${name}`);
}

/** The folder of a program that scripts/install-test-tools.sh gets, if it is there. */
export function toolFolder(name: string) {
  const folder = path.resolve("node_modules/.cache", name);
  return fs.existsSync(folder) ? folder : skipping(name, "bash scripts/install-test-tools.sh");
}

function skipping(name: string, remedy: string) {
  if (process.env.TYPEMEND_TEST_SKIP_NOTHING) throw new Error(`${name} does not run here`);
  process.stderr.write(`\nSKIPPING the tests that need ${name}, which does not run here: ${remedy}\n`);
  return false;
}

export async function freePort() {
  const server = net.createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

/** A real Redis on 127.0.0.1 that keeps nothing on disk. */
export async function startRedis(port?: number) {
  port ??= await freePort();
  // Replication writes a dump even so, which the next Redis to start in that folder would load.
  const cwd = fs.mkdtempSync(path.join(os.tmpdir(), "typemend-redis-"));
  const child = spawn("redis-server", ["--bind", "127.0.0.1", "--port", String(port), "--save", ""], { cwd });
  const exited = once(child, "exit");
  await new Promise<void>((resolve, reject) => {
    child.stdout.on("data", (chunk) => /ready to accept/i.test(String(chunk)) && resolve());
    void exited.then(() => reject(new Error("Redis did not start")));
  });
  return {
    port,
    url: `redis://127.0.0.1:${port}`,
    async stop() {
      child.kill("SIGKILL");
      await exited;
      fs.rmSync(cwd, { recursive: true, force: true });
    },
  };
}
