import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import type { Finding } from "../../../src/report/report.ts";
import { applyEdits, type Edit } from "../../../src/syntax/edits.ts";
import { type Node, SourceFile } from "../../../src/syntax/node.ts";
import { contains } from "../../../src/syntax/span.ts";
import { firstEdits, withEdits } from "../../support/review.ts";
import { writeFiles } from "../../support/scratch.ts";
import type { Corpus } from "./corpus.ts";
import { keyOf, type Mutant } from "./mutants.ts";

export interface Outcome {
  mutant: Mutant;
  findings: Finding[];
  verdict: "restored" | "other fix" | "no fix";
  /** The function as it was, as it was mutated, and after the first fixes. */
  texts: { original: string; mutated: string; repaired: string };
}

export function score(corpus: Corpus, mutants: Mutant[], findings: Finding[]): Outcome[] {
  // Each file is parsed once: the WebAssembly parser frees no tree while this loop runs.
  const files = new Map(
    mutants.map(({ path: file }) => [
      file,
      {
        before: new SourceFile(file, corpus.original(file)),
        after: new SourceFile(file, fs.readFileSync(path.join(corpus.root, file))),
      },
    ]),
  );
  return mutants.map((mutant) => {
    const { before, after } = files.get(mutant.path)!;
    const mutated = declarationOf(after, mutant);
    const own = findings.filter(
      ({ path, line }) => path === mutant.path && mutated.line <= line && line <= mutated.endLine,
    );
    const edits = firstEdits(own)
      .filter((edit) => contains(mutated, edit))
      .map((edit) => ({ ...edit, start: edit.start - mutated.start, end: edit.end - mutated.start }));
    const original = declarationOf(before, mutant).text;
    const repaired = applyEdits(Buffer.from(mutated.text), edits).toString();
    const isFixed = own.some(({ fixes }) => fixes.length > 0);
    const verdict = normalized(repaired) === normalized(original) ? "restored" : isFixed ? "other fix" : "no fix";
    return { mutant, findings: own, verdict, texts: { original, mutated: mutated.text, repaired } };
  });
}

function declarationOf({ root: { children } }: SourceFile, { declaration }: Mutant): Node {
  return children.filter(({ type }) => type !== "package_clause" && type !== "import_declaration")[declaration];
}

/** Blanks do not count, nor does the choice between two names of one predeclared type. */
function normalized(text: string): string {
  const aliases: Record<string, string> = { byte: "uint8", rune: "int32", any: "interface{}" };
  return text.replace(/\b(byte|rune|any)\b/g, (alias) => aliases[alias]).replace(/\s/g, "");
}

/** The repaired functions that gofmt would change. One that is aligned with its neighbours cannot be judged alone. */
export function unformatted(outcomes: Outcome[]): Outcome[] {
  const repaired = outcomes.filter(({ verdict }) => verdict !== "no fix");
  const separator = "\n\nvar _ = `next`\n\n";
  const [wasTidy, isTidy] = (["mutated", "repaired"] as const).map((state) => {
    const functions = repaired.map(({ texts }) => texts[state]);
    const input = ["package p", ...functions].join(separator);
    const formatted = execFileSync("gofmt", { input, encoding: "utf8", maxBuffer: 1 << 30 }).split(separator);
    return functions.map((text, index) => formatted[index + 1].trimEnd() === text);
  });
  return repaired.filter((_, index) => wasTidy[index] && !isTidy[index]);
}

/**
 * Applies every first fix, then every second and every third, and type-checks each tree.
 * Gives the errors that are left in a function whose findings all have a fix, or in an import that a fix added.
 */
export function errorsAfterFixes(corpus: Corpus, outcomes: Outcome[]): string[] {
  const repaired = outcomes.filter(
    ({ findings }) => findings.length > 0 && findings.every(({ fixes }) => fixes.length > 0),
  );
  const mutated = new Map(
    outcomes.map(({ mutant }) => [mutant.path, fs.readFileSync(path.join(corpus.root, mutant.path))]),
  );
  return [0, 1, 2].flatMap((rank) => {
    // Only first fixes are promised to combine, so one finding of a function takes its alternative.
    const tried = repaired.filter(({ findings }) => findings.some(({ fixes }) => fixes[rank]));
    const edits = tried.flatMap(({ findings }): Edit[] => {
      const varied = findings.find(({ fixes }) => fixes[rank]);
      return findings.flatMap((finding) => finding.fixes[finding === varied ? rank : 0].edits);
    });
    writeFiles(corpus.root, { ...Object.fromEntries(mutated), ...withEdits(edits, (file) => mutated.get(file)!) });
    const keys = new Set(tried.flatMap(({ mutant }) => [keyOf(mutant), keyOf({ ...mutant, declaration: -1 })]));
    const { errors } = corpus.survey(tried.map(({ mutant }) => path.dirname(mutant.path)));
    return errors
      .filter((error) => keys.has(keyOf(error)))
      .map(({ path, line, message }) => `fix ${rank + 1}: ${path}:${line}: ${message}`);
  });
}
