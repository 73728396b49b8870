import { isError } from "../../checker/go-type.ts";
import { callAround, withParentheses } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { contains } from "../../syntax/span.ts";
import { statementAround } from "../../syntax/statements.ts";
import { propose, type Draft } from "../../fix/draft.ts";
import { hoist } from "../../fix/hoist.ts";
import { nameAfter, unexported } from "../../fix/names.ts";
import { placeBefore } from "../../fix/placement.ts";
import type { Candidate } from "../../fix/diagnosis.ts";
import type { RuleContext } from "../../semantic/context.ts";
import type { TypedNil } from "../../semantic/nilness/facts.ts";
import { errorName, goesWith, guardLabel, ifSet, isPlain, nameOfType, nilTest } from "./nil-test.ts";
import { receiveResults } from "./results.ts";

/** Puts the value in a variable of the interface type, if it is there, and uses that variable. It fits any place. */
export async function guardOperand(context: RuleContext, found: TypedNil, all: TypedNil[]): Promise<Candidate[]> {
  if (found.result !== undefined) return guardSpread(context, found, found.result);
  const group = await movedTogether(context, found, all);
  const [first = found] = group;
  return propose(context, first.node, guardLabel(found), async (draft) => {
    const lines: string[] = [];
    for (const member of group) lines.push(...(await replaceWithVariable(draft, member)));
    await hoist(draft, await replacedNode(context, first), lines);
  });
}

/** Calls of one statement keep their order only if they move out together, so their findings share one fix. */
async function movedTogether(context: RuleContext, found: TypedNil, all: TypedNil[]): Promise<TypedNil[]> {
  const statement = statementAround(found.node);
  const group = all
    .filter(({ node, result }) => result === undefined && !isPlain(node) && statementAround(node) === statement)
    .filter((other) => goesWith(other, found))
    .toSorted((a, b) => a.node.start - b.node.start);
  const [first, ...later] = group.map(({ node }) => node);
  if (!first || !group.includes(found)) return [found];
  const isMoved = (call: Node): boolean => call.end <= first.start || group.some(({ node }) => contains(node, call));
  for (const node of later) {
    const placement = await placeBefore(context.program, node, false);
    if (placement?.kind !== "statement" || !placement.earlier.every(isMoved)) return [found];
  }
  return group;
}

async function replaceWithVariable(draft: Draft, found: TypedNil): Promise<string[]> {
  const name = await interfaceName(draft, found);
  const { opening, value } = await ifSet(draft, found);
  draft.replace(await replacedNode(draft.context, found), name);
  return [`var ${name} ${await draft.type(found.wanted)}`, opening, `\t${name} = ${value}`, "}"];
}

/** The same for one of several results that go straight on to a call or a `return`. */
function guardSpread(context: RuleContext, found: TypedNil, position: number): Promise<Candidate[]> {
  return propose(context, found.node, guardLabel(found), async (draft) => {
    const name = await interfaceName(draft, found);
    const { names, value, line } = await receiveResults(draft, found);
    const guard = [`if ${await nilTest(draft, found, value, "set")} {`, `\t${name} = ${value}`, "}"];
    await hoist(draft, found.node, [line, `var ${name} ${await draft.type(found.wanted)}`, ...guard]);
    draft.replace(withParentheses(found.node), names.with(position, name).join(", "));
  });
}

async function interfaceName(draft: Draft, { node, wanted }: TypedNil): Promise<string> {
  const place = await draft.program.wanted(node);
  const role = place?.variadic ? "" : unexported(place?.name ?? "");
  if (isError(wanted)) return draft.name(role, "err", errorName(node));
  return draft.name(role, nameOfType(wanted), `${nameAfter(node)}OrNil`);
}

/** A conversion that is written out goes too. */
async function replacedNode({ program }: RuleContext, { node }: TypedNil): Promise<Node> {
  const operand = withParentheses(node);
  return ((await program.wanted(node))?.place === "conversion" ? callAround(operand)?.node : undefined) ?? operand;
}
