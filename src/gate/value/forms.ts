// Reads a rewritten statement as the old one with some of its values in another form. This is syntax alone: whether
// each form keeps its value is shown afterwards.
import { identical } from "../../checker/go-type.ts";
import type { Tree } from "../../checker/tree.ts";
import { sameSpan } from "../../syntax/span.ts";
import { touches, type Rewritten, type Trial } from "../edited.ts";
import { addressedIn, calleeOf, child, childrenAs, convertedIn, isDefinition, ownChildren } from "../trees.ts";

export type Wrapper = "conversion" | "address" | "star" | "slice" | "new" | "field" | "method" | "function";

const REMOVABLE: Wrapper[] = ["conversion", "address", "star", "slice"];

/** One difference. `before` is the old code in its place, and `after` the new code. */
export type Form = Rewritten &
  (
    | { kind: "added" | "removed"; wrapper: Wrapper; operand: Tree }
    | { kind: "spread" | "unspread" | "retyped" | "unknown" }
    /** The value moved into this new statement, which declares the variable `after`. */
    | { kind: "temporary"; definition: Tree }
  );

/** `temporaries` are the statements that the fix adds. */
export function formsOf(trial: Trial, statement: Rewritten, temporaries: readonly Tree[]): Form[] {
  const isKnown = (forms: Form[]): boolean => forms.every(({ kind }) => kind !== "unknown");

  const compare = (before: Tree, after: Tree): Form[] => {
    // Any difference in code that this fix does not touch is another fix's.
    if (!trial.edits.some((edit) => touches(edit, before)) && sameSpan(trial.spanBefore(after), before))
      return before.kind === after.kind ? retyping(before, after) : [];
    const inParts = partByPart(before, after);
    if (inParts && isKnown(inParts)) return inParts;
    for (const [form, old, repaired] of peelings(before, after)) {
      const inner = compare(old, repaired);
      if (isKnown(inner)) return [...inner, form];
    }
    return inParts && before.kind !== "Ident" && !isWrapped(before, after)
      ? inParts
      : [{ kind: "unknown", before, after }];
  };

  const partByPart = (before: Tree, after: Tree): Form[] | undefined => {
    const [olds, news] = [ownChildren(before), ownChildren(after)];
    const isCall = before.kind === "CallExpr";
    const isAlike = before.kind === after.kind && (isCall || before.token === after.token);
    if (!isAlike || olds.map(({ role }) => role).join() !== news.map(({ role }) => role).join()) return undefined;
    if (before.qualifier !== after.qualifier) return undefined;
    const dots: Form[] =
      before.token === after.token ? [] : [{ kind: after.token ? "spread" : "unspread", before, after }];
    return [...olds.flatMap((old, i) => compare(old, news[i] ?? after)), ...dots, ...retyping(before, after)];
  };

  /** Each way to take one layer off either side, with what then remains to compare. */
  const peelings = (before: Tree, after: Tree): [Form, Tree, Tree][] => {
    const ways: [Form, Tree, Tree][] = [];
    const [added, removed] = [wrapperOf(after), wrapperOf(before)];
    if (added) ways.push([{ kind: "added", ...added, before, after }, before, added.operand]);
    if (removed && REMOVABLE.includes(removed.wrapper))
      ways.push([{ kind: "removed", ...removed, before, after }, removed.operand, after]);
    const definition = temporaries.find((added) => defines(added, after));
    const value = child(definition, "Rhs");
    if (definition && value) ways.push([{ kind: "temporary", definition, before, after }, before, value]);
    return ways;
  };

  return compare(statement.before, statement.after);
}

/** Two calls of different functions have no parts in common that are worth naming. */
function isWrapped(before: Tree, after: Tree): boolean {
  const [old, repaired] = [child(before, "Fun"), child(after, "Fun")];
  return before.kind === "CallExpr" && (old?.kind !== repaired?.kind || old?.token !== repaired?.token);
}

/** Code that had a type, and has another one after the fix. A constant takes the type of its place. */
function retyping(before: Tree, after: Tree): Form[] {
  const isTyped = before.type && !before.type.untyped && before.constant === undefined && before.role !== "Fun";
  const isValue = before.mode !== "type" && before.role !== "Sel";
  return isTyped && isValue && !identical(before.type, after.type) ? [{ kind: "retyped", before, after }] : [];
}

function defines(statement: Tree, use: Tree): boolean {
  const [name, other] = childrenAs(statement, "Lhs");
  const isSingle = statement.token === ":=" && name !== undefined && !other && isDefinition(name);
  return isSingle && use.kind === "Ident" && use.symbol?.declaration?.start === name.start;
}

function wrapperOf(tree: Tree): { wrapper: Wrapper; operand: Tree } | undefined {
  const [inner, callee, first] = [child(tree, "X"), child(tree, "Fun"), child(tree, "Args")];
  const isValue = tree.mode !== "type";
  const options: [Wrapper, Tree | false | undefined][] = [
    ["conversion", convertedIn(tree)],
    ["address", addressedIn(tree)],
    ["star", tree.kind === "StarExpr" && isValue && inner],
    ["slice", tree.kind === "SliceExpr" && tree.children.length === 1 && inner],
    ["new", callee?.mode === "builtin" && callee.token === "new" && first?.mode !== "type" && first],
    ["field", child(tree, "Sel")?.symbol?.kind === "field" && inner],
    ["method", calleeOf(tree)?.kind === "method" && !first && child(callee, "X")],
    ["function", calleeOf(tree)?.kind === "func" && first],
  ];
  const [wrapper, operand] = options.find(([, part]) => part) ?? [];
  return wrapper && operand ? { wrapper, operand } : undefined;
}
