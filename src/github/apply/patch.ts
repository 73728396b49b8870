import fs from "node:fs";
import { join } from "node:path";
import type { Settings } from "../../config/settings.ts";
import { Failure } from "../../failure.ts";
import type { Review } from "../../report/review.ts";
import { git } from "../../runner/git.ts";
import { applyEdits, editsByPath } from "../../syntax/edits.ts";
import type { Checkout } from "../diff.ts";
import { editsOf, isWorkflowFile, type Offer } from "../plan/suggestions.ts";

/** A review of a pull request's head, and the files that it was made of. */
export interface ReviewedHead {
  review: Review;
  checkout: Checkout;
  settings: Settings;
}

/** Fixes, and the files as they leave them. */
export interface Patch {
  offers: Offer[];
  files: NewContent[];
  /** As in the settings. */
  signOff?: string;
}

export interface NewContent {
  path: string;
  bytes: Buffer;
  isExecutable: boolean;
}

const MODES = { plain: "100644", executable: "100755" };

export async function patchOf(offers: Offer[], { review, checkout, settings }: ReviewedHead): Promise<Patch> {
  const modes = await modesIn(checkout);
  const files = [...editsByPath(editsOf(offers))].map(([path, edits]) => {
    if (isWorkflowFile(path)) throw new Failure(`\`${path}\` is among the workflows. Make its fixes yourself.`);
    const [source, mode] = [review.source(path), modes.get(path)];
    if (!source || (mode !== MODES.plain && mode !== MODES.executable)) {
      throw new Failure(`\`${path}\` is not a regular file of this repository. Make its fixes yourself.`);
    }
    return { path, bytes: applyEdits(source.bytes, edits), isExecutable: mode === MODES.executable };
  });
  return { offers, files, signOff: settings.signOff };
}

/** Git is asked, since Windows has no such modes on disk. A submodule's files are not among them. */
async function modesIn({ root }: Checkout): Promise<Map<string, string>> {
  const listing = (await git(["ls-tree", "-r", "-z", "HEAD"], { cwd: root })).toString();
  return new Map([...listing.matchAll(/(\d+) [^\t]*\t([^\0]*)\0/g)].map(([, mode = "", path = ""]) => [path, mode]));
}

/** For a checkout of the same commit that nothing has read yet. */
export function writeFiles(root: string, files: readonly NewContent[]): void {
  for (const { path, bytes } of files) fs.writeFileSync(join(root, path), bytes);
}
