import { FUNCTIONS, unaryOperand, unparenthesized } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";

/** Tells the expressions that are true only if a match has succeeded. */
export type Success = (expression: Node) => boolean;

/** Whether a node is reached only after a success. */
export function isGuarded(node: Node, isSuccess: Success): boolean {
  const { parent } = node;
  if (!parent || FUNCTIONS.includes(parent.type)) return false;
  return isEntered(node, parent, isSuccess) || isGuarded(parent, isSuccess);
}

function isEntered(node: Node, parent: Node, isSuccess: Success): boolean {
  const shows = (test: Node | undefined, outcome: boolean): boolean =>
    test !== undefined && test !== node && showsSuccess(test, outcome, isSuccess);
  switch (parent.type) {
    case "if_statement":
      return (
        node !== parent.field("initializer") && shows(parent.field("condition"), node === parent.field("consequence"))
      );
    case "binary_expression":
      return ["&&", "||"].includes(parent.operator ?? "") && shows(parent.field("left"), parent.operator === "&&");
    case "expression_case":
      return (
        node.type === "statement_list" && (parent.field("value")?.children ?? []).every((test) => shows(test, true))
      );
    case "statement_list":
      return parent.children.some(
        (earlier) => earlier.end <= node.start && leaves(earlier) && shows(earlier.field("condition"), false),
      );
    default:
      return false;
  }
}

function showsSuccess(test: Node, outcome: boolean, isSuccess: Success): boolean {
  const node = unparenthesized(test);
  const negated = unaryOperand(node, "!");
  if (negated) return showsSuccess(negated, !outcome, isSuccess);
  if (node.operator === (outcome ? "&&" : "||"))
    return node.children.some((part) => showsSuccess(part, outcome, isSuccess));
  return outcome && isSuccess(node);
}

function leaves(statement: Node): boolean {
  const last = statement.field("consequence")?.children[0]?.children.at(-1);
  return /^(return|continue|break|goto|panic)\b|^\w+\.(Fatal|Exit)/.test(last?.text ?? "");
}

/** The reads of a flag, up to where it is next assigned. */
export function whileUnchanged(flag: Node): Success {
  const later = (flag.closest(...FUNCTIONS)?.descendants("identifier") ?? []).filter(
    ({ text, start }) => text === flag.text && start > flag.start,
  );
  const next = later.find(
    ({ parent }) => parent?.type === "expression_list" && parent.parent?.field("left") === parent,
  );
  return (node) => later.includes(node) && node.start < (next?.start ?? Infinity);
}
