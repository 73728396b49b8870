import fs from "node:fs/promises";
import path from "node:path";
import type { Runner } from "../../runner/runner.ts";

/** Writes the file for Go's `-overlay` flag. A file without content is removed. */
export async function writeOverlayFile(
  runner: Runner,
  files: ReadonlyMap<string, Buffer | undefined>,
): Promise<string> {
  const folder = await fs.mkdtemp(path.join(runner.scratch, "overlay-"));
  const replace: Record<string, string> = {};
  for (const [index, [name, content]] of [...files].entries()) {
    // cgo goes by the name of the stand-in.
    const standIn = path.join(folder, String(index), path.basename(name));
    await fs.mkdir(path.dirname(standIn));
    if (content) await fs.writeFile(standIn, content);
    replace[path.join(runner.root, name)] = content ? standIn : "";
  }
  const overlayFile = path.join(folder, "overlay.json");
  await fs.writeFile(overlayFile, JSON.stringify({ Replace: replace }));
  return overlayFile;
}
