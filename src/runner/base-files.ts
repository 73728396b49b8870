import { Failure } from "../failure.ts";
import { git, GitFailure } from "./git.ts";

/** Reads files of the base from git's objects. `blobs` has each file's object id by its path. */
export async function readBaseFiles(root: string, blobs: ReadonlyMap<string, string>): Promise<Map<string, Buffer>> {
  const files = new Map<string, Buffer>();
  if (blobs.size === 0) return files;
  const input = [...blobs.values()].map((blob) => `${blob}\n`).join("");
  const output = await git(["cat-file", "--batch=%(objectsize)"], { cwd: root, input }).catch((error: unknown) => {
    // Where it has tried to fetch an object, git stops and names it.
    const named = error instanceof GitFailure && [...blobs].find(([, blob]) => error.message.includes(blob));
    throw named ? unavailable(named[0], `\n${error.message}`) : error;
  });
  let at = 0;
  for (const name of blobs.keys()) {
    const start = output.indexOf("\n", at) + 1;
    const size = Number(output.toString("latin1", at, start));
    if (Number.isNaN(size)) throw unavailable(name);
    files.set(name, output.subarray(start, start + size));
    at = start + size + 1;
  }
  return files;
}

function unavailable(name: string, detail = ""): Failure {
  return new Failure(
    `Git cannot supply the base's version of \`${name}\`. A partial clone has to fetch it, so run this again with its ` +
      `remote in reach, or review without a base, with \`--all\`.${detail}`,
  );
}
