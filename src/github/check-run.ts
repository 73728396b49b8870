import { type RunMarker, runMarkerIn } from "./markers.ts";
import { PAGE_SIZE, type Repo, writeOnce } from "./repo.ts";
import type { Annotation } from "./text/annotations.ts";
import { BUTTON_NAME } from "./text/phrases.ts";
import type { Summary } from "./text/summary.ts";

export const CHECK_NAME = "typemend";
export const APPLY_IDENTIFIER = "apply";

export interface CheckRun {
  id: number;
  isOpen: boolean;
  isCancelled: boolean;
  marker: RunMarker;
  output: Summary;
  hasAnnotations: boolean;
}

export interface CheckResult extends Summary {
  conclusion: "success" | "neutral" | "failure" | "cancelled";
  annotations?: Annotation[];
  hasButton?: boolean;
  /** Replaces the run's marker. */
  marker?: RunMarker;
}

export interface ButtonAnswer {
  /** One line of Markdown. */
  notice: string;
  applied: boolean;
  hasButton: boolean;
}

interface CheckRunJson {
  id: number;
  status: string;
  conclusion: string | null;
  external_id: string | null;
  output: { title: string | null; summary: string | null; annotations_count: number };
}

const ANNOTATIONS_PER_REQUEST = 50;
const APPLY_BUTTON = { identifier: APPLY_IDENTIFIER, label: BUTTON_NAME, description: "Commit all recommended fixes" };
const IN_PROGRESS = { title: "Reviewing", summary: "typemend is type-checking and building the changed packages." };
const NOTICE_START = `> **${BUTTON_NAME}:** `;

/**
 * Our runs on a commit, newest first; a workflow's token does not know its App, and goes by the name alone. Two pull
 * requests can share a commit, so each run's marker tells whose it is.
 */
export async function findRuns(
  { octokit, ...repo }: Repo,
  appId: number | undefined,
  sha: string,
  name = CHECK_NAME,
): Promise<CheckRun[]> {
  const query = { ref: sha, app_id: appId, check_name: name, filter: "all", per_page: PAGE_SIZE } as const;
  const runs = await octokit.paginate(octokit.rest.checks.listForRef, { ...repo, ...query });
  return runs.map(checkRunOf).sort((a, b) => b.id - a.id);
}

export async function readRun({ octokit, ...repo }: Repo, id: number): Promise<CheckRun> {
  return checkRunOf((await octokit.rest.checks.get({ ...repo, check_run_id: id })).data);
}

export function openRun(
  target: Repo,
  appId: number | undefined,
  sha: string,
  marker: RunMarker,
  name = CHECK_NAME,
): Promise<CheckRun> {
  const { octokit, ...repo } = target;
  const run = { ...repo, name, head_sha: sha, external_id: JSON.stringify(marker), output: IN_PROGRESS };
  return writeOnce(
    async (options) =>
      checkRunOf((await octokit.rest.checks.create({ ...run, status: "in_progress", ...options })).data),
    async () =>
      (await findRuns(target, appId, sha, name)).find((found) => found.isOpen && found.marker.pull === marker.pull),
  );
}

/** The conclusion goes last, so a run that a job left halfway is still open for the next. */
export async function completeRun(target: Repo, run: CheckRun, result: CheckResult): Promise<void> {
  const { octokit, ...repo } = target;
  const { conclusion, title, summary, annotations = [], hasButton = false, marker = run.marker } = result;
  await annotate(target, run, { title, summary }, annotations);
  await octokit.rest.checks.update({
    ...repo,
    check_run_id: run.id,
    status: "completed",
    conclusion,
    external_id: JSON.stringify(marker),
    output: { title, summary },
    actions: hasButton ? [APPLY_BUTTON] : [],
  });
}

export async function cancelRun(repo: Repo, run: CheckRun, reason: string): Promise<void> {
  if (run.isOpen) await completeRun(repo, run, { conclusion: "cancelled", title: "Cancelled", summary: reason });
}

/** Answers a press of the button above the summary, in place of any earlier answer. */
export async function answerButton(
  { octokit, ...repo }: Repo,
  { id, output, marker }: CheckRun,
  { notice, applied, hasButton }: ButtonAnswer,
): Promise<void> {
  const rest = output.summary.startsWith(NOTICE_START) ? output.summary.replace(/^.*\n\n/, "") : output.summary;
  await octokit.rest.checks.update({
    ...repo,
    check_run_id: id,
    external_id: JSON.stringify({ ...marker, ...(applied && { applied }) }),
    output: { title: output.title, summary: `${NOTICE_START}${notice}\n\n${rest}` },
    actions: hasButton ? [APPLY_BUTTON] : [],
  });
}

/** Each request appends and nothing removes, so only what the run lacks is sent. */
async function annotate(target: Repo, run: CheckRun, output: Summary, annotations: Annotation[]): Promise<void> {
  const { octokit, ...repo } = target;
  const readSent = async (): Promise<Set<string>> => {
    const query = { ...repo, check_run_id: run.id, per_page: PAGE_SIZE };
    return new Set((await octokit.paginate(octokit.rest.checks.listAnnotations, query)).map(keyOf));
  };
  const sent = run.hasAnnotations && annotations.length > 0 ? await readSent() : new Set<string>();
  const unique = new Map(annotations.map((annotation) => [keyOf(annotation), annotation]));
  const missing = [...unique.values()].filter((annotation) => !sent.has(keyOf(annotation)));
  for (let start = 0; start < missing.length; start += ANNOTATIONS_PER_REQUEST) {
    const batch = missing.slice(start, start + ANNOTATIONS_PER_REQUEST);
    const update = { ...repo, check_run_id: run.id, output: { ...output, annotations: batch } };
    await writeOnce<unknown>(
      (options) => octokit.rest.checks.update({ ...update, ...options }),
      async () => {
        const arrived = await readSent();
        return batch.find((annotation) => arrived.has(keyOf(annotation)));
      },
    );
  }
}

function keyOf(at: { path: string; start_line: number; start_column?: number | null; message: string | null }): string {
  return JSON.stringify([at.path, at.start_line, at.start_column ?? null, at.message?.split("\n")[0]]);
}

function checkRunOf({ id, status, conclusion, external_id, output }: CheckRunJson): CheckRun {
  return {
    id,
    isOpen: status !== "completed",
    isCancelled: conclusion === "cancelled" || conclusion === "stale",
    marker: runMarkerIn(external_id) ?? { v: 1 },
    output: { title: output.title ?? CHECK_NAME, summary: output.summary ?? "" },
    hasAnnotations: output.annotations_count > 0,
  };
}
