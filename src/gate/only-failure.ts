// The claim "only a failure changes": the code that a warning's fix edits is certain to fail today. The gate shows that
// from the statement's own types and its function, and never from the analysis that raised the warning.
import { identical, type GoType } from "../checker/go-type.ts";
import { libraryFunction } from "../checker/library.ts";
import type { Tree } from "../checker/tree.ts";
import { soleValueOf } from "../semantic/local-flow.ts";
import { spanOf } from "../syntax/span.ts";
import { doubt, holds } from "./doubt.ts";
import type { Edited, Trial } from "./edited.ts";
import { child, isLocal, isWrittenAlike, syntaxOf } from "./trees.ts";
import { conversionKeeps } from "./value/conversions.ts";
import { formsOf, type Form } from "./value/forms.ts";
import { definitionOf, variableHolding } from "./value/sharing.ts";

const CHANGES_BEHAVIOUR = "This changes what the program does. Check that nothing relies on what it does today.";

export async function proveOnlyFailure(trial: Trial, { rewritten, added, removed }: Edited): Promise<void> {
  const forms = rewritten.flatMap((statement) => formsOf(trial, statement, []));
  if (added.length > 0 || removed.length > 0) doubt(CHANGES_BEHAVIOUR);
  for (const form of forms)
    if (!(await mendsDecodeTarget(trial, form)) && !(await mendsAssertion(trial, form))) doubt(CHANGES_BEHAVIOUR);
}

/** A decoder of the standard library returns an error for a target that it cannot write to. */
async function mendsDecodeTarget({ before: { program } }: Trial, form: Form): Promise<boolean> {
  const { before } = form;
  const callee = before.role === "Args" ? child(before.parent, "Fun") : undefined;
  if (form.kind !== "added" || form.wrapper !== "address" || !callee || !before.type) return false;
  const library = (child(callee, "Sel") ?? callee).symbol?.package ?? "";
  const isTarget = before.parent?.children.filter(({ role }) => role === "Args").at(-1) === before;
  const isPlainValue = ["struct", "array", "bool", "int", "uint", "float", "string"].includes(before.type.kind);
  const refusesAll = /^encoding\/(json|xml|gob)$/.test(library) && ["slice", "map"].includes(before.type.kind);
  if (!/^(encoding\/\w+|fmt|database\/sql)$/.test(library) || !isTarget || !(isPlainValue || refusesAll)) return false;
  // The decoded value would be lost with a loop's copy or a parameter, and the failure would then pass for a success.
  const root = variableHolding(before);
  const isCopy =
    root &&
    isLocal(root.symbol) &&
    (root.symbol?.kind === "param" ||
      root.symbol?.kind === "receiver" ||
      definitionOf(root)?.parent?.kind === "RangeStmt");
  if (isCopy) return false;
  const scansItself = (await program.methods(before.type)).some(({ name }) => name === "Scan");
  return !scansItself && (await libraryFunction(program, spanOf(callee))).decodes;
}

/** `x.(T)` panics where the function has just put a `U` into `x`. `T(x.(U))` must then keep that value. */
async function mendsAssertion(trial: Trial, { before, after }: Form): Promise<boolean> {
  const assertion = child(after, "Args");
  const [old, operand] = [child(before, "X"), child(assertion, "X")];
  const isPlain = before.kind === "TypeAssertExpr" && assertion?.kind === "TypeAssertExpr";
  if (!isPlain || !old || !operand || !isWrittenAlike(old, operand) || child(after, "Fun")?.mode !== "type")
    return false;
  const held = await heldBy(trial, old);
  const isCertain =
    before.type?.kind !== "interface" && identical(held, assertion.type) && !identical(held, before.type);
  return isCertain && identical(before.type, after.type) && holds(() => conversionKeeps(trial.after, after, assertion));
}

async function heldBy({ before }: Trial, variable: Tree): Promise<GoType | undefined> {
  const value = await soleValueOf(before.program, syntaxOf(before, variable));
  const type = value && (await before.program.expression(value))?.type;
  return type?.kind === "interface" || type?.kind === "typeParam" ? undefined : type;
}
