import { afterAll, afterEach, beforeAll, expect } from "@jest/globals";
import type { Files } from "../../local-github/git-store.ts";
import { LocalGitHub } from "../../local-github/index.ts";
import { type AppProcess, startApp } from "../../support/app-process.ts";
import { GO_MOD } from "../../support/scratch.ts";

const CLEAN = "package m\n\nfunc Zero() int { return 0 }\n";

/** A function that returns an `int32` as an `int64`. Its second line is wrong. */
function mismatch(name: string) {
  return `func ${name}(n int32) int64 {\n\treturn n\n}\n`;
}

/** A file with one mismatch for each name, on lines 4, 8, 12 and so on. */
export function mismatches(...names: string[]) {
  return `package m\n\n${names.map(mismatch).join("\n")}`;
}

export const LOST_WRITE = `package m

type Counter struct{ count int }

func (c Counter) Set(count int) {
	c.count = count
}
`;

/** The real App and a local GitHub for the tests of one file. No test may leave a check run open. */
export function useWorld() {
  let repositories = 0;
  const world = {
    github: undefined as LocalGitHub,
    app: undefined as AppProcess,

    /** A new repository with a Go module. With `canWrite`, the App has `contents: write` there. */
    repository(files: Files = {}, { canWrite = false, isPrivate = false } = {}) {
      const name = `${canWrite ? "trusting" : "acme"}/repository-${++repositories}`;
      return world.github.createRepository(name, { "go.mod": GO_MOD, "zero.go": CLEAN, ...files }, { isPrivate });
    },
  };

  beforeAll(async () => {
    world.github = await LocalGitHub.start();
    world.github.install("trusting", { contents: "write" });
    world.app = await startApp(world.github);
  });
  afterEach(() => {
    world.github.faults.clear();
    const runs = [...world.github.repositories.values()].flatMap(({ checkRuns }) => checkRuns);
    expect(runs.filter(({ status }) => status !== "completed")).toEqual([]);
  });
  afterAll(async () => {
    await world.app?.stop();
    await world.github.stop();
  });
  return world;
}
