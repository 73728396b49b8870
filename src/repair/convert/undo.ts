import type { GoType } from "../../checker/go-type.ts";
import { asCall, unaryOperand, unparenthesized } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { isBasic, isNumber } from "../../semantic/kinds.ts";
import { quote } from "../../fix/quote.ts";
import { whyNoCopy } from "./dereference.ts";
import { isAssignable, valueAt, type Goal, type Step, type Value } from "./step.ts";

/** Takes back the outermost thing that was done to a value: `&`, `*`, `[:]`, `new`, a call, or a conversion of text. */
export async function undo(value: Value, goal: Goal): Promise<Step[]> {
  if (!value.node) return [];
  const node = unparenthesized(value.node);
  const back = async (inner: Node | undefined, action: string, exact: boolean): Promise<Step[]> => {
    const result = inner && (await valueAt(goal.context, inner));
    return result ? [{ result, action, exact }] : [];
  };
  // A pointer to a copy of another type would not reach the variable.
  const mustPoint = goal.type.kind === "pointer" || goal.type.kind === "interface";
  const { elem } = value.type;
  const isLiteral = unaryOperand(node, "&")?.type === "composite_literal";
  if (node.operator === "&" && elem && (isLiteral || goal.type.kind === "slice" || !(await whyNoCopy(elem, goal)))) {
    return back(unaryOperand(node, "&"), "remove the `&`", mustPoint);
  }
  if (node.operator === "*" && mustPoint) return back(unaryOperand(node, "*"), "remove the `*`", true);
  if (node.type === "slice_expression" && node.children.length === 1)
    return back(node.children[0], "remove the `[:]`", true);

  const call = asCall(node);
  if (!call) return [];
  const mode = (await goal.context.program.expression(call.callee))?.mode;
  const [made] = mode === "builtin" && call.callee.text === "new" ? call.args : [];
  if (made && elem && !mustPoint) {
    const isType = (await goal.context.program.expression(made))?.mode === "type";
    return isType ? emptyValue(made, elem) : back(made, "remove the `new`", false);
  }
  const isConversion = mode === "type";
  const steps = isConversion
    ? await back(
        isNumber(value.type) || value.type.kind === "pointer" ? undefined : call.args[0],
        `remove the conversion to ${quote(call.callee)}`,
        true,
      )
    : await back(
        call.args.length === 0 ? call.callee : undefined,
        `pass ${quote(call.callee)} without calling it`,
        true,
      );
  const [step] = steps;
  const fits =
    step &&
    !(step.result.type.untyped && !isBasic(goal.type)) &&
    (await isAssignable(goal, step.result.type, goal.type));
  return fits ? steps : [];
}

/** `T{}` for `new(T)`, which also makes a map. Any other type is left to `*new(T)`. */
function emptyValue(written: Node, type: GoType): Step[] {
  if (!["struct", "array", "map"].includes(type.kind)) return [];
  const literal = `${written.text}{}`;
  return [{ result: { type, write: () => literal }, action: `write ${quote(literal)}` }];
}
