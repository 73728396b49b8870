import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { PACKAGE_ROOT } from "../../../src/package-root.ts";
import { reviewSnippets, type Reviewed } from "../review.ts";
import { inScratch, writeFiles } from "../scratch.ts";
import { parseTable, partsOf, render, type Table } from "./transcript.ts";

const FOLDER = path.join(PACKAGE_ROOT, "test/rules");

export type Snippets = Record<string, Record<string, string>>;

/** The tables in a folder of test/rules, or in all of them. */
export function readTables(folder = "."): { name: string; file: string; table: Table }[] {
  const names = fs.readdirSync(path.join(FOLDER, folder), { recursive: true, encoding: "utf8" });
  return names
    .filter((name) => name.endsWith(".txt"))
    .sort()
    .map((name) => {
      const file = path.join(FOLDER, folder, name);
      return { name, file, table: parseTable(fs.readFileSync(file, "utf8")) };
    });
}

/** The whole files of each snippet. */
export function snippetsOf({ transcripts, shared }: Table): Snippets {
  const filesOf = (transcript: string) =>
    partsOf(shared ? `${transcript}-- shared.go --\n${shared}` : transcript).map((part) => [
      part.name,
      part.preamble + part.code,
    ]);
  return Object.fromEntries(
    Object.entries(transcripts).map(([name, text]) => [name, Object.fromEntries(filesOf(text))]),
  );
}

export function reviewTable(table: Table, snippets = snippetsOf(table)): Promise<Record<string, Reviewed>> {
  const rules = Object.fromEntries(table.rulesOn.map((rule) => [rule, true]));
  return reviewSnippets(snippets, { goVersion: table.goVersion, settings: { rules } });
}

export function transcriptOf(expected: string, { findings, fixedFiles }: Reviewed): string {
  const findingsIn = (name: string) => findings.filter((finding) => finding.path.replace(/^\w+\//, "") === name);
  return render(partsOf(expected), findingsIn, fixedFiles);
}

/** The snippets that were as gofmt would write them, and are not after their fixes. */
export function unformattedByFixes(snippets: Snippets, reviewed: Record<string, Reviewed>): Promise<string[]> {
  return inScratch(async (dir) => {
    const changed = Object.entries(snippets).flatMap(([name, files]) =>
      Object.entries(files)
        .map(([file, before]) => ({ name, before, after: reviewed[name].fixedFiles[file] }))
        .filter(({ before, after }) => before !== after),
    );
    for (const [i, { before, after }] of changed.entries())
      writeFiles(dir, { [`${i}-before.go`]: before, [`${i}-after.go`]: after });
    const { stdout, stderr, error } = spawnSync("gofmt", ["-l", "."], { cwd: dir, encoding: "utf8" });
    if (error) throw error;
    const listed = new Set((stdout + stderr).match(/^\d+-\w+/gm));
    return changed.filter((_, i) => listed.has(`${i}-after`) && !listed.has(`${i}-before`)).map(({ name }) => name);
  });
}
