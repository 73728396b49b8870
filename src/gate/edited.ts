// Finds the statements that a fix edits, and sets each beside what the fix makes of it.
import { treeAround, type Tree } from "../checker/tree.ts";
import type { RuleContext } from "../semantic/context.ts";
import type { Edit } from "../syntax/edits.ts";
import { contains, type Span } from "../syntax/span.ts";
import { doubt } from "./doubt.ts";
import { isStatement, isWrittenAlike, nestedStatements, nodesOf, type Side } from "./trees.ts";

/** The reviewed files before and after a fix, on one target. `after` has the fixes of the other findings too. */
export interface Trial {
  before: RuleContext;
  after: RuleContext;
  /** The edits of this fix alone. */
  edits: Edit[];
  /** Where a place of `after` is in `before`. */
  spanBefore: (at: Span) => Span;
  /** Whether any fix wrote a part of this span of `after`. */
  isWritten: (at: Span) => boolean;
}

export interface Rewritten {
  before: Tree;
  after: Tree;
}

export interface Edited {
  rewritten: Rewritten[];
  added: Tree[];
  removed: Tree[];
}

export function touches(a: Span, b: Span): boolean {
  return a.path === b.path && a.start <= b.end && b.start <= a.end;
}

/** Those in one file, which the trial's target compiles. */
export async function editedStatements(trial: Trial, path: string): Promise<Edited> {
  const { before, after, spanBefore } = trial;
  const edits = trial.edits.filter(
    (edit) => edit.path === path && `${edit.text}${before.file(path)?.slice(edit.start, edit.end) ?? ""}`.trim() !== "",
  );
  const isTouched = (at: Span): boolean => edits.some((edit) => touches(edit, at));
  const edited: Edited = { rewritten: [], added: [], removed: [] };

  const pair = (olds: Tree[], news: Tree[]): void => {
    const unpaired = new Set(olds.filter(isTouched));
    for (const statement of news) {
      const origin = spanBefore(statement);
      if (!isTouched(origin)) continue;
      const old = [...unpaired].find(({ start, end }) => start < origin.end && origin.start < end);
      if (!old) {
        edited.added.push(statement);
        continue;
      }
      unpaired.delete(old);
      const nested = nestedStatements(old);
      const isOwn = edits.some((edit) => touches(edit, old) && !nested.some((inner) => contains(inner, edit)));
      if (isOwn && !isWrittenAlike(old, statement)) edited.rewritten.push({ before: old, after: statement });
      pair(nested, nestedStatements(statement));
    }
    edited.removed.push(...unpaired);
  };
  pair(
    await topStatements(before, path, isTouched),
    await topStatements(after, path, (at) => isTouched(spanBefore(at))),
  );
  return edited;
}

/** The functions and specifications of the top-level declarations that pass a test. */
export async function topStatements(side: Side, path: string, isWanted: (at: Span) => boolean): Promise<Tree[]> {
  const statements: Tree[] = [];
  for (const node of side.file(path)?.root.children ?? []) {
    if (node.type === "package_clause" || node.type === "import_declaration" || !isWanted(node)) continue;
    const tree =
      (await treeAround(side.program, node)) ?? doubt("Check the fix: the code that it edits could not be analysed.");
    statements.push(...(isStatement(tree) ? [tree] : tree.children));
  }
  return statements;
}

/** No claim covers new statements. */
export function doubtAdditions(added: Tree[]): void {
  const returns = added.some(
    (statement) => statement.kind === "IfStmt" && nodesOf(statement).some(({ kind }) => kind === "ReturnStmt"),
  );
  if (returns) doubt("The function can now return early. Check that this is the right way to fail here.");
  if (added.length > 0) doubt("The fix adds statements. Check that they do what was meant.");
}
