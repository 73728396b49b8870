import fs from "node:fs";
import path from "node:path";
import * as z from "zod";
import { PACKAGE_ROOT } from "../../src/package-root.ts";
import type { Finding } from "../../src/report/report.ts";
import { reviewFiles } from "./review.ts";

type Tree = Record<string, string>;

const HEADER = z.strictObject({
  expect: z.enum(["fix", "explain", "caution", "silent"]),
  /** A second environment in which the repaired code must compile. */
  also: z
    .string()
    .transform((pairs) => Object.fromEntries(pairs.split(" ").map((pair) => pair.split(/=(.*)/, 2))))
    .optional(),
  says: z
    .string()
    .transform((words) => words.split(", "))
    .default([]),
});

/** One fixture of test/cases; its README has the format. */
export interface Case extends z.infer<typeof HEADER> {
  name: string;
  marks: { id: string; path: string; line: number }[];
  head: Tree;
  base: Tree;
  fixed: Tree;
  proof: Tree;
}

export interface ReviewedCase {
  findings: Finding[];
  /** The head after the first fix of every finding. */
  repaired: Tree;
}

const FOLDER = path.join(PACKAGE_ROOT, "test/cases");
const MARK = / ?\/\/@(\d+)$/;
const MODULE = "example.com/m";

export function readCases(): Case[] {
  const files = fs.readdirSync(FOLDER, { recursive: true, encoding: "utf8" }).filter((file) => file.endsWith(".txtar"));
  return files
    .sort()
    .map((file) => parseCase(file.replace(/\.txtar$/, ""), fs.readFileSync(path.join(FOLDER, file), "utf8")));
}

export function parseCase(name: string, archive: string): Case {
  const [header, ...sections] = archive.split(/^-- (\S+) --\n/m);
  const fields = HEADER.safeParse(
    Object.fromEntries([...header.matchAll(/^([a-z]+): (.+)$/gm)].map((m) => m.slice(1))),
  );
  if (!fields.success) throw new Error(`${name}: ${z.prettifyError(fields.error)}`);
  const trees: Record<string, Tree> = { head: {}, base: {}, fixed: {}, proof: {} };
  const marks = [];
  for (let i = 0; i < sections.length; i += 2) {
    const [, tree = "head", file] = /^(?:(base|fixed|proof)\/)?(.+)$/.exec(sections[i]);
    const lines = sections[i + 1].split("\n");
    for (const [index, line] of lines.entries()) {
      const id = MARK.exec(line)?.[1];
      if (id && tree === "head") marks.push({ id, path: file, line: index + 1 });
    }
    trees[tree][file] = lines.map((line) => line.replace(MARK, "")).join("\n");
  }
  const { head, base, fixed, proof } = trees;
  if (Object.keys(proof).length === 0) throw new Error(`${name}: it has no proof`);
  if ((fields.data.expect === "silent") !== (marks.length === 0))
    throw new Error(`${name}: a case has marks if, and only if, it is not silent`);
  return { name, ...fields.data, marks, head, base, fixed, proof };
}

/** Cases that are only Go files share one review, each in a folder. Any other is a repository of its own. */
export async function reviewCases(cases: Case[]): Promise<Map<Case, ReviewedCase>> {
  const plain = cases.filter((sample) => !hasBase(sample) && Object.keys(sample.head).every((f) => f.endsWith(".go")));
  const reviewed = await reviewTogether(plain);
  for (const sample of cases.filter((other) => !reviewed.has(other))) {
    const { head, base } = sample;
    const { findings, fixed } = await reviewWhole(head, hasBase(sample) ? { ...head, ...base } : undefined);
    reviewed.set(sample, { findings, repaired: { ...head, ...fixed } });
  }
  return reviewed;
}

export function hasBase({ base }: Case): boolean {
  return Object.keys(base).length > 0;
}

/** A case's files as a folder of a module that it shares with others. */
export function inFolder({ name }: Case, tree: Tree): Tree {
  return Object.fromEntries(
    Object.entries(tree).map(([file, text]) => [`${name}/${file}`, text.replaceAll(MODULE, `${MODULE}/${name}`)]),
  );
}

async function reviewTogether(cases: Case[]): Promise<Map<Case, ReviewedCase>> {
  const { findings, fixed } = await reviewWhole(Object.assign({}, ...cases.map((one) => inFolder(one, one.head))));
  const ofCase = ({ name, head }: Case): ReviewedCase => ({
    findings: findings
      .filter((finding) => finding.path.startsWith(`${name}/`))
      .map((finding) => ({ ...finding, path: finding.path.slice(name.length + 1) })),
    repaired: Object.fromEntries(
      Object.entries(head).map(([file, text]) => [
        file,
        fixed[`${name}/${file}`]?.replaceAll(`${MODULE}/${name}`, MODULE) ?? text,
      ]),
    ),
  });
  return new Map(cases.map((sample) => [sample, ofCase(sample)]));
}

async function reviewWhole(head: Tree, base?: Tree) {
  const report = await reviewFiles(head, { base });
  if (report.problems.length > 0) throw new Error(JSON.stringify(report.problems, undefined, 2));
  return report;
}
