import type { GoType } from "../../checker/go-type.ts";
import type { Program } from "../../checker/program.ts";
import { prefixed, textOf, suffixed, type Code } from "../../syntax/code.ts";
import { unparenthesized } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { contains } from "../../syntax/span.ts";
import type { Draft } from "../../fix/draft.ts";
import { isRepeatable } from "../../semantic/effects.ts";
import { quote } from "../../fix/quote.ts";
import { pointsTo } from "../../semantic/kinds.ts";
import { isWritten, sameCode, variableOf, writerOf, type Variable } from "../../semantic/variables.ts";
import type { Goal, Step } from "./step.ts";

/** For the value of a `range` loop, or a field of it: the address of the element that it is a copy of. */
export async function elementBehind(node: Node, pointer: GoType, { context }: Goal): Promise<Step | undefined> {
  const { program } = context;
  const root = await copiedRoot(program, unparenthesized(node));
  const variable = await variableOf(program, root);
  const [key, element] = variable?.declaration.field("left")?.children ?? [];
  const ranged = variable?.declaration.field("right");
  if (!variable || variable.declaration.type !== "range_clause" || !key || element !== variable.name || !ranged)
    return undefined;
  // A loop that has changed its copy means to pass that on.
  if (variable.uses.some((use) => use.start < node.start && isWritten(use))) return undefined;
  if (!(await staysIndexable(program, ranged, key, node))) return undefined;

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
async function staysIndexable(program: Program, ranged: Node, key: Node, use: Node): Promise<boolean> {
  const { type, mode } = (await program.expression(ranged)) ?? {};
  const isIndexable =
    type?.kind === "slice" || type?.elem?.kind === "array" || (type?.kind === "array" && mode === "variable");
  if (!isIndexable || type.kind === "map" || !(await isRepeatable(program, ranged))) return false;
  const makesNew = ranged.descendants("composite_literal", "call_expression", "type_conversion_expression").length > 0;
  const body = key.closest("for_statement")?.field("body");
  const names = [...ranged.descendants("identifier"), ...(key.text === "_" ? [] : [key])];
  const isRebound = body
    ?.descendants("identifier", "selector_expression")
    .some((node) => writerOf(node) && (sameCode(node, ranged) || names.some(({ text }) => text === node.text)));
  const isShadowed = key.parent?.children.some(({ text }) =>
    ranged.descendants("identifier").some((name) => name.text === text),
  );
  return !makesNew && !isRebound && !isShadowed && body !== undefined && contains(body, use);
}

async function wantsAddress(program: Program, use: Node, { object }: Variable): Promise<boolean> {
  const wanted = (await program.wanted(use))?.type;
  if (wanted?.kind !== "interface") return wanted !== undefined && pointsTo(wanted, object.type);
  return (await program.missingMethods(object.type, wanted)).some(({ reason }) => reason === "pointerReceiver");
}
