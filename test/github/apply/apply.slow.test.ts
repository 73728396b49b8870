import { describe, expect, test } from "@jest/globals";
import { BAD_GATEWAY } from "../../local-github/faults.ts";
import { BOT, commitsAfter, LABEL, notes, useHost, WORKFLOW_PATH } from "./hosts.ts";

const scale = (type) => `package m\n\nfunc Scale(by ${type}) {}\n`;
const BASE = {
  "scale.go": scale("int32"),
  "use.go": { content: "package m\n\nfunc Use(n int32) { Scale(n) }\n", mode: "100755" },
};
/** It leaves a use behind, whose fix is safe. */
const WIDEN = { "scale.go": scale("int64") };
/** Its fix can lose bits. */
const NARROW = { "narrow.go": "package m\n\nfunc Narrow(n int64) int32 {\n\treturn n\n}\n" };
const UPDATE_REF = /^PATCH .*\/git\/refs\//;

describe.each(["App", "Action"] as const)("the %s", (kind) => {
  const host = useHost(kind);
  const open = (files, options = {}) => host.open(files, { ...options, base: { ...BASE, ...options.base } });
  const label = (pull, sender?) => host.quietly(() => pull.addLabel(LABEL, sender));

  test("commits the safe fixes for a listed author once, through 502s, and leaves the others to a comment", async () => {
    const pull = await open({ ...WIDEN, ...NARROW }, { author: BOT });
    const opened = pull.head;
    for (const request of [/^POST .*\/git\/commits$/, UPDATE_REF, /^POST .*\/reviews$/]) {
      host.github.faults.add({ request, reply: BAD_GATEWAY, performed: true });
    }
    await host.handle(pull);
    expect(commitsAfter(opened, pull)).toEqual([
      expect.stringMatching(
        /^Apply 1 fix from typemend\n\n- use.go:3: Convert .*\n {2}.*`int64`.*\n\n\[dependabot skip\]\n/,
      ),
    ]);
    expect(pull.read("use.go")).toContain("Scale(int64(n))");
    expect(pull.repository.git.mode(pull.head, "use.go")).toBe("100755");
    expect(notes(pull)).toEqual([expect.stringContaining(`Committed as ${pull.head}.`)]);
    expect(pull.comments).toMatchObject([{ path: "narrow.go", commit: pull.head }]);
    expect(pull.repository.runsOn(pull.head)).toMatchObject([{ output: { title: "1 error" } }]);

    await host.quietly(() => pull.moveTo(opened));
    await host.handle(pull);
    expect(pull.head).toBe(opened);
  });

  test("makes no commit on top of its own", async () => {
    const pull = await open(WIDEN, { author: "renovate[bot]" });
    await host.handle(pull);
    expect(await pull.checked()).toMatchObject({ conclusion: "success" });
    const { git } = pull.repository;
    expect(git.message(pull.head)).not.toContain("dependabot");

    const own = git.commit(pull.head, { "use.go": BASE["use.go"] }, git.message(pull.head));
    await host.quietly(() => pull.moveTo(own));
    await host.handle(pull);
    expect([pull.head, pull.comments.length]).toEqual([own, 1]);
  });

  test("commits unasked only on a head that a listed author wrote, and signs off as the settings say", async () => {
    const settings = `commitFixesFor: "${BOT}"\nsignOff: Build Bot <bot@example.com>\n`;
    const pull = await open(WIDEN, { author: BOT, base: { ".github/typemend.yml": settings } });
    const pushAs = async (writers) => {
      await host.quietly(() => pull.push({ "notes.txt": JSON.stringify(writers) }, writers));
      const pushed = pull.head;
      await host.handle(pull);
      return commitsAfter(pushed, pull);
    };

    expect(await pushAs({ author: "maintainer", committer: "web-flow" })).toEqual([]);
    expect(host.summary(pull)).toMatch(/Nothing was committed.*`maintainer`, who is not listed/);
    expect(await pushAs({ author: BOT, committer: "stranger" })).toEqual([]);
    expect(host.summary(pull)).toContain("links to no account");
    expect(await pushAs({ author: BOT, committer: "noreply" })).toEqual([
      expect.stringMatching(/\nTypemend-Fixes: \w+\nSigned-off-by: Build Bot <bot@example\.com>$/),
    ]);
  });

  test("tidies a sibling module for a listed author, and tells anybody else on the line that made it untidy", async () => {
    const goMod = (name, go, rest = "") => `module example.com/${name}\n\ngo ${go}\n${rest}`;
    const demo = (go) => goMod("demo", go, "\nrequire example.com/m v0.0.0\n\nreplace example.com/m => ../\n");
    const base = {
      "go.mod": goMod("m", "1.26.0"),
      "demo/go.mod": demo("1.26.0"),
      "demo/demo.go": 'package demo\n\nimport "example.com/m"\n\nvar Scale = m.Scale\n',
    };
    const raised = { "go.mod": goMod("m", "1.26.1") };

    const bots = await open(raised, { base, author: BOT });
    await host.handle(bots);
    expect(bots.read("demo/go.mod")).toBe(demo("1.26.1"));
    expect(await bots.checked()).toMatchObject({ conclusion: "success" });

    const persons = await open(raised, { base });
    await host.handle(persons);
    expect(persons.comments).toMatchObject([{ path: "go.mod", line: 3, body: expect.stringContaining("+go 1.26.1") }]);
  });

  test("commits nothing that does not help the real build", async () => {
    // Only the compiler sees this error.
    const unbuildable = {
      "cmd/main.go": 'package main\n\nimport _ "unsafe"\n\n//go:linkname f\nvar X = 0\n\nfunc main() {}\n',
    };
    const pull = await open({ ...WIDEN, ...unbuildable }, { author: BOT });
    const opened = pull.head;
    await host.handle(pull);
    expect(pull.head).toBe(opened);
    expect(host.summary(pull)).toMatch(/Nothing was committed.*no fewer/);
  });

  test("goes by the default branch's list, and names the one click that commits a fix outside the diff", async () => {
    const pull = await open({ ...WIDEN, ".github/typemend.yml": "commitFixesFor: author\n" });
    const opened = pull.head;
    await host.handle(pull);
    expect(pull.head).toBe(opened);
    expect(pull.comments[0].body).toContain(
      kind === "App" ? "press **Apply fixes**" : "add the label `typemend:apply`",
    );
  });

  test.each([
    ["a protected branch", {}, /The branch `change-1` is protected/],
    ["a missing permission", { canWrite: false }, /does not have `contents: write`/],
    ["a fork", { fork: true }, /which is a fork's/],
  ])("answers %s clearly, and names the command", async (_, options, reason) => {
    const pull = await open(WIDEN, { author: BOT, ...options });
    const opened = pull.head;
    pull.repository.protectedBranches.add(pull.branch);
    await host.handle(pull);
    expect(host.summary(pull)).toMatch(reason);
    expect(pull.comments[0].body).toContain("run `typemend review --fix` on this branch");
    expect(pull.head).toBe(opened);
  });

  test("takes the label only from someone with write access, on the head that they saw, and takes it off", async () => {
    const pull = await open({ ...WIDEN, ...NARROW }, { base: { ".github/typemend.yml": "" }, author: BOT });
    await label(pull, "passer-by");
    await host.handle(pull);
    expect(pull.labels.size).toBe(0);

    const delivery = await label(pull);
    await host.quietly(() => pull.push({ "later.go": "package m\n" }));
    const pushed = pull.head;
    await host.handle(pull, { delivery });
    expect([pull.head, pull.labels.size]).toEqual([pushed, 0]);

    await label(pull);
    await host.handle(pull);
    expect(commitsAfter(pushed, pull)).toEqual([
      expect.stringMatching(/^Apply 2 fixes[^[]*Requested-by: maintainer\n/),
    ]);
    expect(await pull.checked()).toMatchObject({ conclusion: "success" });
    expect(pull.labels.size).toBe(0);
    expect(notes(pull)).toEqual([
      expect.stringContaining("`passer-by` does not have write access"),
      expect.stringContaining("has a newer commit"),
      expect.stringContaining(`Committed as ${pull.head}`),
    ]);
  });

  test.each([
    ["the label, before the commit", "author", /^POST .*\/git\/trees$/],
    ["the label, as it pushes", "author", UPDATE_REF],
    ["the setting, as it pushes", BOT, UPDATE_REF],
  ])("loses and doubles nothing when killed at work on %s", async (_, author, request) => {
    const pull = await open(WIDEN, { author });
    const opened = pull.head;
    if (author !== BOT) await label(pull);
    await host.handleWithKill(pull, request);
    expect(commitsAfter(opened, pull)).toHaveLength(1);
    expect(await pull.checked()).toMatchObject({ conclusion: "success" });
    expect(pull.labels.size).toBe(0);
    expect(notes(pull).filter((note) => !note.includes(`Committed as ${pull.head}`))).toEqual([]);
    if (author !== BOT) expect(notes(pull)).toHaveLength(1);
  });

  if (kind === "App") return;

  test("answers a label whose own run was cancelled, by the same rules", async () => {
    const pull = await open(WIDEN);
    const opened = pull.head;
    const otherLabel = () => host.quietly(() => pull.addLabel("bug"));
    await label(pull, "passer-by");
    await otherLabel();
    await host.handle(pull);
    expect([pull.head, pull.labels.has(LABEL)]).toEqual([opened, false]);

    await label(pull);
    const forOldHead = await otherLabel();
    await host.quietly(() => pull.push({ "later.go": "package m\n" }));
    const pushed = pull.head;
    await host.handle(pull);
    expect([pull.head, pull.labels.has(LABEL)]).toEqual([pushed, false]);

    await label(pull);
    await host.handle(pull, { delivery: forOldHead });
    expect([pull.head, pull.labels.has(LABEL)]).toEqual([pushed, true]);
    await otherLabel();
    await host.handle(pull);
    expect(commitsAfter(pushed, pull)).toEqual([expect.stringContaining("Requested-by: maintainer\n")]);
    expect(notes(pull)).toEqual([
      expect.stringContaining("`passer-by` does not have write access"),
      expect.stringContaining("has a newer commit"),
      expect.stringContaining(`Committed as ${pull.head}`),
    ]);
  });

  test("says that the workflow's token starts no workflow, and passes for the new commit", async () => {
    const pull = await open(WIDEN, { author: BOT });
    await host.handle(pull);
    expect(host.run).toMatchObject({ status: 0, outputs: { conclusion: "success", commit: pull.head } });
    for (const text of [host.run.summary, host.run.log, notes(pull)[0]]) expect(text).toContain("starts no workflow");
  });

  test("pushes with `commit-token`, and leaves the new commit to the run that this starts", async () => {
    const pull = await open(WIDEN, { author: BOT, canWrite: false });
    await host.handle(pull, { inputs: { "commit-token": "expired" } });
    expect(host.run.summary).toContain("The token in `commit-token` is not valid");
    await host.handle(pull, { inputs: { "commit-token": host.github.app.userToken("maintainer") } });
    expect(host.run).toMatchObject({ status: 1, outputs: { commit: pull.head } });
    expect(host.run.summary).not.toContain("starts no workflow");
    expect(pull.repository.runsOn(pull.head)).toEqual([]);
  });

  test("commits nothing on `pull_request_target`, and names no label that would start nothing", async () => {
    const pull = await open(WIDEN, { author: BOT });
    const opened = pull.head;
    await label(pull);
    await host.handle(pull, { env: { GITHUB_EVENT_NAME: "pull_request_target" } });
    expect(pull.head).toBe(opened);

    const deaf = await open(WIDEN, { base: { [WORKFLOW_PATH]: "on: pull_request\n" } });
    await host.handle(deaf);
    for (const { comments } of [pull, deaf]) expect(comments[0].body).toContain("run `typemend review --fix`");
  });
});
