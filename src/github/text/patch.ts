import { FILE_HEADERS_ONLY, formatPatch, structuredPatch } from "diff";
import type { Review } from "../../review/review.ts";
import { applyEdits, type Edit, editsByPath } from "../../syntax/edits.ts";
import { fenced } from "./markdown.ts";

/** The edits as a `diff` block that `git apply` takes. Nothing if it is over `maxBytes`: part of a patch is no use. */
export function diffBlock(edits: readonly Edit[], source: Review["source"], maxBytes: number): string | undefined {
  const patches = [...editsByPath(edits)].flatMap(([path, ofFile]) => {
    const before = source(path)?.bytes;
    if (!before) return [];
    const after = applyEdits(before, ofFile);
    const patch = structuredPatch(`a/${path}`, `b/${path}`, before.toString(), after.toString(), undefined, undefined, {
      context: 1,
    });
    return [formatPatch(patch, FILE_HEADERS_ONLY)];
  });
  const block = fenced("diff", patches.join("").replaceAll("\r", "").split("\n").slice(0, -1));
  return patches.length > 0 && Buffer.byteLength(block) <= maxBytes ? block : undefined;
}
