import { Command, Option } from "commander";
import { FORMAT_NAMES, type FormatName } from "./formats/index.ts";
import { inSession } from "./session.ts";
import { lookOf } from "./terminal/look.ts";
import { VERSION } from "./version.ts";

export interface ReviewOptions {
  base?: string;
  all?: boolean;
  format: FormatName;
  build: boolean;
  fix?: boolean;
  unsafe?: boolean;
}

const REVIEW_HELP = `
Examples:
  typemend review                   what this branch and its uncommitted work change
  typemend review --all ./store     every package in one folder
  typemend review --fix             apply the safe fixes and show what is left

Exit status: 0 nothing found, 1 findings, 2 could not analyse or wrong usage.`;

/** Each command imports its own code when it runs, so that none waits for another's libraries to load. */
export function createProgram(onStatus: (status: number) => void): Command {
  const program = new Command("typemend")
    .description("Finds type mismatches, typed nils and receiver mistakes in Go, with fixes that compile.")
    .version(VERSION)
    .showHelpAfterError("Add --help to see the usage.")
    .exitOverride();

  program
    .command("review")
    .description("review a checkout")
    .argument("[DIR]", "review only the packages in this folder (default: the whole repository)")
    .option("--base <REF>", "review what changed since the merge base with REF (default: the default branch)")
    .addOption(new Option("--all", "review everything, in a git repository or not").conflicts("base"))
    .addOption(new Option("--format <FORMAT>", "how to print the findings").choices(FORMAT_NAMES).default("text"))
    .option("--no-build", "stop after type-checking, without running `go build`")
    .option("--fix", "apply the recommended fixes that are safe")
    .option("--unsafe", "with --fix, also apply those that have a consequence to check")
    .addHelpText("after", REVIEW_HELP)
    .action(async (dir: string | undefined, options: ReviewOptions, command: Command) => {
      if (options.unsafe && !options.fix) command.error("error: option '--unsafe' needs option '--fix'");
      const { reviewCheckout } = await import("./review-checkout.ts");
      onStatus(await inSession((session) => reviewCheckout(dir, options, session)));
    });

  program
    .command("explain")
    .description("say what a rule finds and why, or list the rules")
    .argument("[RULE]", "a rule or a family")
    .action(async (rule: string | undefined) => {
      const { explain } = await import("./explain.ts");
      process.stdout.write(explain(rule, lookOf(process.stdout)));
    });

  return program;
}
