import { Command, Help, Option } from "commander";
import { Failure, messageOf } from "../failure.ts";
import { readCommandLine } from "./arguments.ts";
import { FORMAT_NAMES } from "./formats/index.ts";
import { oneOf, parseDuration, parsePlatforms, parseTags, type ReviewOptions } from "./options.ts";
import { EXIT_CLEAN } from "./outcome.ts";
import { inSession } from "./session.ts";
import { lookOf } from "./terminal/look.ts";
import { VERSION } from "./version.ts";

const EXAMPLES = `
Examples:
  typemend                      what this branch and its uncommitted work change
  typemend ./store/... main.go  only these, named as for \`go vet\`
  typemend --all                everything
  typemend --fix                apply the safe fixes and show what is left (also \`typemend fix\`)
  typemend --pr OWNER/REPO#N    a pull request, with GITHUB_TOKEN if it is private

Exit status: 0 nothing found, 1 findings, 2 could not analyse or wrong usage.`;

/** Go's build flags that alter no type. Scripts hand the same ones to each of Go's tools, so they are passed over. */
const IDLE_BUILD_FLAGS = [
  "--trimpath",
  "--buildvcs",
  "--modcacherw",
  "--ldflags <FLAGS>",
  "--gcflags <FLAGS>",
  "-p <N>",
];

const NO_INIT =
  "There is no `init` command, because typemend needs no set-up. Run `typemend` in a Go repository to review your " +
  "changes. Settings are optional, and go in `.github/typemend.yml`.";

/** What the commands learn of the command line, and leave for the exit status. */
interface Invocation {
  isBare: boolean;
  leadingWord?: string;
  status: number;
}

/** Runs the command that these arguments name, and gives its exit status. */
export async function runProgram(typed: string[]): Promise<number> {
  const invocation: Invocation = { isBare: false, status: EXIT_CLEAN };
  const program = createProgram(invocation);
  const { args, ...reading } = readCommandLine(typed, program);
  Object.assign(invocation, reading);
  await program.parseAsync(args, { from: "user" });
  return invocation.status;
}

/** Each command imports its own code when it runs, so that none waits for another's libraries to load. */
function createProgram(invocation: Invocation): Command {
  const program = new Command("typemend")
    .description("Finds type mismatches, typed nils and receiver mistakes in Go, with fixes that compile.")
    .usage("[command] [options] [PACKAGES...]")
    .version(VERSION)
    .showHelpAfterError("Add --help to see the usage.")
    .addHelpText("after", `\nWith no command it reviews. The options are those of \`review\`.\n${EXAMPLES}`)
    .exitOverride();

  const review = addReview(program, invocation);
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
    .command("doctor")
    .description("check Go, git, the sandbox and the App's set-up, and say how to mend them")
    .action(async () => {
      invocation.status = await inSession((await import("./doctor.ts")).doctor, { timeout: 0 });
    });
  program
    .command("version")
    .description("print the version")
    .action(() => void process.stdout.write(`${VERSION}\n`));
  program
    .command("action", { hidden: true })
    .description("the review step of the GitHub Action")
    .action(async () => {
      invocation.status = await inSession((await import("./action/run-action.ts")).runAction);
    });
  // This comes last, since a command takes over the help settings that its parent has when it is made.
  return program.configureHelp({
    visibleOptions: () => [...review.options.filter(({ hidden }) => !hidden), ...new Help().visibleOptions(program)],
  });
}

