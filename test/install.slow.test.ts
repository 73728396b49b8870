// Runs the install commands as the manual prints them.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "@jest/globals";
import { VERSION } from "../src/cli/version.ts";
import { NEEDS_SAFE_FIX, places, start } from "./cli/run-cli.ts";
import { startRegistry } from "./support/local-registry.ts";
import { commitFiles, gitIn, GO_MOD, inScratch, writeFiles } from "./support/scratch.ts";
import { toolFolder } from "./support/services.ts";

const read = (file) => fs.readFileSync(file, "utf8");
const [, manual] = /^## Installing\n(.*?)^## /ms.exec(read("docs/cli.md"));
const ROUTES = [...manual.matchAll(/^# (.+)\n((?:[^#`\n].*\n)+)/gm)].map(([, name, commands]) => ({ name, commands }));

const shared = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "typemend-install-")));
const repository = `${shared}/repository`;
let registry;

beforeAll(async () => {
  const listed = gitIn(".", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0");
  for (const file of listed.filter(fs.existsSync)) fs.cpSync(file, `${repository}/${file}`);
  commitFiles(repository, {});
  registry = await startRegistry();

  // A release's package is the built files, with no script to run.
  const released = `${shared}/release/package`;
  fs.cpSync("dist", `${released}/dist`, { recursive: true });
  fs.cpSync("scripts/typemend.js", `${released}/scripts/typemend.js`);
  writeFiles(released, { "package.json": JSON.stringify({ ...JSON.parse(read("package.json")), scripts: undefined }) });
  await start("tar", ["-czf", "../release.tgz", "package"], { cwd: `${shared}/release` }).ended;
  registry.files.set(`/releases/download/v${VERSION}/typemend-${VERSION}.tgz`, `${shared}/release.tgz`);
});
afterAll(() => {
  registry.stop();
  fs.rmSync(shared, { recursive: true, force: true });
});

test("the manual has five routes, and the README's is one of them", () => {
  const [, readme] = /```sh\n(git clone .*?\n)\n/s.exec(read("README.md"));
  expect(ROUTES).toHaveLength(5);
  expect(ROUTES.map(({ commands }) => commands)).toContain(readme);
});

for (const major of [10, 12]) {
  const tools = toolFolder(`npm-${major}`);

  (tools ? describe : describe.skip)(`npm ${major}`, () => {
    function shell(dir: string, commands: string) {
      const script = commands
        // npm 12 asks for no leave to fetch from the registry's own host, so the release gets another name for it.
        .replace("URL/releases", `http://localhost:${registry.port}/releases`)
        .replaceAll("URL", `file://${repository}`)
        .replaceAll("VERSION", VERSION);
      const inherited = Object.keys(process.env).filter((name) => /^npm_/i.test(name));
      const env = {
        ...Object.fromEntries(inherited.map((name) => [name, undefined])),
        PATH: [`${dir}/global/bin`, `${dir}/node_modules/.bin`, `${tools}/node_modules/.bin`, process.env.PATH].join(
          path.delimiter,
        ),
        GOPROXY: "off",
        npm_config_userconfig: `${dir}/no-settings`,
        npm_config_prefix: `${dir}/global`,
        npm_config_cache: `${shared}/cache`,
        npm_config_registry: registry.url,
        npm_config_noproxy: "localhost,127.0.0.1",
        npm_config_audit: "false",
        npm_config_update_notifier: "false",
      };
      fs.mkdirSync(`${dir}/global/lib`, { recursive: true });
      return start("bash", ["-ec", script], { cwd: dir, env }).ended;
    }

    test.each(ROUTES)("$name", ({ commands }) =>
      inScratch(async (dir) => {
        writeFiles(dir, { "package.json": "{}", "module/go.mod": GO_MOD, "module/widen.go": NEEDS_SAFE_FIX });
        const { status, stdout, stderr } = await shell(dir, `npm --version\n${commands}`);
        expect({ status, stderr: status === 0 ? "" : stderr }).toEqual({ status: 0, stderr: "" });
        expect(stdout).toMatch(new RegExp(`^${major}\\.`));

        expect(places(await shell(dir, "cd module; typemend --all --no-build --json"))).toEqual(["widen.go:4"]);
      }),
    );

    if (major === 10) return;

    test("a clone that is installed without its build gives a command that says so", () =>
      inScratch(async (dir) => {
        const ended = await shell(dir, "git clone URL typemend\nnpm install --global ./typemend\ntypemend version");
        expect(ended).toMatchObject({ status: 2, stderr: expect.stringContaining(`\`npm run build\` in ${dir}`) });
      }));
  });
}
