import type { Review } from "../../review/review.ts";
import type { Outcome } from "../outcome.ts";

export const FORMAT_NAMES = ["text", "json", "sarif", "github"] as const;
export type FormatName = (typeof FORMAT_NAMES)[number];

export interface Format {
  /** What can be shown while `go build` still runs. `render` then leaves it out. */
  preview?(review: Review): string;
  render(outcome: Outcome): string;
}

/** `root` is given when the reviewed files are the user's own, on this disk. */
export async function loadFormat(name: FormatName, root?: string): Promise<Format> {
  switch (name) {
    case "text":
      return (await import("./text.ts")).textFormat(root);
    case "json":
      return { render: (await import("./json.ts")).formatJson };
    case "sarif":
      return { render: (await import("./sarif.ts")).formatSarif };
    case "github":
      return { render: (await import("./github.ts")).formatAnnotations };
  }
}
