import { isError, type GoType, type Variable } from "../../checker/go-type.ts";
import type { Program } from "../../checker/program.ts";
import { asCall, unparenthesized } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import type { Draft } from "../../fix/draft.ts";
import { hoist, movedText } from "../../fix/hoist.ts";
import { nameAfter } from "../../fix/names.ts";
import { passError } from "../../fix/pass-error.ts";
import { quote } from "../../fix/quote.ts";
import type { Note } from "../../fix/diagnosis.ts";
import { takerOf } from "../../semantic/sole-value.ts";
import { namesFor } from "../../fix/type-names.ts";

/** A call of a function, with what it returns. */
export interface Returning {
  node: Node;
  callee: Node;
  results: Variable[];
  /** Points to the function's declaration. */
  notes: Note[];
}

export async function asReturning(program: Program, node: Node | undefined): Promise<Returning | undefined> {
  const call = asCall(node && unparenthesized(node));
  if (!call) return undefined;
  const [value, callee] = await Promise.all([program.expression(call.node), program.expression(call.callee)]);
  if (!value || callee?.mode === "type") return undefined;
  const isSingle = value.mode !== "void" && value.type.kind !== "tuple";
  const results = isSingle ? [{ name: "", type: value.type }] : (value.type.results ?? []);
  const at = callee?.object?.declaration;
  const notes = at ? [{ at, message: `${quote(call.callee)} is declared here` }] : [];
  return { node: call.node, callee: call.callee, results, notes };
}

export function endsInError({ results }: Returning): boolean {
  return isError(results.at(-1)?.type);
}

/** "nothing", "`int`" or "`(int, error)`" */
export function resultList(results: readonly { type: GoType }[]): string {
  const texts = results.map(({ type }) => (type.untyped ? (type.basic ?? "nil") : type.text));
  if (texts.length === 0) return "nothing";
  return `\`${(texts.length === 1 ? texts.join("") : `(${texts.join(", ")})`).replaceAll("`", '"')}\``;
}

export function errorName(draft: Draft, call: Returning): Promise<string> {
  return draft.companion("err", `${nameAfter(call.node) || "call"}Err`);
}

/** Names for a call's results, without its error. */
export async function resultNames(draft: Draft, call: Returning, wishes: string[]): Promise<string[]> {
  const names: string[] = [];
  for (const [index, { name, type }] of call.results.slice(0, endsInError(call) ? -1 : undefined).entries()) {
    names.push(await draft.name(wishes[index] ?? "", name, ...namesFor(type), nameAfter(call.node)));
  }
  return names;
}

/** The types that the results of a call go into, if it is all that a `return` or an assignment has. */
export async function placesOfResults(program: Program, call: Node): Promise<(GoType | undefined)[]> {
  const statement = takerOf(call);
  if (statement?.type === "return_statement")
    return (await program.enclosingFunction(call))?.results?.map(({ type }) => type) ?? [];
  const targets = statement?.type === "assignment_statement" ? (statement.field("left")?.children ?? []) : [];
  return Promise.all(
    targets.map(async (target) => (target.text === "_" ? undefined : (await program.expression(target))?.type)),
  );
}

/** Moves a call into a statement of its own, and passes its error on. */
export async function receiveAs(draft: Draft, call: Returning, names: string[]): Promise<void> {
  const error = endsInError(call) ? [await errorName(draft, call)] : [];
  const check = error[0] ? await passError(draft, error[0]) : [];
  await hoist(draft, call.node, [`${[...names, ...error].join(", ")} := ${movedText(call.node)}`, ...check]);
}

/** Why an extra result cannot simply be left out, and what to do about it. */
export async function adviceOnExtra(program: Program, call: Returning): Promise<string> {
  const last = call.results.at(-1)?.type;
  if (last?.kind === "bool") {
    return "Go never drops a result silently. Receive the `bool` too, and decide what happens when it is false.";
  }
  if (!isError(last)) return "Go never drops a result silently. Receive each one, with `_` for those you do not need.";
  const enclosing = await program.enclosingFunction(call.node);
  if (!enclosing) {
    return "A package-level declaration cannot handle the error. Make the call in a function that can, or in a helper that panics on failure.";
  }
  return isError(enclosing.results?.at(-1)?.type)
    ? "Go never drops a result silently. Receive the error in a statement of its own, and check it before the value is used."
    : "Go never drops a result silently, and this function has no `error` result to pass it on in. Handle the error here, or add such a result.";
}
