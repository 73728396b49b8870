import { afterAll, afterEach, beforeAll } from "@jest/globals";
import { dataFolder } from "../../../src/runner/data-folder.ts";
import { LocalGitHub } from "../../local-github/index.ts";
import { GO_MOD } from "../../support/scratch.ts";
import { CLEAN } from "../run-cli.ts";
import { builtCache, runSteps } from "./run-steps.ts";

/** A local GitHub for the tests of one file, and runs of the Action on its pull requests. */
export function useWorkflow() {
  const world = {
    github: undefined as LocalGitHub,

    /** In a new private repository, whose `main` has a module and `base`. */
    openPull(files, { base = {}, ...options } = {}) {
      const main = { "go.mod": GO_MOD, "p.go": CLEAN, ...base };
      const repository = world.github.createRepository(`acme/r${world.github.nextId()}`, main, { isPrivate: true });
      return repository.openPullRequest(files, options);
    },

    run(pull, { permissions, event = { pull_request: pull.json() }, ...rest } = {}) {
      const token = world.github.app.workflowToken(permissions);
      return runSteps({ repository: pull.repository, token, event, ...rest, cache: builtCache(dataFolder()) });
    },
  };
  beforeAll(async () => void (world.github = await LocalGitHub.start()));
  afterEach(() => world.github.faults.clear());
  afterAll(() => world.github.stop());
  return world;
}

/** The annotations and other commands in a log that a runner would act on. */
export function commands(log: string) {
  const lines = log.replace(/^::stop-commands::(.+)$.*?^::\1::$/gms, "").match(/^ *::.*|.*##\[.*/gm) ?? [];
  return lines.filter((line) => !line.startsWith("::remove-matcher "));
}

/** The lines of a log that setup-go's problem matcher turns into errors. `stop-commands` does not stop it. */
export function matchedByGo(log: string) {
  const [watched] = log.split(/^::remove-matcher owner=go::$/m);
  return watched.split("\n").filter((line) => !line.startsWith("::") && /\.go:(\d+:\d+:)? /.test(line));
}
