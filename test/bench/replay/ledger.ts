import fs from "node:fs";
import * as z from "zod";

const entry = z.object({
  clone: z.string(),
  commit: z.string(),
  kind: z.enum(["refactoring", "upgrade"]),
  /** A state counts from when its author's commit is found sound, until a review finds no error in it. */
  verdict: z.enum(["counts", "no error", "unsound"]),
  putBack: z.array(z.string()),
  /** What its last review gave. */
  score: z
    .object({
      green: z.boolean(),
      findings: z.int(),
      fixed: z.int(),
      authors: z.int(),
      safe: z.int().default(0),
      safeOthers: z.int(),
    })
    .optional(),
});

export type Entry = z.infer<typeof entry>;

/** What is known of each state, one JSON line for each time that it was looked at. The last line holds. */
export class Ledger {
  private readonly entries = new Map<string, Entry>();

  constructor(private readonly file?: string) {
    const text = file && fs.existsSync(file) ? fs.readFileSync(file, "utf8") : "";
    for (const line of text.split("\n").filter(Boolean)) {
      const known = entry.parse(JSON.parse(line));
      this.entries.set(known.commit, known);
    }
  }

  has(commit: string): boolean {
    return this.entries.has(commit);
  }

  of(clone: string, kind: Entry["kind"]): Entry[] {
    return [...this.entries.values()].filter((known) => known.clone === clone && known.kind === kind);
  }

  record(known: Entry): void {
    this.entries.set(known.commit, known);
    if (this.file) fs.appendFileSync(this.file, `${JSON.stringify(known)}\n`);
  }
}
