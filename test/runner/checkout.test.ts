import fs from "node:fs";
import path from "node:path";
import { afterAll, afterEach, beforeAll, expect, test } from "@jest/globals";
import { checkOut } from "../../src/runner/checkout.ts";
import { git } from "../../src/runner/git.ts";
import { LimitGuard } from "../../src/runner/limits.ts";
import { Store } from "../../src/runner/store.ts";
import { BAD_GATEWAY } from "../local-github/faults.ts";
import { LocalGitHub } from "../local-github/index.ts";
import { filesUnder, folderWith, limitsWith } from "./support.ts";

let github: LocalGitHub;
beforeAll(async () => void (github = await LocalGitHub.start()));
afterEach(() => github.faults.clear());
afterAll(() => github.stop());

const read = (root: string, name: string) => fs.readFileSync(path.join(root, name), "utf8");

test("checks out a fork's head from a private repository, and leaves no token on disk", async () => {
  const repository = github.createRepository("acme/private", { "a.go": "package a\n" }, { isPrivate: true });
  const pull = await repository.openPullRequest({ "b.go": "package a\n" }, { fork: true });
  const token = github.app.installationToken(repository.installation);
  const data = folderWith();
  const request = { cloneUrl: repository.cloneUrl, head: pull.head, base: repository.tip(), token: async () => token };

  const { root, remove } = await checkOut(request, new Store(data));

  expect(String(await git(["diff", "--name-only", repository.tip()], { cwd: root }))).toBe("b.go\n");
  const everything = filesUnder(data).map((file) => fs.readFileSync(file, "latin1"));
  for (const secret of [token, btoa(`x-access-token:${token}`)]) expect(everything.join()).not.toContain(secret);
  await remove();
  expect(fs.existsSync(root)).toBe(false);
});

test("gives each file the bytes of its blob, whatever the attributes ask", async () => {
  const files = {
    ".gitattributes": "* text eol=crlf ident\n",
    "a.go": "// $Id$\npackage a\n",
    "b.go": "package a\r\n",
  };
  const repository = github.createRepository("acme/attributes", files);
  const { root } = await checkOut({ cloneUrl: repository.cloneUrl, head: repository.tip() }, new Store(folderWith()));
  expect([read(root, "a.go"), read(root, "b.go")]).toEqual([files["a.go"], files["b.go"]]);
  expect(String(await git(["diff", "HEAD"], { cwd: root }))).toBe("");
});

test("checks out several commits of one repository at once, also after git was killed there", async () => {
  const repository = github.createRepository("acme/busy", { version: "0" });
  const data = folderWith();
  const at = (head: string) => checkOut({ cloneUrl: repository.cloneUrl, head }, new Store(data));
  await at(repository.tip());
  const bare = fs.readdirSync(path.join(data, "store")).find((name) => name.startsWith("git-"))!;
  fs.writeFileSync(path.join(data, "store", bare, "shallow.lock"), "");

  const checkouts = await Promise.all(["1", "2", "3"].map((version) => at(repository.commit({ version }))));

  expect(checkouts.map(({ root }) => read(root, "version"))).toEqual(["1", "2", "3"]);
});

test("fetches again after a failure, with a new token", async () => {
  const repository = github.createRepository("acme/flaky", { version: "0" }, { isPrivate: true });
  github.faults.add({ request: /flaky.git\/git-upload-pack/, reply: BAD_GATEWAY });
  const token = async (attempt: number) =>
    attempt ? github.app.installationToken(repository.installation) : "expired";
  const request = { cloneUrl: repository.cloneUrl, head: repository.tip(), token };
  expect(read((await checkOut(request, new Store(folderWith()))).root, "version")).toBe("0");
});

test("an `insteadOf` for the host's private modules does not redirect the fetch", async () => {
  const repository = github.createRepository("acme/rewritten", { version: "0" }, { isPrivate: true });
  const token = async () => github.app.installationToken(repository.installation);
  const settings = folderWith({
    config: `[url "${folderWith()}/"]\ninsteadOf = ${new URL("/", repository.cloneUrl)}\n`,
  });
  process.env.GIT_CONFIG_GLOBAL = `${settings}/config`;
  try {
    await expect(git(["ls-remote", repository.cloneUrl], { cwd: settings })).rejects.toThrow("not appear to be a git");
    const request = { cloneUrl: repository.cloneUrl, head: repository.tip(), token };
    expect(read((await checkOut(request, new Store(folderWith()))).root, "version")).toBe("0");
  } finally {
    delete process.env.GIT_CONFIG_GLOBAL;
  }
});

test.each([
  [{ repository: 1 }, /^The checkout went past the repository size limit of 1 MB.*TYPEMEND_MAX_REPOSITORY_MB/],
  [{ file: 1 }, /^"big.go" went past the file size limit of 1 MB.*TYPEMEND_MAX_FILE_MB/],
])("refuses a commit past %j before writing it", async (limits, message) => {
  const files = { "asset.bin": "x".repeat(1_200_000), "big.go": "/".repeat(1_200_000) };
  const repository = github.createRepository(`acme/large-${Object.keys(limits)}`, files);
  const guard = new LimitGuard(limitsWith(limits), new AbortController().signal);
  const data = folderWith();
  const checkout = checkOut({ cloneUrl: repository.cloneUrl, head: repository.tip(), guard }, new Store(data));
  await expect(checkout.finally(() => guard.stop())).rejects.toThrow(message);
  expect(fs.readdirSync(path.join(data, "store"))).toEqual([expect.stringMatching(/^git-/)]);
});
