import type { Review } from "../../report/review.ts";
import type { Outcome } from "../outcome.ts";

export interface Format {
  /** What can be shown while `go build` still runs. `render` then leaves it out. */
  preview?(review: Review): string;
  render(outcome: Outcome): string;
}
