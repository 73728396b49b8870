import { FILE_HEADERS_ONLY, formatPatch, structuredPatch } from "diff";
import type { Review } from "../../report/review.ts";
import { applyEdits, type Edit, editsByPath } from "../../syntax/edits.ts";
import { fenced } from "./markdown.ts";

/** Diffing takes time by the square of the changed lines, so it gives up on more than a comment could show. */
const DIFF_OPTIONS = { context: 1, maxEditLength: 600 };

/** The edits as a `diff` block that `git apply` takes. Nothing if it is over `maxBytes`: part of a patch is no use. */
export function diffBlock(edits: readonly Edit[], source: Review["source"], maxBytes: number): string | undefined {
  let text = "";
  for (const [path, ofFile] of editsByPath(edits)) {
    const before = source(path)?.bytes;
    if (!before) return undefined;
    const [old, fixed] = [before.toString(), applyEdits(before, ofFile).toString()];
    const patch = structuredPatch(`a/${path}`, `b/${path}`, old, fixed, undefined, undefined, DIFF_OPTIONS);
    if (!patch) return undefined;
    text += formatPatch(patch, FILE_HEADERS_ONLY);
  }
  const block = fenced("diff", text.replaceAll("\r", "").split("\n").slice(0, -1));
  return Buffer.byteLength(block) <= maxBytes ? block : undefined;
}
