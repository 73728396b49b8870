// The claim "the same value": the edit stands at the use, and hands over the value that was written in another form.
import type { GoType } from "../../checker/go-type.ts";
import type { Tree } from "../../checker/tree.ts";
import { aType, quote } from "../../fix/quote.ts";
import { isNumber } from "../../semantic/kinds.ts";
import { contains, spanOf, type Span } from "../../syntax/span.ts";
import { doubt, holds } from "../doubt.ts";
import { doubtAdditions, touches, type Edited, type Trial } from "../edited.ts";
import { followedBy, nilFollowed } from "../hazards.ts";
import {
  ancestorsOf,
  child,
  childrenAs,
  isDefinition,
  nodesOf,
  ownNodes,
  quoted,
  runsCode,
  statementOf,
} from "../trees.ts";
import { conversionKeeps, functionKeeps, methodKeeps } from "./conversions.ts";
import { formsOf, type Form } from "./forms.ts";
import { definitionOf, mayBeCopied, pointsAtOriginal, sharesUnnoticed } from "./sharing.ts";

/** `errors` are the places of the compile errors that the fix is for. */
export async function proveSameValue(trial: Trial, edited: Edited, errors: readonly Span[]): Promise<void> {
  const forms = edited.rewritten.flatMap((statement) => formsOf(trial, statement, edited.added));
  const temporaries = forms.flatMap((form) => (form.kind === "temporary" ? form.definition : []));
  const redefined = forms.find(({ kind, after }) => kind === "retyped" && isDefinition(after));
  if (redefined) doubt(doubtAbout(trial, redefined));
  doubtAdditions(edited.added.filter((statement) => !temporaries.includes(statement)));
  const [removed] = edited.removed;
  if (removed) doubt(`Check that ${quoted(trial.before, removed)} can go.`);
  for (const form of forms) if (!(await keepsValue(trial, form))) doubt(doubtAbout(trial, form));
  const elsewhere = edited.rewritten.find(({ before }) => !errors.some((at) => touches(at, before)));
  if (elsewhere)
    doubt(`The fix changes ${quoted(trial.before, elsewhere.before)}, which compiles. Check its other uses.`);
}

function doubtAbout(trial: Trial, { kind, before, after }: Form): string {
  const [old, repaired] = [quoted(trial.before, before), quoted(trial.after, after)];
  if (kind === "temporary") return `Check that ${old} may be evaluated before its statement.`;
  if (kind !== "retyped" || !after.type) return `Check that ${repaired} was meant in place of ${old}.`;
  return after.kind === "Ident"
    ? `${old} is then ${aType(after.type)}. Check that this suits all its uses.`
    : `${old} is then computed in ${quote(after.type)}. Check that this is meant.`;
}

/** False where the gate knows nothing of the form. A form that it knows may have a doubt of its own. */
async function keepsValue(trial: Trial, form: Form): Promise<boolean> {
  switch (form.kind) {
    case "added":
      rulesOutElement(trial, form.operand, form.after.type);
      await rulesOutSwap(trial, form.before);
      return keepsWhenAdded(trial, form);
    case "removed":
      return keepsWhenRemoved(trial, form);
    case "spread":
      return true;
    case "unspread":
      // A list without its dots would be one element.
      return !["slice", "array"].includes(childrenAs(form.after, "Args").at(-1)?.type?.kind ?? "slice");
    case "temporary":
      return mayRunFirst(form.definition, form.after);
    default:
      return false;
  }
}

type Wrapping = Extract<Form, { kind: "added" | "removed" }>;

async function keepsWhenAdded(trial: Trial, form: Wrapping): Promise<boolean> {
  const { wrapper, operand, before, after } = form;
  const followed = followedBy(wrapper === "method" ? (child(after, "Fun") ?? after) : after);
  const risk = followed && (await nilFollowed(trial.after, followed));
  if (risk) doubt(risk);
  switch (wrapper) {
    case "conversion":
      await mayBeCopied(trial.after, operand);
      return conversionKeeps(trial.after, after, operand);
    case "address":
      await pointsAtOriginal(trial, form, operand);
      return true;
    case "slice":
      if (operand.type?.kind === "array") await pointsAtOriginal(trial, form, operand);
      return true;
    case "star":
      await mayBeCopied(trial.after, after);
      return true;
    case "new":
      // A variable or an element could have been meant itself.
      return operand.mode !== "variable" && operand.mode !== "mapIndex";
    case "field":
      await mayBeCopied(trial.after, after);
      return isEmbedded(trial, after, operand);
    case "method":
      return methodKeeps(after, operand);
    case "function":
      return functionKeeps(after, operand, before);
  }
}

