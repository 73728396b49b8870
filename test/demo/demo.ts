// `npm run demo`: the real App reviews two pull requests on a local GitHub. It needs no account and no network.
import colors from "picocolors";
import { LocalGitHub } from "../local-github/index.ts";
import type { CheckRun } from "../local-github/repository.ts";
import { startApp } from "../support/app-process.ts";
import { MAIN, PULL_REQUEST } from "./shop.ts";
import { transcriptOf } from "./transcript.ts";
import { publishUpgrade } from "./upgrade.ts";

function step(text: string) {
  console.log(`\n${colors.bold(colors.cyan(`▶ ${text}`))}\n`);
}

function showCheck({ name, conclusion, output }: CheckRun, { isBrief = false } = {}) {
  const badge = conclusion === "success" ? colors.green(`✔ ${conclusion}`) : colors.red(`✘ ${conclusion}`);
  console.log(`${colors.bold(`Check run ${name}:`)} ${badge} · ${output.title}`);
  if (!isBrief) console.log(`\n${output.summary}`);
}

/** Whether the check went from red to green. */
async function reviewMistakes(github: LocalGitHub) {
  step("Opening a pull request with a type mismatch, a typed nil and a write lost on a value receiver");
  const pull = await github.createRepository("acme/shop", MAIN).openPullRequest(PULL_REQUEST);
  console.log(pull.files.map(({ status, filename }) => `${status} ${filename}`).join("\n"));
  const before = await pull.checked();

  step("The review, as posted");
  console.log(transcriptOf(pull));
  step("The check run");
  showCheck(before);
  if (pull.suggestions.length === 0) return false;

  step(`Committing the ${pull.suggestions.length} suggestions in one batch`);
  await pull.commitSuggestions();
  const after = await pull.checked();
  showCheck(after);
  return before.conclusion === "failure" && after.conclusion === "success";
}

/** Whether the upgrade turned green with nobody's help. */
async function mendUpgrade(github: LocalGitHub, { main, upgrade }: ReturnType<typeof publishUpgrade>) {
  const settings = 'commitFixesFor: ["dependabot[bot]"]\n';
  step(`Second act: the App has contents: write on a repository whose settings say ${settings.trim()}`);
  github.install("globex", { contents: "write" });
  const repository = github.createRepository("globex/till", { ...main, ".github/typemend.yml": settings });
  console.log("Dependabot opens an upgrade that renames one function and reorders the parameters of another.\n");
  const pull = await repository.openPullRequest(upgrade, { author: "dependabot[bot]" });
  const opened = pull.head;
  console.log(pull.files.find(({ filename }) => filename === "go.mod")!.patch);
  const before = await repository.checked(opened);
  console.log();
  showCheck(before, { isBrief: true });
  if (pull.head === opened) return false;

  step("The commit that the App made by itself");
  console.log(repository.git.run(["show", "--format=%B", pull.head]));
  step("The check run of that commit");
  const after = await pull.checked();
  showCheck(after);
  return before.conclusion === "failure" && after.conclusion === "success";
}

step("Starting a local GitHub and the App (the first run also compiles the checker)");
const github = await LocalGitHub.start();
try {
  const library = publishUpgrade(github.dir);
  const app = await startApp(github, library.env);
  console.log(`GitHub is at ${github.url}, and sends webhooks to ${github.webhooks.url}`);
  const play = async () => (await reviewMistakes(github)) && mendUpgrade(github, library);
  process.exitCode = (await play().finally(() => app.stop())) ? 0 : 1;
} finally {
  await github.stop();
}
