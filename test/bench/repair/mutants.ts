import { createHash } from "node:crypto";
import { applyEdits, editsByPath, type Edit } from "../../../src/syntax/edits.ts";
import type { Corpus } from "./corpus.ts";
import { keyOf, run, type Site } from "./survey.ts";

export interface Mutant extends Site {
  /** Whether no error shows on the line that was changed. */
  isRemote: boolean;
}

/** So many mutants of each kind, each of which fails to compile. No two are in one function, or in a function and its caller. */
export function chooseMutants(corpus: Corpus, seed: number, perKind: number, only?: string[]): Mutant[] {
  const rank = (site: Site) =>
    createHash("sha256").update(`${seed} ${site.kind} ${site.path} ${site.outer}`).digest("hex");
  const shuffled = corpus.sites.map((site) => ({ site, rank: rank(site) })).sort((a, b) => (a.rank < b.rank ? -1 : 1));
  const known = [...new Set(corpus.sites.map(({ kind }) => kind))];
  if (only?.some((kind) => !known.includes(kind))) throw new Error(`--kind takes one of: ${known.join(", ")}`);
  const kinds = (only ?? known).map((kind) => shuffled.map(({ site }) => site).filter((site) => site.kind === kind));
  const taken = new Set<string>();
  const isFree = (site: Site) => !taken.has(keyOf(site)) && Boolean(taken.add(keyOf(site)));
  // Some mutants still compile, so more are tried than are needed. The rarest kind chooses its functions first.
  const tried = kinds.sort((a, b) => a.length - b.length).map((sites) => take(sites, perKind * 2, isFree));

  corpus.lay(mutatedFiles(corpus, tried.flat()));
  const errors = corpus.errors(tried.flat().map((site) => site.path));
  const failing = new Set(errors.map(keyOf));
  const lines = new Set(errors.map(({ path, line }) => `${path}:${line}`));
  const chosen: Site[] = [];
  const isApart = (site: Site) => !chosen.some((other) => corpus.areNeighbours(site, other));
  for (const sites of tried)
    take(sites, perKind, (site) => failing.has(keyOf(site)) && isApart(site) && Boolean(chosen.push(site)));
  return chosen.map((site) => ({ ...site, isRemote: !lines.has(`${site.path}:${site.line}`) }));
}

/** Makes the working tree the base with these mutants, as an editor would save it: formatted, and without unused imports. */
export function plant(corpus: Corpus, mutants: Mutant[]): void {
  const files = Object.entries(mutatedFiles(corpus, mutants)).map(([file, text]) => [
    file,
    withoutUnusedImports(corpus.original(file).toString(), text),
  ]);
  corpus.lay(Object.fromEntries(files));
  run("gofmt", ["-w", ...files.map(([file]) => file)], corpus.root);
}

function take(sites: Site[], count: number, accepts: (site: Site) => boolean): Site[] {
  const found: Site[] = [];
  for (const site of sites) if (found.length < count && accepts(site)) found.push(site);
  return found;
}

function mutatedFiles(corpus: Corpus, sites: Site[]): Record<string, string> {
  const edits = sites.flatMap(({ path, outer, inner, before, after }): Edit[] => [
    { path, start: outer[0], end: inner[0], text: before },
    { path, start: inner[1], end: outer[1], text: after },
  ]);
  return Object.fromEntries(
    [...editsByPath(edits)].map(([file, ofFile]) => [file, applyEdits(corpus.original(file), ofFile).toString()]),
  );
}

function withoutUnusedImports(original: string, mutated: string): string {
  const [before, after] = [original, mutated].map((text) =>
    text.replace(/"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`[^`]*`|\/\/.*|\/\*[^]*?\*\//g, ""),
  );
  return mutated.replace(
    /^(?:import |\t)(?:(\w+) )?"(?:[^"\n]*\/)??(\w+)(?:\/v\d+)?"(?: *\/\/.*)?\n/gm,
    (line, alias, name) => {
      const use = new RegExp(`(?<![\\w.])${alias ?? name}\\.|\\.\\.\\.${alias ?? name}\\.`);
      return use.test(before) && !use.test(after) ? "" : line;
    },
  );
}
