import fs from "node:fs";
import path from "node:path";
import { GitStore } from "../local-github/git-store.ts";
import { folderWith } from "../runner/support.ts";

/** Adds a version of a module to a folder that `GOPROXY=file://FOLDER` serves. */
export function publish(proxy: string, module: string, version: string, given: Record<string, string>) {
  const files = { "go.mod": `module ${module}\n`, ...given };
  const [stem, archive] = [path.join(proxy, module, "@v", version), new GitStore(folderWith())];
  fs.mkdirSync(path.dirname(stem), { recursive: true });
  fs.appendFileSync(path.join(path.dirname(stem), "list"), `${version}\n`);
  fs.writeFileSync(`${stem}.info`, JSON.stringify({ Version: version }));
  fs.writeFileSync(`${stem}.mod`, files["go.mod"]);
  archive.run(["archive", `--prefix=${module}@${version}/`, "-o", `${stem}.zip`, archive.commit(undefined, files)]);
}