async function keepsWhenRemoved(trial: Trial, form: Wrapping): Promise<boolean> {
  const { wrapper, operand, before, after } = form;
  switch (wrapper) {
    case "address":
      await mayBeCopied(trial.after, after);
      return true;
    case "star":
      await sharesUnnoticed(trial, form);
      return true;
    case "slice":
      return operand.type?.kind !== "array";
    case "conversion":
      // In a calculation, the conversion also chose the type in which that is done.
      return before.parent?.kind !== "BinaryExpr" && holds(() => conversionKeeps(trial.before, before, operand));
    default:
      return false;
  }
}

async function isEmbedded({ after: { program } }: Trial, selector: Tree, { type }: Tree): Promise<boolean> {
  const holder = type?.kind === "pointer" ? type.elem : type;
  const fields = holder ? await program.fields(holder) : [];
  return fields.some(({ name, embedded }) => embedded && name === child(selector, "Sel")?.token);
}

/** A loop that takes only the index or key may have meant the element, which is a rival reading if it suits as well. */
function rulesOutElement(trial: Trial, operand: Tree, wanted: GoType | undefined): void {
  const key = operand.kind === "Ident" ? definitionOf(operand) : undefined;
  const loop = key?.role === "Key" && key.parent?.kind === "RangeStmt" ? key.parent : undefined;
  const ranged = child(loop, "X")?.type;
  if (!ranged || !wanted || ranged.kind === "chan" || child(loop, "Value")) return;
  const element = ranged.kind === "pointer" ? ranged.elem?.elem : ranged.elem;
  const suits = element ? element.kind === wanted.kind || isNumber(element) : ranged.kind !== "int";
  if (suits)
    doubt(
      `${quoted(trial.after, operand)} is the loop's ${ranged.kind === "map" ? "key" : "index"}. Check that the element was not meant.`,
    );
}

/** Two values of one list that each fit the other's place, and not their own, may only be in the wrong order. */
async function rulesOutSwap({ before: side }: Trial, value: Tree): Promise<void> {
  const fits = async ({ type }: Tree, place: Tree): Promise<boolean> => {
    const wanted = await side.program.wanted(spanOf(place));
    return type !== undefined && wanted !== undefined && (await side.program.relation(type, wanted.type)).assignable;
  };
  if (!["Args", "Results", "Rhs", "Elts"].includes(value.role)) return;
  for (const other of childrenAs(value.parent, value.role))
    if (other !== value && (await fits(other, value)) && (await fits(value, other)) && !(await fits(other, other)))
      doubt(`Check that ${quoted(side, value)} and ${quoted(side, other)} are not in each other's place.`);
}

/** Whether a new variable's value is evaluated as often as before, and before the same calls. */
function mayRunFirst(definition: Tree, use: Tree): boolean {
  const statement = statementOf(use);
  const siblings = statement.parent?.children ?? [];
  const uses = nodesOf(statement.parent ?? statement).filter(
    (node) => node.symbol?.declaration?.start === use.symbol?.declaration?.start && !isDefinition(node),
  );
  if (siblings[siblings.indexOf(statement) - 1] !== definition || uses.length !== 1) return false;
  const isSimple = ["AssignStmt", "ExprStmt", "ReturnStmt", "DeclStmt", "SendStmt"].includes(statement.kind);
  const isConditional = ancestorsOf(use).some(
    (outer) => contains(statement, outer) && ["&&", "||"].includes(outer.token),
  );
  const overtakes = ownNodes(statement).some((node) => runsCode(node) && node.end <= use.start);
  return isSimple && (child(definition, "Rhs")?.constant !== undefined || !(isConditional || overtakes));
}
