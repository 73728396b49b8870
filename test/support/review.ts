import fs from "node:fs";
import path from "node:path";
import { settingsIn } from "../../src/cli/local-settings.ts";
import type { Settings } from "../../src/config/settings.ts";
import type { Finding, Report } from "../../src/report/report.ts";
import { startReview } from "../../src/review/review.ts";
import { openRunner } from "../../src/runner/open-runner.ts";
import { applyEdits, editsByPath, type Edit } from "../../src/syntax/edits.ts";
import { commitFiles, GO_MOD, inScratch, writeFiles, type Files } from "./scratch.ts";

export interface ReviewOptions {
  /** The files before the change. The reviewed ones are laid over them. Without a base, everything is reviewed. */
  base?: Files;
  settings?: Partial<Settings>;
  build?: boolean;
  dir?: string;
  untrusted?: boolean;
  isExhaustive?: boolean;
  explainsWithheld?: boolean;
}

/** Reviews a folder through the real pipeline. The given settings are laid over the folder's own. */
export async function reviewFolder(
  root: string,
  { base, settings, build, untrusted, ...more }: Omit<ReviewOptions, "base"> & { base?: string } = {},
): Promise<Report> {
  const own = await settingsIn(root);
  const runner = await openRunner({ root, untrusted });
  try {
    const review = await startReview({ ...more, runner, base, settings: { ...own.settings, ...settings } });
    return build ? await review.build() : review.report;
  } finally {
    await runner.close();
  }
}

/** Reviews files in module `example.com/m`, unless they have a go.mod. `fixed` is the files that the first fixes change. */
export function reviewFiles(
  files: Files,
  options: ReviewOptions = {},
): Promise<Report & { fixed: Record<string, string> }> {
  return inScratch(async (root) => {
    writeFiles(root, { "go.mod": GO_MOD });
    const base = options.base && commitFiles(root, options.base);
    if (base) commitFiles(root, files);
    else writeFiles(root, files);
    const report = await reviewFolder(root, { ...options, base });
    return {
      ...report,
      fixed: withEdits(firstEdits(report.findings), (name) => fs.readFileSync(path.join(root, name))),
    };
  });
}

export interface Reviewed {
  findings: Finding[];
  /** The snippet after the first fix of each finding, as it was given: with or without its package clause. */
  fixed: string;
  /** Every file of the snippet after the first fixes, by its name in the snippet. */
  fixedFiles: Record<string, string>;
  /** The snippet after one fix. */
  after(fix: { edits: Edit[] }): string;
}

/**
 * Reviews many snippets at once, each in a folder of its own, and throws if any could not be analysed.
 * A snippet is the text of one file, with `package p` put before it if it has no package clause, or several files.
 * In those, `example.com/m/~` is the import path of the snippet's own folder.
 */
export async function reviewSnippets<Name extends string>(
  snippets: Record<Name, string | Record<string, string>>,
  { settings, goVersion = "1.26" }: { settings?: Partial<Settings>; goVersion?: string } = {},
): Promise<Record<Name, Reviewed>> {
  const laidOut = Object.entries<string | Record<string, string>>(snippets).map(([name, snippet], index) => {
    const dir = `s${index}`;
    const clause = typeof snippet === "string" && !/^\uFEFF?package /m.test(snippet) ? "package p\n\n" : "";
    const given = Object.entries(typeof snippet === "string" ? { "p.go": clause + snippet } : snippet);
    const files = Object.fromEntries(
      given.map(([file, text]) => [`${dir}/${file}`, text.replaceAll("example.com/m/~", `example.com/m/${dir}`)]),
    );
    return { name, dir, clause, files };
  });
  const all = Object.assign({ "go.mod": GO_MOD.replace("1.26", goVersion) }, ...laidOut.map(({ files }) => files));
  const { head, base } = bothSides(all);
  const report = await reviewFiles(head, { settings, base });
  if (report.problems.length > 0)
    throw new Error(report.problems.map(({ path, message }) => `${path}: ${message}`).join("\n"));

  const results = laidOut.map(({ name, dir, clause, files }) => {
    const findings = report.findings.filter((finding) => finding.path.startsWith(`${dir}/`));
    const edited = (edits: Edit[]) =>
      Object.fromEntries(
        Object.entries({ ...files, ...withEdits(edits, (file) => Buffer.from(all[file])) }).map(([file, text]) => [
          file.slice(dir.length + 1),
          (text.startsWith(clause) ? text.slice(clause.length) : text).replace(
            new RegExp(`example\\.com/m/${dir}\\b`, "g"),
            "example.com/m/~",
          ),
        ]),
      );
    const after = ({ edits }: { edits: Edit[] }) => Object.values(edited(edits)).join("");
    const edits = firstEdits(findings);
    return [name, { findings, fixed: after({ edits }), fixedFiles: edited(edits), after }];
  });
  return Object.fromEntries(results);
}

/** `s1/base/FILE` is `s1/FILE` before the change, and an empty file is one that its side does not have. */
function bothSides(files: Record<string, string>): { head: Files; base?: Files } {
  const BASE = /^(s\d+\/)base\//;
  const entries = Object.entries(files).map(([name, text]): [string, string | null] => [name, text || null]);
  const earlier = entries.filter(([name]) => BASE.test(name)).map(([name, text]) => [name.replace(BASE, "$1"), text]);
  if (earlier.length === 0) return { head: files };
  const head = Object.fromEntries(entries.filter(([name]) => !BASE.test(name)));
  return { head, base: { ...head, ...Object.fromEntries(earlier) } };
}

export function firstEdits(findings: Finding[]): Edit[] {
  return findings.flatMap(({ fixes }) => fixes[0]?.edits ?? []);
}

/** The files that these edits change, after them. */
export function withEdits(edits: Edit[], read: (name: string) => Buffer): Record<string, string> {
  return Object.fromEntries(
    [...editsByPath(edits)].map(([name, ofFile]) => [name, applyEdits(read(name), ofFile).toString()]),
  );
}
