import { isError, type GoType, type Variable } from "../../checker/go-type.ts";
import type { Node } from "../../syntax/node.ts";
import type { Draft } from "../../fix/draft.ts";
import { movedText } from "../../fix/hoist.ts";
import { withhold } from "../../fix/withheld.ts";
import type { TypedNil } from "../../semantic/nilness/facts.ts";
import { mentionsOf, returnOf } from "../../semantic/nilness/syntax.ts";
import { isAddressed } from "../../semantic/variables.ts";
import { FUNCTIONS } from "../../syntax/expressions.ts";
import { concreteName, errorName, nameOfType } from "./nil-test.ts";

const USUAL_NAMES: Partial<Record<GoType["kind"], string>> = { bool: "ok", int: "n", string: "s" };

interface Received {
  /** The statement that declares the names. */
  line: string;
  names: string[];
  /** The name of the result that may be nil. */
  value: string;
}

/** Gives each result of a forwarded call a variable. */
export async function receiveResults(draft: Draft, found: TypedNil): Promise<Received> {
  const results = (await draft.program.expression(found.node))?.type.results ?? withhold("the results are unknown");
  const value = await concreteName(draft, found);
  const names: string[] = [];
  for (const [index, result] of results.entries())
    names.push(index === found.result ? value : await resultName(draft, result, found.node));
  return { line: `${names.join(", ")} := ${movedText(found.node)}`, names, value };
}

async function resultName(draft: Draft, { name, type }: Variable, call: Node): Promise<string> {
  if (isError(type))
    return (await mayReuseErr(draft, call))
      ? draft.companion("err", errorName(call))
      : draft.name("err", errorName(call));
  return draft.name(name, nameOfType(type), USUAL_NAMES[type.kind] ?? "", "result");
}

/** Nothing reads a local `err` after a `return`, unless a deferred or other function literal has it. */
async function mayReuseErr({ context, program }: Draft, call: Node): Promise<boolean> {
  const object = await program.lookup("err", call);
  const name = object?.declaration && call.file.nodeAt(object.declaration);
  if (!name || !returnOf(call) || object.kind !== "local" || !isError(object.type)) return false;
  const isPlainUse = (mention: Node): boolean =>
    !isAddressed(mention) && mention.closest(...FUNCTIONS) === name.closest(...FUNCTIONS);
  return (await mentionsOf(context, name)).every(isPlainUse);
}
