import path from "node:path/posix";
import { dependenciesOf, generateLines } from "../../checker/checks.ts";
import type { Note } from "../../fix/diagnosis.ts";
import { importAt } from "../../syntax/imports.ts";
import { isSafe } from "../../gate/gate.ts";
import type { Mistake } from "../diagnose/mistake.ts";
import type { Revision } from "../load/revision.ts";
import { isVendored, type ImportGraph } from "../scope/import-graph.ts";

/** A generator that has not run leaves a name, a package or an embedded file missing. */
const ABSENT = ["UndeclaredName", "UndeclaredImportedName", "MissingFieldOrMethod", "BrokenImport", "Package"];

/** One that ran before its input changed leaves a type without a member. */
const OUTDATED = ["MissingFieldOrMethod", "MissingLitField", "InvalidIfaceAssign", "ImpossibleAssert"];

/** Names generated code that is missing or stale as the cause of an error, with the line that makes it. */
export async function withGenerator(mistake: Mistake, revision: Revision, graph: ImportGraph): Promise<Mistake> {
  const [error] = mistake.errors;
  if (!error || error.code === "Syntax") return mistake;
  const { sources } = revision;
  const program = await revision.program(mistake.view);
  const lines = await generateLines(program);
  const used = [...ABSENT, ...OUTDATED].includes(error.code) ? await dependenciesOf(program, error.at) : [];

  const suspects = mistake.errors.map(({ at }) => at.path);
  if (OUTDATED.includes(error.code) && mistake.fixes.length === 0) suspects.push(...used.map(({ at }) => at.path));
  const stale = suspects.find((file) => sources.isGenerated(file) && !isVendored(file));
  if (stale !== undefined) {
    const isWitness = mistake.errors.some(({ at }) => at.path === stale);
    const state = `\`${stale}\` is generated code, and ${isWitness ? "is" : "may be"} out of date.`;
    // One run of the generator mends all the errors of its file.
    const repeatKey = isWitness && mistake.fixes.length === 0 && !mistake.changed ? stale : mistake.wording.repeatKey;
    const folding = { ...mistake, wording: { ...mistake.wording, repeatKey } };
    return explained(folding, state, makerOf(stale, sources.file(stale)?.line(1) ?? "", lines));
  }
  if (!ABSENT.includes(error.code) || mistake.changed || mistake.fixes.slice(0, 1).some(isSafe)) return mistake;

  const imported = importAt(sources.file(error.at.path), error.at)?.path;
  const module = mistake.view.module;
  const dirs = [
    path.dirname(error.at.path),
    ...used.map(({ at }) => path.dirname(at.path)),
    ...(imported ? [path.join(module.dir, path.relative(module.path, imported))] : []),
  ];
  const isAbsent = (file: string): boolean => !sources.file(file) && !graph.directory(file);
  const maker = lines.find((line) => {
    const outputs = outputsOf(line);
    const leadsHere = (output: string): boolean => dirs.includes(path.dirname(output)) || dirs.includes(output);
    if (outputs.length > 0) return outputs.some((output) => leadsHere(output) && isAbsent(output));
    return (
      dirs.includes(path.dirname(line.at.path)) &&
      !sources.goFilesIn(path.dirname(line.at.path)).some((file) => sources.isGenerated(file))
    );
  });
  return maker ? explained({ ...mistake, fixes: [] }, "Generated code seems to be missing.", maker) : mistake;
}

/** The files and folders that a line names after a flag such as `-o`, `-output` or `--destination`, or after `>`. */
export function outputsOf({ at, message }: Note): string[] {
  const named = message.matchAll(/(?:\s--?(?:o|out|output|destination|\w+_out)[= ]|>)\s*"?([^\s"$:]+)(?=$|[\s"])/g);
  return [...named].map(([, output = ""]) => path.join(path.dirname(at.path), output));
}

function makerOf(file: string, header: string, lines: Note[]): Note | undefined {
  const nearby = lines.filter(({ at }) => path.dirname(at.path) === path.dirname(file));
  const words = header.toLowerCase().match(/[\w-]{3,}/g) ?? [];
  const likeness = ({ message }: Note): number => words.filter((word) => message.toLowerCase().includes(word)).length;
  return (
    lines.find((line) => outputsOf(line).includes(file)) ??
    nearby.toSorted((a, b) => likeness(b) - likeness(a))[0] ??
    lines.find((line) => outputsOf(line).includes(path.dirname(file)))
  );
}

function explained(mistake: Mistake, state: string, maker: Note | undefined): Mistake {
  const { explanation, related = [] } = mistake.wording;
  const dir = maker && path.dirname(maker.at.path);
  const remedy = dir ? `Run \`go generate ${dir === "." ? dir : `./${dir}`}\`` : "Run its generator again";
  return {
    ...mistake,
    wording: {
      ...mistake.wording,
      explanation: [`${state} ${remedy}, and commit the result.`, explanation].filter(Boolean).join(" "),
      related: maker
        ? [{ at: maker.at, message: `\`${maker.message.replaceAll("`", "'")}\` makes it` }, ...related]
        : related,
    },
  };
}
