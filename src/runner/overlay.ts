// The file for Go's `-overlay` flag, which has other files stand in for those on disk.
import fs from "node:fs/promises";
import path from "node:path";
import * as z from "zod";

const overlaySchema = z.object({ Replace: z.record(z.string(), z.string()) });

/** The stand-in for each file, by absolute paths. It is empty for a file that is removed. */
export async function readOverlay(overlayFile: string): Promise<[original: string, standIn: string][]> {
  return Object.entries(overlaySchema.parse(JSON.parse(await fs.readFile(overlayFile, "utf8"))).Replace);
}

/** The compiler reports an error under the name of the stand-in. This puts the real names back into a command's output. */
export async function withRealNames(output: string, args: readonly string[], cwd: string): Promise<string> {
  const overlayFile = args.find((arg) => arg.startsWith("-overlay="))?.slice("-overlay=".length);
  if (!overlayFile || output === "") return output;
  let named = output;
  for (const [original, standIn] of await readOverlay(overlayFile)) {
    // Go prints the relative path where that is the shorter one.
    if (standIn) named = named.split(path.relative(cwd, standIn)).join(standIn).split(standIn).join(original);
  }
  return named;
}
