import { isError } from "../../checker/go-type.ts";
import { unparenthesized, withParentheses } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { propose, type Draft } from "../../fix/draft.ts";
import { isRepeatable } from "../../semantic/effects.ts";
import { withhold } from "../../fix/withheld.ts";
import type { Candidate } from "../../fix/diagnosis.ts";
import type { RuleContext } from "../../semantic/context.ts";
import type { TypedNil } from "../../semantic/nilness/facts.ts";
import { resultsOf, returnOf } from "../../semantic/nilness/syntax.ts";
import { guardLabel, ifSet, isPlain, nilTest } from "./nil-test.ts";
import { receiveResults } from "./results.ts";

/** Splits a `return` in two, of which one gives a plain `nil`. */
export async function guardReturn(context: RuleContext, found: TypedNil, all: TypedNil[]): Promise<Candidate[]> {
  const statement = returnOf(found.node);
  // The copy of the statement would keep its other typed nil.
  if (!statement || all.some(({ node }) => node !== found.node && returnOf(node) === statement)) return [];
  return propose(context, found.node, guardLabel(found), (draft) =>
    found.result === undefined
      ? guardResult(draft, found, statement)
      : guardForwarded(draft, found, statement, found.result),
  );
}

async function guardResult(draft: Draft, found: TypedNil, statement: Node): Promise<void> {
  const operand = withParentheses(found.node);
  for (const other of resultsOf(statement).filter((result) => result !== operand)) {
    if (other.line !== other.endLine || !(await isRepeatable(draft.program, other)))
      withhold("a result cannot be repeated");
  }
  const returning = (value: string): string =>
    `\treturn ${resultsOf(statement)
      .map((result) => (result === operand ? value : result.text))
      .join(", ")}`;
  if (isPlain(operand)) {
    const test = await nilTest(draft, found, unparenthesized(operand).text, "nil");
    draft.before(statement, [`if ${test} {`, returning(await draft.builtin("nil")), "}"]);
    return;
  }
  const { opening, value } = await ifSet(draft, found);
  draft.before(statement, [opening, returning(value), "}"]);
  draft.replace(operand, await draft.builtin("nil"));
}

async function guardForwarded(draft: Draft, found: TypedNil, statement: Node, position: number): Promise<void> {
  const { names, value, line } = await receiveResults(draft, found);
  const nil = await draft.builtin("nil");
  const split = (test: string, early: string[], late: string[]): void => {
    draft.before(statement, [line, `if ${test} {`, `\treturn ${early.join(", ")}`, "}"]);
    draft.replace(withParentheses(found.node), late.join(", "));
  };
  const { setOnSuccess, nilOnFailure } = found.pairing;
  const without = names.with(position, nil);
  if (setOnSuccess && nilOnFailure) split(`${names.at(-1)} != ${nil}`, without, names.with(-1, nil));
  else if (isError(found.wanted)) split(await nilTest(draft, found, value, "set"), names, without);
  else split(await nilTest(draft, found, value, "nil"), without, names);
}
