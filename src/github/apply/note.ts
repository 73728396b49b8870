// A review with only a body, which says what came of a request for the fixes. It is also the record that one was made.
import { readOwnReviews } from "../history.ts";
import { idOf, withMarker } from "../markers.ts";
import type { PullRequest } from "../pull-request.ts";
import { writeOnce } from "../repo.ts";
import type { Committer } from "./apply.ts";

export function commitNoteId({ head }: PullRequest): string {
  return idOf(`committed ${head.sha}`);
}

export async function findNote(committer: Committer, pull: PullRequest, id: string): Promise<number | undefined> {
  const reviews = await readOwnReviews({ repo: committer.repo, pull: pull.number, author: await committer.login() });
  return reviews.find(({ isPending, marker }) => !isPending && marker?.review === id)?.id;
}

/** Posts the note unless it is there. GitHub may refuse it, as on a locked conversation: the summary says the same. */
export async function ensureNote(committer: Committer, pull: PullRequest, id: string, markdown: string): Promise<void> {
  const { octokit, ...repo } = committer.repo;
  const body = withMarker(markdown, { v: 1, review: id, listed: [], refused: [] });
  const note = { ...repo, pull_number: pull.number, event: "COMMENT", body } as const;
  const find = (): Promise<number | undefined> => findNote(committer, pull, id);
  try {
    if ((await find()) !== undefined) return;
    await writeOnce(async (options) => (await octokit.rest.pulls.createReview({ ...note, ...options })).data.id, find);
  } catch (error) {
    if (!committer.isFinal(error)) throw error;
  }
}
