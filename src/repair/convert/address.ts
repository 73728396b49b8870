import { identical } from "../../checker/go-type.ts";
import { prefixed } from "../../syntax/code.ts";
import { callAround, unparenthesized } from "../../syntax/expressions.ts";
import { Node } from "../../syntax/node.ts";
import { contains } from "../../syntax/span.ts";
import { isWrittenBetween, livenessAfter, usageOfArgument } from "../../semantic/local-flow.ts";
import { variableOf, writerOf } from "../../semantic/variables.ts";
import { copyOrAlias, type Survivor } from "../../fix/copy-or-alias.ts";
import { quote } from "../../fix/quote.ts";
import { handoverAt } from "./handover.ts";
import { elementOrLoopCopy } from "./range-element.ts";
import { derived, isAssignable, subject, type Goal, type Step, type Value } from "./step.ts";

export async function takeAddress(value: Value, goal: Goal): Promise<Step[]> {
  const { node } = value;
  const isLiteral = node !== undefined && unparenthesized(node).type === "composite_literal";
  if (!(value.addressable ?? false) && !isLiteral) return [];
  if (!["pointer", "interface", "unsafePointer"].includes(goal.type.kind)) return [];
  if (value.type.kind === "interface" && !identical(value.type, goal.type.elem) && goal.type.kind !== "unsafePointer")
    return [];
  const pointer = await goal.context.program.pointerTo(value.type);
  if (goal.type.kind === "interface" && !(await isAssignable(goal, pointer, goal.type))) return [];

  const step: Step = {
    result: derived(value, pointer, (code) => prefixed("&", code)),
    action: `take ${node ? `the address of ${subject(value)}` : "its address"}`,
  };
  if (!node) return [step];
  const survivors = await addressOrCopy(node, goal);
  const own = survivors.find(({ meaning }) => meaning === "alias");
  const consequence = (await riskOfCopy(node, goal)) ?? own?.caution;
  const direct: Step | undefined = own && { ...step, consequence, rank: own === survivors[0] ? undefined : "last" };
  return (await elementOrLoopCopy(node, pointer, direct, goal)) ?? (direct ? [direct] : []);
}

/**
 * `&v`, or a pointer to a copy of `v`. The copy is a rival only where the pointer is kept while the variable
 * goes on to hold other values.
 */
export async function addressOrCopy(node: Node, goal: Goal): Promise<Survivor[]> {
  const { context } = goal;
  const variable = await variableOf(context.program, node);
  const only: Survivor[] = [{ meaning: "alias" }];
  if (!variable || !goal.place || node.closest("return_statement") || !(await isKept(goal))) return only;
  const { declaration, object, uses } = variable;
  const loop = node.closest("for_statement");
  const isOfHeader = [declaration.parent, declaration.parent?.parent].some((outer) => outer?.type === "for_statement");
  const isShared = isOfHeader && (await context.program.file(node)).goVersion < 22;
  const isRefilled = loop !== undefined && !contains(loop, declaration);
  const isReplaced = isRefilled || object.type.kind !== "struct" || uses.some(writerOf);
  if (!isShared && (isOfHeader || !isReplaced || (await isWrittenBetween(context.program, node, node)) !== "yes"))
    return only;
  return copyOrAlias(context, node, {
    alias: {
      title: `Take the address of ${quote(node)}`,
      defect: isShared ? "before Go 1.22, all rounds of a loop share one variable" : undefined,
      caution: `What ${quote(node)} is given later shows through the pointer.`,
    },
    copy: {
      title: `Point to a copy of ${quote(node)}`,
      caution: `What ${quote(node)} is given later does not show through the pointer.`,
    },
    facts: { isRefilled },
    idioms: [{ name: "a loop fills the variable again", favours: "copy", fits: (facts) => facts.isRefilled }],
    otherwise: "alias",
  });
}

async function isKept({ context, place, site }: Goal): Promise<boolean> {
  return place?.place !== "argument" || (await usageOfArgument(context.program, site)).keeps.length > 0;
}

/** What to check where the variable is itself a copy of something that has no address here: an argument, or `m[key]`. */
async function riskOfCopy(node: Node, goal: Goal): Promise<string | undefined> {
  const { program } = goal.context;
  const variable = await variableOf(program, node);
  if (!variable) return undefined;
  const { writes, isOnlyForWrites } = await handoverAt(goal);
  const isDropped = writes && (await livenessAfter(program, node, callAround(goal.site)?.node)).isLive === "no";
  if (["param", "receiver"].includes(variable.object.kind))
    return isDropped && isOnlyForWrites
      ? "The pointer is to a copy, so the change does not reach the caller."
      : undefined;
  const source = variable.declaration.field("right")?.children[0];
  const map = source?.type === "index_expression" ? source.field("operand") : undefined;
  return map && (await program.expression(map))?.type.kind === "map" && (isDropped || goal.place?.place === "return")
    ? "The pointer is to a copy, so changes do not reach the map, and it is not nil for a missing key."
    : undefined;
}
