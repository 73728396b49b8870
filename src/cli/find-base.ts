import { Failure } from "../failure.ts";
import { askGit } from "../runner/git.ts";
import { readBranches } from "./default-branch.ts";
import type { Location } from "./locate.ts";
import type { ReviewOptions } from "./options.ts";

const REVIEW_ALL = "review everything with `--all`";
const MOST_BRANCHES_NAMED = 5;

/** With no `ref` and `commit` there is nothing to compare with, and everything is reviewed. */
export interface Base {
  /** As the user would name it. */
  ref?: string;
  /** The merge base of that ref and `HEAD`. */
  commit?: string;
  /** What was chosen and why, where the user could not know. */
  note?: string;
  /** Whether the base is `HEAD` for want of another branch. */
  isOnlyBranch?: boolean;
}

/** Without `base`, it is `HEAD` for what is staged, and otherwise the default branch. */
export async function findBase(
  { root, outsideGit }: Location,
  { base, staged }: Pick<ReviewOptions, "base" | "staged"> = {},
): Promise<Base> {
  if (outsideGit && base !== undefined)
    throw new Failure(`${outsideGit}\nWith no base to compare with, ${REVIEW_ALL}.`);
  if (outsideGit) return { note: `${outsideGit} With no base to compare with, everything was reviewed.` };
  const chosen = base !== undefined || staged ? { ref: base ?? "HEAD" } : await defaultBranch(root);
  const commit = await askGit(["merge-base", "--end-of-options", chosen.ref, "HEAD"], { cwd: root });
  if (commit) return { ...chosen, commit };
  if (base === undefined && !(await isCommit(root, "HEAD"))) {
    return { note: "This branch has no commit yet, so everything was reviewed." };
  }
  throw new Failure(await whyNoMergeBase(root, chosen.ref));
}

async function defaultBranch(cwd: string): Promise<Base & { ref: string }> {
  const { marked, others } = await readBranches(cwd);
  if (marked) return { ref: marked };
  const [other, ...more] = others;
  if (other && more.length === 0) return { ref: other, note: `The base is \`${other}\`, the only other branch.` };
  // A shallow clone of one branch is a CI job's, whose base is elsewhere.
  const shallow = await whyShallow(cwd);
  if (!other && !shallow) {
    return { ref: "HEAD", isOnlyBranch: true, note: "There is no other branch, so the uncommitted work was reviewed." };
  }
  const named = others.slice(0, MOST_BRANCHES_NAMED).map((name) => `\`${name}\``);
  const cause = shallow ?? `Git does not know which branch is the default: ${named.join(", ")} or another.`;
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
  return whyShallow(cwd);
}

async function whyShallow(cwd: string): Promise<string | undefined> {
  if ((await askGit(["rev-parse", "--is-shallow-repository"], { cwd })) !== "true") return undefined;
  return `This clone is shallow: run \`git fetch --unshallow origin '+refs/heads/*:refs/remotes/origin/*'\`, or set \`fetch-depth: 0\` in a workflow.`;
}

async function isCommit(cwd: string, ref: string): Promise<boolean> {
  return (await askGit(["rev-parse", "--verify", "--end-of-options", `${ref}^{commit}`], { cwd })) !== undefined;
}
