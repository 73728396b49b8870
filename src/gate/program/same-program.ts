// The claim "the same program". The base compiled and people ran it, so it is the specification: each statement that a
// fix rewrites must do what it did there.
import type { Tree } from "../../checker/tree.ts";
import type { ChangeModel } from "../../semantic/change/model.ts";
import { spanOf, type Span } from "../../syntax/span.ts";
import { doubt } from "../doubt.ts";
import { doubtAdditions, topStatements, type Edited, type Trial } from "../edited.ts";
import { ancestorsOf, child, isDefinition, isStatement, nodesOf, ownNodes, quoted, type Side } from "../trees.ts";
import { Comparison, newScope } from "./comparison.ts";
import { hasEffect } from "./effects.ts";
import { followsInterface, sameSymbols } from "./symbols.ts";
import { sameNodes } from "./walk.ts";

export async function compareWithBase(
  trial: Trial,
  model: ChangeModel,
  followed: ReadonlyMap<string, string>,
): Promise<Comparison> {
  const { base } = model.setting;
  const old: Side = { program: await base.program(), file: (path) => base.file(path) };
  return new Comparison(old, trial.after, trial.before, model, followed, { nodes: sameNodes, symbols: sameSymbols });
}

export async function proveSameProgram(c: Comparison, { rewritten, added, removed }: Edited): Promise<void> {
  doubtAdditions(added);
  for (const { before, after } of rewritten) await doesAsBefore(c, before, after);
  for (const statement of removed)
    if (!(await isIdleDefinition(c, statement))) doubt(`Check that ${quoted(c.reviewed, statement)} can go.`);
}

/** A new import path changes what a file's other statements name, though the fix leaves their text alone. */
export async function proveSameImporter(c: Comparison, trial: Trial, path: string, packages: string[]): Promise<void> {
  const statements = (await topStatements(trial.after, path, () => true)).flatMap(nodesOf).filter(isStatement);
  for (const statement of statements) {
    if (!ownNodes(statement).some(({ symbol }) => symbol && packages.includes(symbol.package))) continue;
    const origin = trial.spanBefore(statement);
    // What the change wrote itself was written for the new package.
    if (c.model.setting.change.firstChangedLine({ ...origin, end: origin.start }) === undefined)
      await doesAsBefore(c, origin, statement);
  }
}

/** `reviewed` is where the statement stood before the fix. */
async function doesAsBefore(c: Comparison, reviewed: Span, now: Tree): Promise<void> {
  const sentences: string[] = [];
  for (const old of await originsOf(c, reviewed)) {
    const [was, is] = [child(old, "Name")?.symbol, child(now, "Name")?.symbol];
    const sentence = await c.attempt(async () => {
      await c.same(old, now, newScope(false));
      if (was?.kind === "method" && is && was.name !== is.name) await followsInterface(c, was, is);
    });
    if (sentence === undefined) return;
    // A renamed local is shown to be the old one by its whole function.
    const [outer, whole] = [ancestorsOf(old).findLast(isStatement), ancestorsOf(now).findLast(isStatement)];
    const compareWhole = (): Promise<void> => (outer && whole ? c.same(outer, whole, newScope(true)) : doubt(""));
    if (hasOtherLocals(old, now) && (await c.attempt(compareWhole)) === undefined) return;
    sentences.push(sentence);
  }
  doubt(
    sentences.length === 1 && sentences[0]
      ? sentences[0]
      : `The base has no such statement to compare with. Check that ${quoted(c.now, now)} is what was meant.`,
  );
}

function hasOtherLocals(old: Tree, now: Tree): boolean {
  const names = new Set(ownNodes(old).map(({ token }) => token));
  return ownNodes(now).some(({ symbol }) => symbol?.owner === "" && symbol.kind !== "func" && !names.has(symbol.name));
}

/** The statements of the base that one of the reviewed files may come from: one, unless the change edited its line. */
async function originsOf(c: Comparison, { path, start }: Span): Promise<Tree[]> {
  const { change } = c.model.setting;
  const [basePath, diff] = [change.basePath(path), change.diff(path)];
  const [before, after] = [basePath === undefined ? undefined : c.old.file(basePath), c.reviewed.file(path)];
  if (!before || !after) return [];
  const { line, column } = after.position(start);
  const { first, last } = diff?.origin(line) ?? { first: line, last: line };
  const from = before.lineStart(first) + column - 1;
  const isEdited = diff?.firstAdded(line, line) !== undefined;
  const range = isEdited
    ? { start: before.lineStart(first), end: before.lineEnd(last) }
    : { start: from, end: from + 1 };
  if (last < first) return [];
  const tops = await topStatements(c.old, before.path, (top) => top.start < range.end && range.start < top.end);
  const statements = tops.flatMap(nodesOf).filter(isStatement);
  if (isEdited) return statements.filter((old) => range.start <= old.start && old.start < range.end);
  return statements.filter((old) => old.start <= from && from < old.end).slice(-1);
}

/** Whether a statement only declared variables, without an effect, that nothing reads after the fix. */
async function isIdleDefinition(c: Comparison, statement: Tree): Promise<boolean> {
  const [old, other] = await originsOf(c, statement);
  if (!old || other || (old.token !== ":=" && old.kind !== "DeclStmt") || (await hasEffect(c.old, old))) return false;
  const targets = ownNodes(old).filter(({ role, symbol }) => symbol && (role === "Lhs" || role === "Names"));
  // A use that is left would now name something further out, if that has the same name.
  const shadows = await Promise.all(
    targets.map(({ token }) => c.reviewed.program.lookup(token, { ...spanOf(statement), end: statement.start })),
  );
  return targets.every(isDefinition) && shadows.every((outer) => !outer);
}
