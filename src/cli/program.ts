import { Command, Option } from "commander";
import { FORMAT_NAMES } from "./formats/index.ts";
import type { ReviewOptions } from "./options.ts";
import { inSession } from "./session.ts";
import { lookOf } from "./terminal/look.ts";
import { VERSION } from "./version.ts";

const REVIEW_HELP = `
Examples:
  typemend review                   what this branch and its uncommitted work change
  typemend review --all ./store     every package in one folder
  typemend review --fix             apply the safe fixes and show what is left
  typemend review --pr OWNER/REPO#N a pull request, with GITHUB_TOKEN if it is private

Exit status: 0 nothing found, 1 findings, 2 could not analyse or wrong usage.`;

type OnStatus = (status: number) => void;

/** Each command imports its own code when it runs, so that none waits for another's libraries to load. */
export function createProgram(onStatus: OnStatus): Command {
  const program = new Command("typemend")
    .description("Finds type mismatches, typed nils and receiver mistakes in Go, with fixes that compile.")
    .version(VERSION)
    .showHelpAfterError("Add --help to see the usage.")
    .exitOverride();

  addReview(program, onStatus);
  program
    .command("explain")
    .description("say what a rule finds and why, or list the rules")
    .argument("[RULE]", "a rule or a family")
    .action(async (rule: string | undefined) => {
      const { explain } = await import("./explain.ts");
      process.stdout.write(explain(rule, lookOf(process.stdout)));
    });
  program
    .command("serve")
    .description("run the GitHub App, or register it if APP_ID is not set")
    .action(async () => (await import("../app/serve.ts")).serve());
  program
    .command("worker")
    .description("run the App's reviews from the queue at REDIS_URL")
    .action(async () => (await import("../app/worker.ts")).work());
  program
    .command("action", { hidden: true })
    .description("the review step of the GitHub Action")
    .action(async () => onStatus(await inSession((await import("./action/run-action.ts")).runAction)));
  return program;
}

function addReview(program: Command, onStatus: OnStatus): void {
  program
    .command("review")
    .description("review a checkout or a pull request")
    .argument("[DIR]", "review only the packages in this folder (default: the whole repository)")
    .option("--base <REF>", "review what changed since the merge base with REF (default: the default branch)")
    .addOption(new Option("--all", "review everything, in a git repository or not").conflicts("base"))
    .addOption(new Option("--format <FORMAT>", "how to print the findings").choices(FORMAT_NAMES).default("text"))
    .option("--no-build", "stop after type-checking, without running `go build`")
    .option("--fix", "apply the recommended fixes that are safe")
    .option("--unsafe", "with --fix, also apply those that have a consequence to check")
    .addOption(
      new Option("--pr <PULL>", "review a pull request, given as OWNER/REPO#N or by its URL").conflicts([
        "base",
        "all",
        "fix",
      ]),
    )
    .option("--post", "with --pr, also post the review, using GITHUB_TOKEN")
    .addHelpText("after", REVIEW_HELP)
    .action(async (dir: string | undefined, options: ReviewOptions, command: Command) => {
      const { pr } = options;
      if (options.unsafe && !options.fix) command.error("error: option '--unsafe' needs option '--fix'");
      if (options.post && pr === undefined) command.error("error: option '--post' needs option '--pr'");
      if (dir !== undefined && pr !== undefined) command.error("error: option '--pr' takes no DIR");
      const status = await inSession(async (session) =>
        pr === undefined
          ? (await import("./review-checkout.ts")).reviewCheckout(dir, options, session)
          : (await import("./review-pull-request.ts")).reviewPullRequest(pr, options, session),
      );
      onStatus(status);
    });
}
