import { identical } from "../../checker/go-type.ts";
import { asCall } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { propose } from "../../fix/draft.ts";
import { aType, quote } from "../../fix/quote.ts";
import type { Candidate } from "../../fix/diagnosis.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { isSafeInInterface, type TypedNil } from "../../semantic/nilness/facts.ts";
import {
  declarationOf,
  holderOf,
  mentionsOf,
  nilTestAfter,
  resultsOf,
  returnsIn,
} from "../../semantic/nilness/syntax.ts";
import { goesWith } from "./nil-test.ts";

/** Declares an unexported helper's result as the interface, so that its `return nil` means what it says. */
export async function retypeResult(context: RuleContext, found: TypedNil, all: TypedNil[]): Promise<Candidate[]> {
  const callee = asCall(found.node)?.callee;
  const name = callee && (await declarationOf(context, callee.field("field") ?? callee));
  const fn = name?.parent;
  if (!name || !fn?.field("body") || /^\p{Lu}/u.test(name.text) || fn.field("type_parameters")) return [];
  const position = found.result ?? 0;
  const type = unnamedResult(fn, position);
  if (!type || found.wanted.empty) return [];

  const returned = returnsIn(fn).map((statement) => resultsOf(statement)[position]);
  for (const value of returned) if (!value || !(await isSafeInInterface(context.program, value))) return [];
  const converted = all.filter(
    (other) => identical(other.wanted, found.wanted) && other.result === found.result && goesWith(other, found),
  );
  const suits = (call: Node | undefined): boolean =>
    call !== undefined && (converted.some(({ node }) => node === call) || isTestedAtOnce(call, position));
  if (!(await mentionsOf(context, name)).map(callOf).every(suits)) return [];

  const title = `Let ${quote(name)} return ${aType(found.wanted)}`;
  return propose(context, type, { title }, async (draft) => draft.replace(type, await draft.type(found.wanted)));
}

function unnamedResult(fn: Node, position: number): Node | undefined {
  const results = fn.field("result");
  if (results?.type !== "parameter_list") return results;
  const result = results.children[position];
  return result?.field("name") ? undefined : result?.field("type");
}

function callOf(name: Node): Node | undefined {
  const callee = name.parent?.type === "selector_expression" ? name.parent : name;
  return asCall(callee.parent)?.callee === callee ? callee.parent : undefined;
}

/** `if err := call(); err != nil` means the same for an interface, if it still compiles. */
function isTestedAtOnce(call: Node, position: number): boolean {
  const holder = holderOf(call);
  const name = holder?.type === "short_var_declaration" ? holder.field("left")?.children[position] : undefined;
  const test = holder && name && nilTestAfter(holder, name);
  return test !== undefined && !test.isNil && test.statement === holder?.parent && !test.statement.field("alternative");
}
