import { lookOf } from "../terminal/look.ts";
import type { Detail } from "../terminal/summary.ts";
import type { Format } from "./format.ts";

export const FORMAT_NAMES = ["text", "json", "sarif", "github", "line"] as const;
export type FormatName = (typeof FORMAT_NAMES)[number];

/** `root` is given when the reviewed files are the user's own, on this disk. */
export async function loadFormat(name: FormatName, root?: string, detail?: Detail): Promise<Format> {
  switch (name) {
    case "text":
      return (await import("./text.ts")).textFormat(root, lookOf(process.stdout, root), detail);
    case "line": {
      const { formatLines } = await import("./line.ts");
      return { render: (outcome) => formatLines(outcome, root) };
    }
    case "json":
      return { render: (await import("./json.ts")).formatJson };
    case "sarif":
      return { render: (await import("./sarif.ts")).formatSarif };
    case "github":
      return { render: (await import("./github.ts")).formatAnnotations };
  }
}
