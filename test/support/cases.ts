import fs from "node:fs";
import path from "node:path";
import { PACKAGE_ROOT } from "../../src/package-root.ts";
import type { Finding } from "../../src/report/report.ts";
import { reviewFiles } from "./review.ts";

type Tree = Record<string, string>;

/** One fixture of test/cases; its README has the format. Paths and import paths are inside the case's own folder. */
export interface Case {
  name: string;
  expect: "fix" | "explain" | "silent";
  /** A second environment in which the repaired code must compile. */
  also?: Record<string, string>;
  marks: { id: string; path: string; line: number }[];
  head: Tree;
  base: Tree;
  proof: Tree;
}

const FOLDER = path.join(PACKAGE_ROOT, "test/cases");
const MARK = / ?\/\/@(\d+)$/;

export function readCases(): Case[] {
  const files = fs.readdirSync(FOLDER, { recursive: true, encoding: "utf8" }).filter((file) => file.endsWith(".txtar"));
  return files
    .sort()
    .map((file) => parseCase(file.replace(/\.txtar$/, ""), fs.readFileSync(path.join(FOLDER, file), "utf8")));
}

function parseCase(name: string, archive: string): Case {
  const [header, ...sections] = archive.replaceAll("example.com/m", `example.com/m/${name}`).split(/^-- (\S+) --\n/m);
  const field = (key: string) => new RegExp(`^${key}: (.+)$`, "m").exec(header)?.[1];
  const trees: Record<string, Tree> = { head: {}, base: {}, fixed: {}, proof: {} };
  const marks = [];
  for (let i = 0; i < sections.length; i += 2) {
    const [, tree = "head", file] = /^(?:(base|fixed|proof)\/)?(.+)$/.exec(sections[i]);
    const lines = sections[i + 1].split("\n");
    for (const [index, line] of lines.entries()) {
      const id = MARK.exec(line)?.[1];
      if (id && tree === "head") marks.push({ id, path: `${name}/${file}`, line: index + 1 });
    }
    trees[tree][`${name}/${file}`] = lines.map((line) => line.replace(MARK, "")).join("\n");
  }
  const also = field("also")
    ?.split(" ")
    .map((pair) => pair.split(/=(.*)/, 2));
  const { head, base, proof } = trees;
  return {
    name,
    expect: field("expect") as Case["expect"],
    also: also && Object.fromEntries(also),
    marks,
    head,
    base,
    proof,
  };
}

/** Reviews all cases in two runs: one of everything for those without a base, and one of a change for the others. */
export async function reviewCases(cases: Case[]): Promise<{ findingsOf(test: Case): Finding[]; repaired: Tree }> {
  const merged = (some: Case[], tree: "head" | "base"): Tree => Object.assign({}, ...some.map((test) => test[tree]));
  const changes = cases.filter(({ base }) => Object.keys(base).length > 0);
  const reports = await Promise.all([
    reviewFiles(
      merged(
        cases.filter((test) => !changes.includes(test)),
        "head",
      ),
    ),
    reviewFiles(merged(changes, "head"), { base: { ...merged(changes, "head"), ...merged(changes, "base") } }),
  ]);
  const problems = reports.flatMap((report) => report.problems);
  if (problems.length > 0) throw new Error(JSON.stringify(problems, undefined, 2));
  return {
    findingsOf: ({ name }) =>
      reports.flatMap(({ findings }) => findings).filter((finding) => finding.path.startsWith(`${name}/`)),
    repaired: Object.assign(merged(cases, "head"), ...reports.map(({ fixed }) => fixed)),
  };
}
