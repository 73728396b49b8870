import { createHash } from "node:crypto";
import path from "node:path";
import { applyEdits, editsByPath, type Edit } from "../../../src/syntax/edits.ts";
import { writeFiles } from "../../support/scratch.ts";
import { run, type Corpus, type Place, type Site } from "./corpus.ts";

export interface Mutant extends Site {
  /** Whether no error shows on the line that was changed. */
  isRemote: boolean;
}

export function keyOf({ path, declaration }: Pick<Place, "path" | "declaration">): string {
  return `${path}#${declaration}`;
}

/** Leaves in the corpus so many mutants of each kind, at most one in a function. Each fails to compile. */
export function plantMutants(corpus: Corpus, seed: number, perKind: number, only?: string[]): Mutant[] {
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

  write(corpus, tried.flat(), false);
  const { errors } = corpus.survey(tried.flat().map((site) => path.dirname(site.path)));
  const failing = new Set(errors.map(keyOf));
  const lines = new Set(errors.map(({ path, line }) => `${path}:${line}`));
  const mutants = tried.flatMap((sites) => take(sites, perKind, (site) => failing.has(keyOf(site))));
  writeFiles(corpus.root, Object.fromEntries(tried.flat().map(({ path }) => [path, corpus.original(path)])));
  write(corpus, mutants, true);
  return mutants.map((site) => ({ ...site, isRemote: !lines.has(`${site.path}:${site.line}`) }));
}

function take(sites: Site[], count: number, accepts: (site: Site) => boolean): Site[] {
  const found: Site[] = [];
  for (const site of sites) if (found.length < count && accepts(site)) found.push(site);
  return found;
}

/** A tidy file is as its author would have saved it: formatted, and without the imports that it no longer needs. */
function write(corpus: Corpus, sites: Site[], tidy: boolean) {
  const edits = sites.flatMap(({ path, outer, inner, before, after }): Edit[] => [
    { path, start: outer[0], end: inner[0], text: before },
    { path, start: inner[1], end: outer[1], text: after },
  ]);
  const files = [...editsByPath(edits)].map(([file, ofFile]) => {
    const mutated = applyEdits(corpus.original(file), ofFile).toString();
    return [file, tidy ? withoutUnusedImports(corpus.original(file).toString(), mutated) : mutated];
  });
  writeFiles(corpus.root, Object.fromEntries(files));
  if (tidy) run("gofmt", ["-w", ...files.map(([file]) => file)], corpus.root);
}

function withoutUnusedImports(original: string, mutated: string): string {
  const [before, after] = [original, mutated].map((text) =>
    text.replace(/"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`[^`]*`|\/\/.*|\/\*[^]*?\*\//g, ""),
  );
  return mutated.replace(/^(?:import |\t)(?:(\w+) )?"(?:[^"\n]*\/)?(\w+)"(?: *\/\/.*)?\n/gm, (line, alias, name) => {
    const use = new RegExp(`(?<![\\w.])${alias ?? name}\\.|\\.\\.\\.${alias ?? name}\\.`);
    return use.test(before) && !use.test(after) ? "" : line;
  });
}
