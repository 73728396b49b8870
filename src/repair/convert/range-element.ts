import type { GoType } from "../../checker/go-type.ts";
import type { Program } from "../../checker/program.ts";
import { prefixed, suffixed, textOf, type Code } from "../../syntax/code.ts";
import { callAround, unparenthesized } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { isRepeatable } from "../../semantic/effects.ts";
import { pointsTo } from "../../semantic/kinds.ts";
import {
  isPointeeWrittenBetween,
  isWrittenBetween,
  livenessAfter,
  usageOfVariable,
} from "../../semantic/local-flow.ts";
import { targetsOf } from "../../semantic/sole-value.ts";
import { variableOf, writerOf, type Variable } from "../../semantic/variables.ts";
import { copyOrAlias, type Rival } from "../../fix/copy-or-alias.ts";
import type { Draft } from "../../fix/draft.ts";
import { quote } from "../../fix/quote.ts";
import { handoverAt } from "./handover.ts";
import type { Goal, Step } from "./step.ts";

/**
 * For the value of a `range` loop, or a field of it: the address of the element, or of the loop's copy, which
 * `direct` takes. Nothing for any other expression.
 */
export async function elementOrLoopCopy(
  node: Node,
  pointer: GoType,
  direct: Step | undefined,
  goal: Goal,
): Promise<Step[] | undefined> {
  const { context } = goal;
  const { program } = context;
  const root = await copiedRoot(program, unparenthesized(node));
  const variable = await variableOf(program, root);
  if (variable?.declaration.type !== "range_clause" || targetsOf(variable.declaration)[1] !== variable.name)
    return undefined;
  const element = await addressOfElement(node, root, pointer, variable, program);
  const { writes, escapes, isOnlyForWrites } = await handoverAt(goal);
  const isEdited = (await usageOfVariable(program, root)).writes.length > 0 || variable.uses.some(writerOf);
  const isLost = isOnlyForWrites && (await livenessAfter(program, root, callAround(goal.site)?.node)).isLive === "no";
  const areAlike = !writes && !escapes && !isEdited && (await keepsElements(program, variable));
  const copy: Rival = {
    title: `Take the address of ${quote(node)}`,
    defect: isLost ? "the callee would change only the loop's copy" : undefined,
    caution: "The pointer is to the loop's copy, so changes do not reach the original.",
  };
  const survivors = await copyOrAlias(context, node, {
    copy,
    alias: { title: "Take the address of the element", caution: "The pointer shares the element with the list." },
    areAlike,
    facts: { isEdited },
    idioms: [{ name: "the loop edits its copy", favours: "copy", fits: (facts) => facts.isEdited }],
    otherwise: "alias",
  });
  const steps = survivors.flatMap(({ meaning, caution }) => {
    const step = meaning === "alias" ? element : direct;
    return step ? [{ ...step, consequence: step.consequence ?? caution }] : [];
  });
  return areAlike ? steps.slice(0, 1) : steps;
}

async function addressOfElement(
  node: Node,
  root: Node,
  pointer: GoType,
  variable: Variable,
  program: Program,
): Promise<Step | undefined> {
  const { name: element, declaration } = variable;
  const [key] = targetsOf(declaration);
  const ranged = declaration.field("right");
  if (!key || !ranged || !(await staysIndexable(program, ranged, key, variable.uses))) return undefined;
  const write = async (draft: Draft): Promise<Code> => {
    const index =
      key.text === "_"
        ? await draft.nameAt(
            key.closest("for_statement")?.field("body")?.children[0]?.children[0] ?? node,
            "i",
            "j",
            "index",
          )
        : key.text;
    const original = textOf(suffixed(ranged, `[${index}]`));
    draft.replace({ path: key.path, start: key.start, end: element.end }, index);
    for (const use of variable.uses.filter((use) => use !== root)) {
      draft.rewrite(use, (await wantsAddress(program, use, variable)) ? prefixed("&", original) : original);
    }
    return prefixed("&", original + node.file.slice(root.end, unparenthesized(node).end));
  };
  return {
    result: { type: pointer, write },
    action: `take the address of the element of ${quote(ranged)}, not of the loop's copy`,
  };
}

/** The variable whose own memory holds `x.a.b`. */
async function copiedRoot(program: Program, node: Node): Promise<Node> {
  const operand = node.type === "selector_expression" ? node.field("operand") : undefined;
  return operand && (await program.expression(operand))?.type.kind === "struct" ? copiedRoot(program, operand) : node;
}

/** Whether `ranged[key]` means the current element throughout the loop's body. */
async function staysIndexable(program: Program, ranged: Node, key: Node, uses: Node[]): Promise<boolean> {
  const { type, mode } = (await program.expression(ranged)) ?? {};
  const isIndexable =
    type?.kind === "slice" || type?.elem?.kind === "array" || (type?.kind === "array" && mode === "variable");
  if (!isIndexable || type.kind === "map" || !(await isRepeatable(program, ranged))) return false;
  const makesNew = ranged.descendants("composite_literal", "call_expression", "type_conversion_expression").length > 0;
  const isShadowed = key.parent?.children.some(({ text }) =>
    ranged.descendants("identifier").some((name) => name.text === text),
  );
  if (makesNew || isShadowed) return false;
  const list = ranged.type === "slice_expression" ? ranged.children : [ranged];
  const variables = [...(type.kind === "array" ? [] : list), ...(key.text === "_" ? [] : [key])];
  const answers = await Promise.all(
    variables.flatMap((part) =>
      part.type.endsWith("_literal") ? [] : uses.map((use) => isWrittenBetween(program, part, part, use)),
    ),
  );
  return answers.every((answer) => answer === "no");
}

/** Whether the element still equals the loop's copy wherever that is used. */
async function keepsElements(program: Program, { name, declaration, uses }: Variable): Promise<boolean> {
  const ranged = declaration.field("right") ?? name;
  const answers = await Promise.all(uses.map((use) => isPointeeWrittenBetween(program, ranged, name, use)));
  return answers.every((answer) => answer === "no");
}

async function wantsAddress(program: Program, use: Node, { object }: Variable): Promise<boolean> {
  const wanted = (await program.wanted(use))?.type;
  if (wanted?.kind !== "interface") return wanted !== undefined && pointsTo(wanted, object.type);
  return (await program.missingMethods(object.type, wanted)).some(({ reason }) => reason === "pointerReceiver");
}
