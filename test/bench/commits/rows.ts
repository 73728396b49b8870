import fs from "node:fs";
import * as z from "zod";

const lines = z.array(z.string());

const row = z.object({
  clone: z.string(),
  commit: z.string(),
  subject: z.string(),
  packages: z.int(),
  seconds: z.number(),
  cpuSeconds: z.number(),
  megabytes: z.number(),
  trueErrors: lines,
  falseErrors: lines,
  warnings: lines,
  faults: lines,
  refused: lines,
  unloadable: lines,
  unanalysed: lines,
});

/** What the review of one commit gave. */
export type Row = z.infer<typeof row>;

/** Keeps a JSON line for each commit, so that a later run can go on from there. */
export class Rows {
  private readonly rows: Row[];

  constructor(private readonly file?: string) {
    const text = file && fs.existsSync(file) ? fs.readFileSync(file, "utf8") : "";
    this.rows = text.split("\n").flatMap((line, index) => {
      try {
        return line ? [row.parse(JSON.parse(line))] : [];
      } catch (cause) {
        throw new Error(`Line ${index + 1} of ${file} is not a row of this benchmark. Remove it to go on`, { cause });
      }
    });
  }

  find(commit: string): Row | undefined {
    return this.rows.findLast((known) => known.commit === commit);
  }

  add(reviewed: Row): Row {
    this.rows.push(reviewed);
    if (this.file) fs.appendFileSync(this.file, `${JSON.stringify(reviewed)}\n`);
    return reviewed;
  }
}
