import { expect, test } from "@jest/globals";
import { LocalGitHub } from "../local-github/index.ts";
import { folderWith } from "../runner/support.ts";
import { isAvailable } from "../support/services.ts";
import { CLI, start, typemend } from "./run-cli.ts";

const withBubblewrap = isAvailable("bubblewrap") ? test : test.skip;

withBubblewrap("a machine that has it all passes", async () => {
  expect(await typemend("doctor", folderWith())).toEqual({
    status: 0,
    stdout: expect.stringMatching(
      /^ok +Git .*\nok +Go +go1.*\nok +Checker .*\nok +Sandbox .*\nskipped +App .*\n\nNo check failed/,
    ),
    stderr: "",
  });
});

test("no Go and an old git each get their remedy", async () => {
  const PATH = folderWith({ git: "#!/bin/sh\necho git version 2.9.5\n" });
  expect(await typemend("doctor", PATH, { PATH })).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/failed +Git .*Install git 2\.31.*\nfailed +Go .*go\.dev\/dl.*2 checks failed/s),
  });
});

withBubblewrap("where AppArmor is what refuses the App its namespaces, it prints the profile", async () => {
  const github = await LocalGitHub.start();
  const settings = folderWith({ apparmor_restrict_unprivileged_userns: "1\n" });
  const ubuntu = [
    "--dev-bind",
    "/",
    "/",
    "--ro-bind",
    settings,
    "/proc/sys/kernel",
    "--unshare-user",
    "--disable-userns",
  ];
  const { ended } = start("bwrap", [...ubuntu, process.execPath, CLI, "doctor"], { cwd: settings, env: github.env });
  const { status, stdout } = await ended.finally(() => github.stop());
  expect(status).toBe(1);
  expect(stdout).toMatch(
    /failed +Sandbox .*profile bwrap \S+\/bwrap flags=\(unconfined\) \{\s+userns,.*ok +Credentials/s,
  );
});
