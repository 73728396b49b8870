// `npm run demo`: the real App reviews a pull request on a local GitHub. It needs no account and no network.
import colors from "picocolors";
import { LocalGitHub } from "../local-github/index.ts";
import type { CheckRun } from "../local-github/repository.ts";
import { startApp } from "../support/app-process.ts";
import { MAIN, PULL_REQUEST } from "./shop.ts";
import { transcriptOf } from "./transcript.ts";

function step(text: string) {
  console.log(`\n${colors.bold(colors.cyan(`▶ ${text}`))}\n`);
}

function showCheck({ name, conclusion, output }: CheckRun) {
  const badge = conclusion === "success" ? colors.green(`✔ ${conclusion}`) : colors.red(`✘ ${conclusion}`);
  console.log(`${colors.bold(`Check run ${name}:`)} ${badge} · ${output.title}\n\n${output.summary}`);
}

/** Whether the check went from red to green. */
async function play(github: LocalGitHub) {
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

step("Starting a local GitHub and the App (the first run also compiles the checker)");
const github = await LocalGitHub.start();
try {
  const app = await startApp(github);
  console.log(`GitHub is at ${github.url}, and sends webhooks to ${github.webhooks.url}`);
  process.exitCode = (await play(github).finally(() => app.stop())) ? 0 : 1;
} finally {
  await github.stop();
}
