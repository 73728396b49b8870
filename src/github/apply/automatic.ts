// `commitFixesFor`: the safe fixes are committed with nobody asking.
import { counted } from "../../counted.ts";
import { Failure } from "../../failure.ts";
import type { Report } from "../../report/report.ts";
import { editsOf, isWorkflowFile, type Offer, recommendedOffers } from "../plan/suggestions.ts";
import type { PullRequest } from "../pull-request.ts";
import { type Answer, applyPatch, type Committer, refusalOf } from "./apply.ts";
import { findCommitFor, isOwnCommit, writersOf } from "./commit.ts";
import { commitNoteId, ensureNote, findNote } from "./note.ts";
import { type NewContent, type Patch, patchOf, type ReviewedHead } from "./patch.ts";

export interface Candidate extends ReviewedHead {
  pull: PullRequest;
  /** Reviews and builds a new checkout of the head with these files in it. */
  buildWith(files: NewContent[]): Promise<Report>;
}

/** Gives nothing if the settings do not ask for a commit here, or there is no safe fix, or the head has had its turn. */
export async function commitSafeFixes(committer: Committer, candidate: Candidate): Promise<Answer | undefined> {
  const { pull, settings, review } = candidate;
  const offers = recommendedOffers(review.report.findings).filter(
    ({ fix }) => fix.safety === "safe" && !fix.edits.some(({ path }) => isWorkflowFile(path)),
  );
  if (!isListed(pull.author, settings.commitFixesFor) || offers.length === 0) return undefined;
  const makePatch = async (): Promise<Patch> => {
    await assertListedWriters(committer, candidate);
    return provenPatch(offers, candidate);
  };
  const heading = `${counted(offers.length, "safe fix", "safe fixes")} for \`commitFixesFor\`:`;
  const answer = await hasHadItsTurn(committer, pull).then(
    (isOver) => (isOver ? undefined : applyPatch(committer, { pull, makePatch })),
    (error: unknown) => refusalOf(committer, error),
  );
  if (!answer) return undefined;
  const notice = `${heading} ${answer.notice}`;
  if (answer.commit) await ensureNote(committer, pull, commitNoteId(pull), notice);
  return { ...answer, notice };
}

function isListed(login: string | undefined, logins: string[]): boolean {
  return logins.some((listed) => listed.toLowerCase() === login?.toLowerCase());
}

/** Once somebody else works on a bot's branch, a commit that they did not ask for would get in their way. */
async function assertListedWriters({ repo }: Committer, { pull, settings }: Candidate): Promise<void> {
  for (const login of await writersOf(repo, pull.head.sha)) {
    if (isListed(login, settings.commitFixesFor)) continue;
    const writer =
      login === undefined ? "an address that GitHub links to no account" : `\`${login}\`, who is not listed`;
    throw new Failure(`The head commit was written or committed by ${writer}.`);
  }
}

/** Our own commit never causes another. And whoever took ours off the branch does not want it back. */
async function hasHadItsTurn(committer: Committer, pull: PullRequest): Promise<boolean> {
  if (await isOwnCommit(committer.repo, pull.head.sha)) return true;
  const wasCommitted = (await findNote(committer, pull, commitNoteId(pull))) !== undefined;
  return wasCommitted && (await findCommitFor(committer.repo, pull)) === undefined;
}

/** The review verified these fixes together with the others, and not as a set of their own. */
async function provenPatch(offers: Offer[], candidate: Candidate): Promise<Patch> {
  const { review } = candidate;
  if (!(await review.compilesWith(editsOf(offers)))) {
    throw new Failure("The safe fixes compile only together with one that has to be checked.");
  }
  const patch = await patchOf(offers, candidate);
  const built = await candidate.buildWith(patch.files);
  const [problem] = built.problems;
  if (problem) throw new Failure(`The build could not show that they help. ${problem.message}`);
  const errors = errorCount(built);
  if (errors > 0 && errors >= errorCount(review.report)) {
    throw new Failure(`With them the build has ${counted(errors, "error")}, which is no fewer than without.`);
  }
  return patch;
}

function errorCount({ findings, preexisting, silencedErrors }: Report): number {
  return [...findings, ...preexisting].filter(({ severity }) => severity === "error").length + silencedErrors;
}
