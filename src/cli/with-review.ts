import type { LoadedSettings } from "../config/load-settings.ts";
import type { Review } from "../report/review.ts";
import { openRunner } from "../runner/open-runner.ts";
import type { Session } from "./session.ts";

/** What to review. The parts that are still being looked up are awaited while Go and the pipeline load. */
export interface Subject {
  root: string;
  dir?: string;
  untrusted?: boolean;
  env?: NodeJS.ProcessEnv;
  base?: string | Promise<string | undefined>;
  settings: LoadedSettings | Promise<LoadedSettings>;
}

/** Starts a review, and ends its processes once `use` is done with it. */
export async function withReview<Result>(
  subject: Subject,
  { signal, progress }: Session,
  use: (review: Review) => Promise<Result>,
): Promise<Result> {
  const { root, dir, untrusted, env } = subject;
  const opening = openRunner({ root, untrusted, env, signal, onCompile: () => progress.show("compile") });
  try {
    const [runner, base, { settings }, { startReview }] = await Promise.all([
      opening,
      subject.base,
      subject.settings,
      import("../review/review.ts"),
    ]);
    return await use(await startReview({ runner, settings, base, dir, onStage: progress.show }));
  } finally {
    const [opened] = await Promise.allSettled([opening]);
    if (opened.status === "fulfilled") await opened.value.close();
  }
}
