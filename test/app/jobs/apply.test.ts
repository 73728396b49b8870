import { expect, test } from "@jest/globals";
import { mismatches, useWorld } from "./world.ts";

const world = useWorld();

test("the button makes one commit with the fixes in and outside the diff, and keeps file modes", async () => {
  const script = { content: "package m\n\nfunc Use(n int32) { Scale(n) }\n", mode: "100755" } as const;
  const scale = (type) => `package m\n\nfunc Scale(by ${type}) {}\n`;
  const repository = world.repository({ "scale.go": scale("int32"), "use.go": script }, { canWrite: true });
  const pull = await repository.openPullRequest({ "scale.go": scale("int64"), "a.go": mismatches("A") });
  const [run, reviewed] = [await pull.checked(), pull.head];
  expect(run.actions).toMatchObject([{ identifier: "apply" }]);

  await world.app.handled(repository.pressButton(run, "apply", "passer-by"));
  expect(run.output.summary).toMatch(/^> .*Nothing was committed. `passer-by` does not have write access/);
  expect(pull.head).toBe(reviewed);

  const press = await repository.pressButton(run, "apply");
  await world.app.handled(press);
  expect(await pull.checked()).toMatchObject({ conclusion: "success", actions: [] });
  await world.app.handled(world.github.webhooks.redeliver(press));
  expect(repository.git.run(["rev-parse", `${pull.head}^`])).toBe(reviewed);
  expect(pull.read("use.go")).toContain("Scale(int64(n))");
  expect(["use.go", "a.go"].map((path) => repository.git.mode(pull.head, path))).toEqual(["100755", "100644"]);
  expect(run.output.summary.match(/^> .*/gm)).toEqual([`> **Apply fixes:** Committed as ${pull.head}.`]);
  expect(run.actions).toEqual([]);
});

test("the button never commits onto a head that has moved, even backwards or at the last moment", async () => {
  const repository = world.repository({}, { canWrite: true });
  const pull = await repository.openPullRequest({ "a.go": mismatches("A") });
  const [run, reviewed] = [await pull.checked(), pull.head];
  const moves = [
    [/^POST .*\/git\/commits$/, repository.tip()],
    [/^PATCH .*\/git\/refs\//, repository.git.commit(reviewed, { "a.go": null })],
  ] as const;
  for (const [moment, sha] of moves) {
    await world.app.handled(pull.moveTo(reviewed));
    const held = world.github.faults.hold(moment);
    await repository.pressButton(run, "apply");
    const release = await held;
    const push = await pull.moveTo(sha);
    release();
    await world.app.handled(push);
    expect(pull.head).toBe(sha);
    expect(run.output.summary).toContain("Nothing was committed");
  }
  await world.app.handled(repository.pressButton(run, "apply"));
  expect(run.output.summary).toContain("has a newer commit");
});

test("a fork gets the patch and the command in place of the button", async () => {
  const repository = world.repository({}, { canWrite: true });
  const pull = await repository.openPullRequest({ "a.go": mismatches("A") }, { fork: true });
  const run = await pull.checked();
  expect(run.actions).toEqual([]);
  expect(run.output.summary).toMatch(/`typemend review --fix`[^]*\n\+\treturn int64\(n\)\n/);

  await world.app.handled(repository.pressButton(run, "apply"));
  expect(run.output.summary).toContain("cannot write to this branch");
  expect(run.actions).toEqual([]);
});
