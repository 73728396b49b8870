import type { PullRequest } from "../local-github/pull-request.ts";
import { GO_MOD } from "../support/scratch.ts";

export const SHOP = { "go.mod": GO_MOD, "shop.go": "package shop\n" };

export const MISTAKE = { "total.go": "package shop\n\nfunc Total(count int) int64 {\n\treturn count\n}\n" };
export const REPAIR = { "total.go": MISTAKE["total.go"].replace("return count", "return int64(count)") };

/** What GitHub holds for a pull request with `MISTAKE` once it has been reviewed, however often that was tried. */
export const REVIEWED_ONCE = { reviews: 1, comments: 1, runs: ["failure"], annotations: 1 };

export function record(pull: PullRequest) {
  const runs = pull.repository.runsOn(pull.head);
  return {
    reviews: pull.reviews.length,
    comments: pull.comments.length,
    runs: runs.map(({ conclusion, status }) => conclusion ?? status),
    annotations: runs.flatMap(({ annotations }) => annotations).length,
  };
}
