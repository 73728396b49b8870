import { askGit } from "../runner/git.ts";

const USUAL_NAMES = ["main", "master", "trunk"];

interface Branch {
  /** Such as `refs/heads/main`. */
  ref: string;
  /** As the user would name it, or what it points to. */
  name: string;
  isCurrent: boolean;
}

export interface Branches {
  /** The one that git or a usual name marks as the default. */
  marked?: string;
  /** All but the current branch and its copies on remotes. Of a branch that is also on a remote, that copy. */
  others: string[];
}

export async function readBranches(cwd: string): Promise<Branches> {
  const format = "--format=%(refname) %(if)%(symref)%(then)%(symref:short)%(else)%(refname:short)%(end) %(HEAD)";
  const [listing = "", configured] = await Promise.all([
    askGit(["for-each-ref", format, "refs/remotes", "refs/heads"], { cwd }),
    askGit(["config", "init.defaultBranch"], { cwd }),
  ]);
  const branches = listing
    .split("\n")
    .filter(Boolean)
    .map((line): Branch => {
      const [ref = "", name = "", mark] = line.split(" ");
      return { ref, name, isCurrent: mark === "*" };
    });
  return { marked: markedAmong(branches, configured)?.name, others: othersAmong(branches) };
}

function markedAmong(branches: Branch[], configured?: string): Branch | undefined {
  const refs = [
    "refs/remotes/origin/HEAD",
    ...USUAL_NAMES.map((name) => `refs/remotes/origin/${name}`),
    "refs/remotes/upstream/HEAD",
    ...USUAL_NAMES.map((name) => `refs/heads/${name}`),
    ...branches.filter(isRemoteHead).map(({ ref }) => ref),
    ...(configured ? [`refs/remotes/origin/${configured}`, `refs/heads/${configured}`] : []),
  ];
  return refs.flatMap((wanted) => branches.find(({ ref }) => ref === wanted) ?? [])[0];
}

function othersAmong(branches: Branch[]): string[] {
  const ownName = ({ ref }: Branch): string => ref.replace(/^refs\/(heads|remotes\/[^/]+)\//, "");
  // Git lists the remotes last, so theirs is the copy that stays.
  const byName = new Map(branches.filter((branch) => !isRemoteHead(branch)).map((branch) => [ownName(branch), branch]));
  for (const branch of branches) if (branch.isCurrent) byName.delete(ownName(branch));
  return [...byName.values()].map(({ name }) => name);
}

function isRemoteHead({ ref }: Branch): boolean {
  return /^refs\/remotes\/[^/]+\/HEAD$/.test(ref);
}
