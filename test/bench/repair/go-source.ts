import fs from "node:fs";
import path from "node:path";
import { writeFiles } from "../../support/scratch.ts";
import { run, type Surveyor } from "./survey.ts";

interface Listed {
  ImportPath: string;
  Dir: string;
  GoFiles?: string[];
  EmbedFiles?: string[];
  Imports?: string[];
}

const MODULE = "example.com/std";
// The compiler knows these by their import paths, and so do the rules.
const NOT_COPIED = /^(unsafe|time|runtime(\/.*)?|internal\/runtime\/.*)$/;
// The compiler holds a copy of go/types and a great deal of generated code.
const COMPILER = /^cmd\/compile(\/|$)/;
const VENDOR = /^(cmd\/)?vendor\//;

/**
 * Copies the standard library, or Go's commands, into `root` as an ordinary module. Public imports still name the
 * real packages. Gives the folders that are not to be mutated: the internal packages that the commands come with.
 */
export function copyGoSource(tree: "std" | "cmd", root: string, surveyor: Surveyor): Set<string> {
  writeFiles(root, { "go.mod": `module ${MODULE}\n\ngo 1.26\n` });
  const fields = "-json=ImportPath,Dir,GoFiles,EmbedFiles,Imports";
  const listing = run("go", ["list", "-deps", "-pgo=off", fields, tree], root);
  const listed: Listed[] = JSON.parse(`[${listing.replace(/^}\n{/gm, "},{")}]`);
  const copied = new Map(
    listed
      .filter(({ ImportPath, GoFiles }) => GoFiles && !NOT_COPIED.test(ImportPath) && !COMPILER.test(ImportPath))
      .map((entry) => [entry.ImportPath.replace(VENDOR, ""), copyPackage(entry, root)]),
  );

  // Packages that do not compile outside the library go, and so do those that need a package that is not there.
  const remove = (dirs: string[]) => {
    for (const dir of dirs) {
      for (const file of copied.get(dir)?.files ?? []) fs.rmSync(path.join(root, file), { force: true });
      copied.delete(dir);
    }
    const stranded = [...copied].filter(([, { hidden }]) => hidden.some((name) => !copied.has(name)));
    if (stranded.length > 0) remove(stranded.map(([dir]) => dir));
  };
  remove([]);
  remove(surveyor.errors().map((error) => path.dirname(error.path)));

  const library = listed.filter(({ ImportPath }) => tree === "cmd" && !ImportPath.startsWith("cmd/"));
  return new Set(library.map(({ ImportPath }) => ImportPath.replace(VENDOR, "")).filter((dir) => copied.has(dir)));
}

/** `hidden` are the imports that only the library may have, which now name the copy. */
function copyPackage({ ImportPath, Dir, GoFiles = [], EmbedFiles = [], Imports = [] }: Listed, root: string) {
  const hidden = Imports.filter((name) => /(^|\/)(internal|vendor)(\/|$)/.test(name)).map((name) =>
    name.replace(VENDOR, ""),
  );
  const files = [...GoFiles, ...EmbedFiles].map((name) => {
    const moved = fs
      .readFileSync(path.join(Dir, name), "latin1")
      .replace(/^((?:import |\t)(?:\S+ )?")([^"\n]+)(?="(?: *\/\/.*)?$)/gm, (line, start, imported) =>
        hidden.includes(imported) ? `${start}${MODULE}/${imported}` : line,
      );
    const file = `${ImportPath.replace(VENDOR, "")}/${name}`;
    writeFiles(root, { [file]: Buffer.from(moved, "latin1") });
    return file;
  });
  return { hidden, files };
}
