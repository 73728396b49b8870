import type { LoadedSettings } from "../config/load-settings.ts";
import type { Review } from "../report/review.ts";
import type { Selection } from "../review/scope/request.ts";
import { openRunner } from "../runner/open-runner.ts";
import type { Submodule } from "../runner/runner.ts";
import type { Session } from "./session.ts";

/** What to review. The parts that are still being looked up are awaited while Go and the pipeline load. */
export interface Subject {
  root: string;
  dir?: string;
  untrusted?: boolean;
  env?: NodeJS.ProcessEnv;
  submodules?: Submodule[];
  mod?: string;
  selection?: Selection;
  explainsWithheld?: boolean;
  base?: string | Promise<string | undefined>;
  settings: LoadedSettings | Promise<LoadedSettings>;
}

/** Starts a review, and ends its processes once `use` is done with it. */
export async function withReview<Result>(
  subject: Subject,
  { signal, progress }: Session,
  use: (review: Review) => Promise<Result>,
): Promise<Result> {
  const { root, dir, selection, explainsWithheld, untrusted, env, mod, submodules } = subject;
  const opening = openRunner({
    root,
    untrusted,
    env,
    mod,
    submodules,
    signal,
    onCompile: () => progress.show("compile"),
  });
  try {
    const [runner, base, { settings }, { startReview }] = await Promise.all([
      opening,
      subject.base,
      subject.settings,
      import("../review/review.ts"),
    ]);
    return await use(
      await startReview({ runner, settings, base, dir, selection, explainsWithheld, onStage: progress.show }),
    );
  } finally {
    const [opened] = await Promise.allSettled([opening]);
    if (opened.status === "fulfilled") await opened.value.close();
  }
}