function addReview(program: Command, invocation: Invocation): Command {
  const review = program
    .command("review")
    .alias("run")
    .description("review a checkout or a pull request")
    .argument("[PACKAGES...]", "folders, Go files and import paths (default: the whole repository)")
    .addHelpText("after", EXAMPLES);
  for (const option of reviewOptions()) review.addOption(option);
  return review.action(async (words: string[], flags: ReviewOptions & { C?: string }) => {
    const { pr } = flags;
    if (flags.post && pr === undefined) review.error("error: option '--post' needs option '--pr'");
    if (flags.C !== undefined) changeFolder(flags.C);
    const verb = await verbOf(invocation);
    if (verb === "init") throw new Failure(NO_INIT);
    if (verb && pr !== undefined) review.error("error: 'fix' cannot be used with option '--pr'");
    const names = verb ? words.slice(1) : words;
    const options = { ...flags, isBare: invocation.isBare, fix: verb === "fix" || flags.fix };
    if (options.unsafe && !options.fix && !options.diff) {
      review.error("error: option '--unsafe' needs option '--fix' or '--diff'");
    }
    if (names.length > 0 && pr !== undefined) review.error("error: option '--pr' takes no PACKAGES");
    const commands = options.isBare ? program.createHelp().visibleCommands(program) : [];
    const commandNames = commands.map((command) => command.name());
    invocation.status = await inSession(
      async (session) =>
        pr === undefined
          ? (await import("./review-checkout.ts")).reviewCheckout(names, commandNames, options, session)
          : (await import("./review-pull-request.ts")).reviewPullRequest(pr, options, session),
      options,
    );
  });
}

/** `fix` and `init` are commands in other tools. They are read as commands unless a package here has that name. */
async function verbOf({ leadingWord: word }: Invocation): Promise<"fix" | "init" | undefined> {
  if (word !== "fix" && word !== "init") return undefined;
  return (await (await import("./locate.ts")).namesPackage(word)) ? undefined : word;
}

function reviewOptions(): Option[] {
  const onlyLocal = ["base", "all", "staged", "fix", "diff", "tags", "race", "platform", "mod", "config"];
  const allowedFormats = `Allowed choices are ${FORMAT_NAMES.join(", ")}.`;
  return [
    new Option("--base <REF>", "review what changed since the merge base with REF (default: the default branch)"),
    new Option("--all", "review everything, changed or not").conflicts("base"),
    new Option("--staged", "review the index, as a pre-commit hook should"),
    new Option("--pre-commit", "take the named files as the pre-commit framework gives them").conflicts("pr"),
    new Option("--tags <TAGS>", "build tags, with commas between them").argParser(parseTags),
    new Option("--race", "the same as --tags race"),
    new Option("--platform <GOOS/GOARCH>", "check this target too; may be repeated").argParser(parsePlatforms),
    new Option("--mod <MODE>", "as Go's own -mod").choices(["readonly", "vendor", "mod"]),
    new Option("--config <FILE>", "the settings (default: .github/typemend.yml)"),
    new Option("-C <DIR>", "change to this folder first"),
    new Option("--no-build", "skip the check of whole packages and `go build`"),
    new Option("--timeout <DURATION>", "give up after this long, or never with 0 (default: 20m)").argParser(
      parseDuration,
    ),
    new Option("--fix", "apply the recommended fixes that are safe"),
    new Option("--diff", "print what --fix would do as a patch, and change nothing").conflicts(["format", "json"]),
    new Option("--unsafe", "with --fix or --diff, also take the fixes that have a consequence to check"),
    new Option("--explain-withheld", "say why each fix that was considered is not offered"),
    new Option("--format <FORMAT>", "how to print the findings")
      .choices(FORMAT_NAMES)
      .argParser((text) => oneOf(text, "a format", FORMAT_NAMES, allowedFormats))
      .default("text"),
    new Option("--json", "the same as --format json").implies({ format: "json" }),
    new Option("-q, --quiet", "print only findings and failures"),
    new Option("-v, --verbose", "print every finding in full, and name each package").conflicts("quiet"),
    new Option("--pr <PULL>", "review a pull request, given as OWNER/REPO#N or by its URL").conflicts(onlyLocal),
    new Option("--post", "with --pr, also post the review, using GITHUB_TOKEN"),
    ...IDLE_BUILD_FLAGS.map((flags) => new Option(flags).hideHelp()),
  ];
}

function changeFolder(folder: string): void {
  try {
    process.chdir(folder);
  } catch (error) {
    throw new Failure(`Cannot change to \`${folder}\`: ${messageOf(error)}`);
  }
}
