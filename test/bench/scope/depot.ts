import fs from "node:fs";
import path from "node:path";
import { PACKAGE_ROOT } from "../../../src/package-root.ts";
import { commitFiles, inScratch } from "../../support/scratch.ts";

/** Gives `use` a repository that holds the module in `depot/`, which is written to be mutated. */
export function withDepot<Result>(use: (clone: string) => Promise<Result>): Promise<Result> {
  return inScratch((clone) => {
    fs.cpSync(path.join(PACKAGE_ROOT, "test/bench/scope/depot"), clone, { recursive: true });
    commitFiles(clone, {});
    return use(clone);
  });
}
