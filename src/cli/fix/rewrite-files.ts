import fs from "node:fs";
import path from "node:path";
import writeFileAtomic from "write-file-atomic";
import { Failure, messageOf } from "../../failure.ts";

export interface Rewrite {
  /** Relative to the root. */
  path: string;
  before: Buffer;
  after: Buffer;
}

/** Whether a file is in the tree at `root` once symlinks are followed. A missing one is left for the write to refuse. */
export function isInside(root: string, file: string): boolean {
  const named = path.resolve(root, file);
  return (fs.existsSync(named) ? fs.realpathSync.native(named) : named).startsWith(path.join(root, path.sep));
}

/**
 * Replaces all the files or none, each by a rename that keeps its mode. It is synchronous, so that Ctrl-C cannot fall
 * between two files of one fix.
 */
export function rewriteFiles(root: string, rewrites: Rewrite[]): void {
  const stale = rewrites.find((rewrite) => !holds(path.join(root, rewrite.path), rewrite.before));
  if (stale)
    throw new Failure(`\`${stale.path}\` changed during the review, so the fixes were not applied. Run it again.`);

  const written: Rewrite[] = [];
  for (const rewrite of rewrites) {
    try {
      writeFileAtomic.sync(path.join(root, rewrite.path), rewrite.after);
      written.push(rewrite);
    } catch (error) {
      for (const { path: file, before } of written) writeFileAtomic.sync(path.join(root, file), before);
      throw new Failure(`Cannot write \`${rewrite.path}\`, so the fixes were not applied: ${messageOf(error)}`);
    }
  }
}

function holds(file: string, content: Buffer): boolean {
  return fs.existsSync(file) && fs.readFileSync(file).equals(content);
}
