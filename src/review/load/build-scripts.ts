import path from "node:path/posix";
import { foldersAround } from "./ignore-rules.ts";
import type { Sources } from "./sources.ts";

const BUILD_SCRIPTS = ["Makefile", "GNUmakefile", "justfile", "Justfile", "Taskfile.yml", "Taskfile.yaml"];
const WORKFLOWS = ".github/workflows";
const TEST_COMMAND = /\b(?:go test|gotestsum)\b.*/g;
const TAGS_FLAG = /\s--?tags[= ](?:"([^"]*)"|'([^']*)'|(\S+))/;

/** The Makefiles and their like, in a folder and above it. */
export function buildScriptsAround(dir: string, sources: Sources): string[] {
  return foldersAround(dir)
    .flatMap((folder) => BUILD_SCRIPTS.map((name) => path.join(folder, name)))
    .filter((name) => sources.file(name));
}

/** The build tags that every test command of those scripts and of the workflows sets. */
export function testTagsAround(dir: string, sources: Sources): string[] {
  const workflows = sources.namesIn(WORKFLOWS).map((name) => path.join(WORKFLOWS, name));
  const [first = [], ...others] = [...buildScriptsAround(dir, sources), ...workflows].flatMap((name) => {
    const text = sources.file(name)?.bytes.toString() ?? "";
    const code = text.replace(/^[ \t]*#.*/gm, "").replace(/\\\r?\n/g, " ");
    return (code.match(TEST_COMMAND) ?? []).map(
      (command) =>
        TAGS_FLAG.exec(command)
          ?.slice(1)
          .join("")
          .split(/[\s,]+/) ?? [],
    );
  });
  return first.filter((tag) => others.every((tags) => tags.includes(tag)));
}
