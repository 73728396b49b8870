import { Failure } from "../failure.ts";
import { askGit } from "../runner/git.ts";
import type { Location } from "./locate.ts";

const REVIEW_ALL = "review everything with `--all`";
const USUAL_BRANCHES = ["main", "master", "trunk"];

export interface Base {
  /** As the user would name it. */
  ref: string;
  /** The merge base of that ref and `HEAD`. */
  commit: string;
}

/** Without `wantedRef`, the base is the default branch. */
export async function findBase({ root, outsideGit }: Location, wantedRef?: string): Promise<Base> {
  if (outsideGit) throw new Failure(`${outsideGit}\nWith no base to compare with, ${REVIEW_ALL}.`);
  const ref = wantedRef ?? (await defaultBranch(root));
  const commit = await askGit(["merge-base", "--end-of-options", ref, "HEAD"], { cwd: root });
  if (!commit) throw new Failure(await whyNoMergeBase(root, ref));
  return { ref, commit };
}

async function defaultBranch(cwd: string): Promise<string> {
  const candidates = [
    "refs/remotes/origin/HEAD",
    ...USUAL_BRANCHES.map((name) => `refs/remotes/origin/${name}`),
    "refs/remotes/upstream/HEAD",
    ...USUAL_BRANCHES.map((name) => `refs/heads/${name}`),
  ];
  const format = "--format=%(refname) %(if)%(symref)%(then)%(symref:short)%(else)%(refname:short)%(end)";
  const listing = await askGit(["for-each-ref", format, ...candidates], { cwd });
  const refs = (listing ?? "").split("\n").map((line) => line.split(" "));
  const [found] = candidates.flatMap((candidate) => refs.find(([name]) => name === candidate)?.[1] ?? []);
  if (found) return found;
  const cause = (await whyNoHistory(cwd)) ?? "Git does not know this repository's default branch.";
  throw new Failure(`${cause}\nName the base with \`--base REF\`, or ${REVIEW_ALL}.`);
}

async function whyNoMergeBase(cwd: string, ref: string): Promise<string> {
  const noHistory = await whyNoHistory(cwd);
  if (await isCommit(cwd, ref)) {
    return `\`${ref}\` and \`HEAD\` share no commit. ${noHistory ?? "Give another `--base`."}\nOr ${REVIEW_ALL}.`;
  }
  if (await isCommit(cwd, `origin/${ref}`)) return `There is no local \`${ref}\`. Use \`--base origin/${ref}\`.`;
  const remedy = noHistory ?? "Check its spelling with `git branch --all`, or get it with `git fetch`.";
  return `Git knows no branch, tag or commit \`${ref}\`. ${remedy}\nOr ${REVIEW_ALL}.`;
}

async function whyNoHistory(cwd: string): Promise<string | undefined> {
  if (!(await isCommit(cwd, "HEAD"))) return "The current branch has no commit yet.";
  if ((await askGit(["rev-parse", "--is-shallow-repository"], { cwd })) !== "true") return undefined;
  return `This clone is shallow: run \`git fetch --unshallow origin '+refs/heads/*:refs/remotes/origin/*'\`, or set \`fetch-depth: 0\` in a workflow.`;
}

async function isCommit(cwd: string, ref: string): Promise<boolean> {
  return (await askGit(["rev-parse", "--verify", "--end-of-options", `${ref}^{commit}`], { cwd })) !== undefined;
}
