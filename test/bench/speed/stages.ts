import { DEFAULT_SETTINGS } from "../../../src/config/settings.ts";
import { startReview } from "../../../src/review/review.ts";
import { openRunner } from "../../../src/runner/open-runner.ts";
import { gitIn } from "../../support/scratch.ts";

/** Seconds in each stage of one review of the working tree. It runs in this process, so Node's start is not among them. */
export async function timeStages(root: string): Promise<Map<string, number>> {
  const base = gitIn(root, "rev-parse", "main");
  const seconds = new Map<string, number>();
  let [current, since] = ["start", performance.now()];
  const onStage = (next: string) => {
    seconds.set(current, (seconds.get(current) ?? 0) + (performance.now() - since) / 1000);
    [current, since] = [next, performance.now()];
  };
  const runner = await openRunner({ root });
  try {
    await startReview({ runner, settings: DEFAULT_SETTINGS, base, onStage });
    onStage("done");
    return seconds;
  } finally {
    await runner.close();
  }
}
