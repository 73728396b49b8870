import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { inScratch, writeFiles } from "../support/scratch.ts";

export const SEEDED = { seed: 20, numRuns: 100 };

/** A way to save a text: with or without CRLF, a byte order mark and the final newline. */
export const savedForm = fc.tuple(fc.boolean(), fc.boolean(), fc.boolean()).map(
  ([crlf, bom, cut]) =>
    (text: string) =>
      (bom ? "\uFEFF" : "") + (cut ? text.trimEnd() : text).replaceAll("\n", crlf ? "\r\n" : "\n"),
);

/** Each source as gofmt writes it, from one run. */
export function gofmtAll(sources: string[]): Promise<string[]> {
  return inScratch(async (dir) => {
    writeFiles(dir, Object.fromEntries(sources.map((source, index) => [`${index}.go`, source])));
    execFileSync("gofmt", ["-w", dir]);
    return sources.map((_, index) => fs.readFileSync(path.join(dir, `${index}.go`), "utf8"));
  });
}
