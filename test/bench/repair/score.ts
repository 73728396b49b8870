import { execFileSync } from "node:child_process";
import type { Fix } from "../../../src/fix/diagnosis.ts";
import type { Finding } from "../../../src/report/report.ts";
import { applyEdits, editsOverlap, type Edit } from "../../../src/syntax/edits.ts";
import { type Node, SourceFile } from "../../../src/syntax/node.ts";
import { contains } from "../../../src/syntax/span.ts";
import { firstEdits } from "../../support/review.ts";
import type { Corpus } from "./corpus.ts";
import type { Mutant } from "./mutants.ts";

export interface Outcome {
  mutant: Mutant;
  findings: Finding[];
  verdict: "restored" | "other fix" | "no fix";
  /** The function as it was, and as it was mutated. */
  original: string;
  mutated: string;
  /** The first fixes, then each alternative in place of its finding's first. None if there is no fix. */
  attempts: Attempt[];
}

export interface Attempt {
  /** The fixes that this attempt puts to the test. */
  fixes: Fix[];
  edits: Edit[];
  /** The edits that are neither in the function nor among its file's imports. */
  elsewhere: Edit[];
  /** The function afterwards. */
  repaired: string;
  isOriginal: boolean;
}

/** Judges the findings of the working tree, which holds these mutants. */
export function score(corpus: Corpus, mutants: Mutant[], findings: Finding[]): Outcome[] {
  // Each file is parsed once: the WebAssembly parser frees no tree while this loop runs.
  const files = new Map(
    [...new Set(mutants.map(({ path }) => path))].map((file) => [
      file,
      { before: declarationsOf(file, corpus.original(file)), after: declarationsOf(file, corpus.read(file)) },
    ]),
  );
  return mutants.map((mutant) => {
    const { before, after } = files.get(mutant.path)!;
    const [original, mutated] = [before[mutant.declaration].text, after[mutant.declaration]];
    const isOwn = ({ path, line }: { path: string; line: number }) =>
      path === mutant.path && mutated.line <= line && line <= mutated.endLine;
    const own = findings.filter(isOwn);

    const attempt = (fixes: Fix[], edits: Edit[]): Attempt => {
      const inside = edits
        .filter((edit) => contains(mutated, edit))
        .map((edit) => ({ ...edit, start: edit.start - mutated.start, end: edit.end - mutated.start }));
      const isImport = (edit: Edit) => edit.path === mutant.path && edit.end <= after[0].start;
      const elsewhere = edits.filter((edit) => !contains(mutated, edit) && !isImport(edit));
      const repaired = applyEdits(Buffer.from(mutated.text), inside).toString();
      const isOriginal = elsewhere.length === 0 && normalized(repaired) === normalized(original);
      return { fixes, edits, elsewhere, repaired, isOriginal };
    };
    const firsts = own.flatMap(({ fixes }) => fixes.slice(0, 1));
    const attempts = firsts.length > 0 ? [attempt(firsts, firstEdits(own))] : [];
    for (const finding of own) {
      for (const fix of finding.fixes.slice(1)) {
        const edits = own.flatMap((other) => (other === finding ? fix.edits : firstEdits([other])));
        // Only first fixes are promised to combine.
        attempts.push(attempt([fix], editsOverlap(edits) ? fix.edits : edits));
      }
    }
    const verdict = !attempts[0] ? "no fix" : attempts[0].isOriginal ? "restored" : "other fix";
    return { mutant, findings: own, verdict, original, mutated: mutated.text, attempts };
  });
}

function declarationsOf(file: string, content: Buffer): Node[] {
  const { children } = new SourceFile(file, content).root;
  return children.filter(({ type }) => type !== "package_clause" && type !== "import_declaration");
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
  const areTidy = (functions: string[]) => {
    const input = ["package p", ...functions].join(separator);
    const formatted = execFileSync("gofmt", { input, encoding: "utf8", maxBuffer: 1 << 30 }).split(separator);
    return functions.map((text, index) => formatted[index + 1].trimEnd() === text);
  };
  const wasTidy = areTidy(repaired.map(({ mutated }) => mutated));
  const isTidy = areTidy(repaired.map(({ attempts }) => attempts[0].repaired));
  return repaired.filter((_, index) => wasTidy[index] && !isTidy[index]);
}
