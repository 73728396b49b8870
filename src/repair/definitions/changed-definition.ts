import { unparenthesized } from "../../syntax/expressions.ts";
import { Node } from "../../syntax/node.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { typedLeaves } from "../../semantic/operands.ts";
import { variableOf, type Variable } from "../../semantic/variables.ts";
import type { Candidate } from "../../fix/diagnosis.ts";
import { cautioned } from "../../fix/label.ts";
import { quote } from "../../fix/quote.ts";

/** How far back a value is followed through the variables that it is made from. */
const MOST_HOPS = 3;

/**
 * The local variable whose definition the change altered, while it left this expression that is made from it.
 * The use may have stayed behind, or the definition may be the slip, so no fix on either side is shown to be right.
 */
async function changedSourceOf(context: RuleContext, uses: Node[]): Promise<Variable | undefined> {
  if (uses.some((use) => context.isChanged(use))) return undefined;
  let parts = uses;
  for (let hop = 0; hop < MOST_HOPS; hop++) {
    const roots = [...new Set(parts.flatMap(typedLeaves).map(rootOf))];
    const found = await Promise.all(roots.map((root) => variableOf(context.program, root)));
    const locals = found.filter((variable) => variable !== undefined).filter(({ object }) => object.kind === "local");
    const changed = locals.find(({ declaration }) => !declaration.field("type") && context.isChanged(declaration));
    if (changed) return changed;
    parts = locals.flatMap(({ value, declaration }) => value ?? declaration.field("right") ?? []);
  }
  return undefined;
}

/** The fixes for an expression, none of them `safe` if the change altered a definition that it is made from. */
export async function besideChange(context: RuleContext, uses: Node[], candidates: Candidate[]): Promise<Candidate[]> {
  const source = candidates.length > 0 ? await changedSourceOf(context, uses) : undefined;
  const caution =
    source && `The change altered the definition of ${quote(source.name)}, which may or may not be the slip.`;
  return candidates.map((candidate) => cautioned(candidate, caution));
}

/** The `x` of `x[i]`, `x[1:]`, `*x` or `&x`, whose type decides theirs. */
function rootOf(expression: Node): Node {
  const node = unparenthesized(expression);
  const inner = /^(index|slice|unary)_expression$/.test(node.type) ? node.field("operand") : undefined;
  return inner ? rootOf(inner) : node;
}
