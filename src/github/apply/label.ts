import { idOf } from "../markers.ts";
import type { PullRequest } from "../pull-request.ts";
import { unless } from "../repo.ts";
import { code, prose } from "../text/markdown.ts";
import { APPLY_LABEL } from "../text/phrases.ts";
import { type Answer, type Application, applyPatch, type Committer } from "./apply.ts";
import { commitNoteId, ensureNote } from "./note.ts";

export interface LabelRequest extends Application {
  sender: string;
  /** Names this adding of the label, and stays the same when its work is repeated. */
  id: string;
}

export function isApplyLabel(name: string | undefined): boolean {
  return name?.toLowerCase() === APPLY_LABEL;
}

/**
 * Does what the label asks, answers in the conversation, and takes the label off. That goes last, so a request is open
 * for as long as its label is there. Gives nothing if the label is gone.
 */
export async function answerLabel(committer: Committer, request: LabelRequest): Promise<Answer | undefined> {
  const { pull } = request;
  const name = pull.labels.find(isApplyLabel);
  if (name === undefined) return undefined;
  const answer = await applyPatch(committer, request);
  const notice = `${code(APPLY_LABEL)}: ${answer.notice}`;
  await ensureNote(committer, pull, answer.commit ? commitNoteId(pull) : idOf(`refused ${request.id}`), notice);
  return { ...answer, notice: notice + (await removeLabel(committer, pull, name)) };
}

/** Gives what is to be added to the answer. */
async function removeLabel(committer: Committer, { number }: PullRequest, name: string): Promise<string> {
  const { octokit, ...repo } = committer.repo;
  try {
    await unless(404, octokit.rest.issues.removeLabel({ ...repo, issue_number: number, name }));
    return "";
  } catch (error) {
    if (!committer.isFinal(error)) throw error;
    return ` Take the label off yourself. ${prose(committer.explain(error))}`;
  }
}
