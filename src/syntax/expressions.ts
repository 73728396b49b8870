import type { Node } from "./node.ts";

/** How tightly an expression binds. Binary operators have 1 to 5, as in the language specification. */
export const UNARY = 6;
export const PRIMARY = 7;

const BINARY_LEVELS = ["||", "&&", "== != < <= > >=", "+ - | ^", "* / % << >> & &^"].map((level) => level.split(" "));

export const FUNCTIONS = ["function_declaration", "method_declaration", "func_literal"];

export function precedenceOf(node: Node): number {
  if (node.type === "binary_expression") return operatorPrecedence(node.operator ?? "");
  return node.type === "unary_expression" || node.type === "pointer_type" ? UNARY : PRIMARY;
}

export function operatorPrecedence(operator: string): number {
  return BINARY_LEVELS.findIndex((level) => level.includes(operator)) + 1;
}

/** How tightly an expression must bind to stand in this node's place without parentheses. */
export function precedenceNeeded(node: Node): number {
  const { parent } = node;
  if (parent?.type === "binary_expression") return precedenceOf(parent) + (parent.field("right") === node ? 1 : 0);
  if (parent?.type === "unary_expression") return UNARY;
  if (!parent || parent.type === "type_conversion_expression") return 0;
  return (parent.field("operand") ?? parent.field("function")) === node ? PRIMARY : 0;
}

/** The expression inside any parentheses. */
export function unparenthesized(node: Node): Node {
  const [inner] = node.type === "parenthesized_expression" ? node.children : [];
  return inner ? unparenthesized(inner) : node;
}

/** The expression with the parentheses around it. */
export function withParentheses(node: Node): Node {
  return node.parent?.type === "parenthesized_expression" ? withParentheses(node.parent) : node;
}

/** The `x` of `&x`, `*x` or the like, if the node is that. */
export function unaryOperand(node: Node, operator: string): Node | undefined {
  const inner = unparenthesized(node);
  return inner.type === "unary_expression" && inner.operator === operator ? inner.field("operand") : undefined;
}

export interface Call {
  node: Node;
  callee: Node;
  /** Without the `...` of a spread argument. */
  args: Node[];
  spread: boolean;
}

/** The parts of a call or conversion. The grammar cannot tell them apart: it takes `fns[i](x)` for a conversion. */
export function asCall(node: Node | undefined): Call | undefined {
  if (node?.type === "type_conversion_expression") {
    const callee = node.field("type");
    return callee && { node, callee, args: node.fields("operand"), spread: false };
  }
  const callee = node?.type === "call_expression" ? node.field("function") : undefined;
  if (!node || !callee) return undefined;
  const written = node.field("arguments")?.children ?? [];
  const args = written.flatMap((argument) => (argument.type === "variadic_argument" ? argument.children : [argument]));
  return { node, callee, args, spread: written.at(-1)?.type === "variadic_argument" };
}

/** The call that has this node as an argument. */
export function callAround(argument: Node): Call | undefined {
  const call = asCall(argument.parent?.closest("call_expression", "type_conversion_expression"));
  return call?.args.includes(argument) ? call : undefined;
}

/** Whether a `{` here would be taken for the start of an `if`, `for` or `switch` body. */
export function isBareInHeader(node: Node): boolean {
  const isHeader = ({ type }: Node): boolean => /^(if|for|\w+_switch)_statement$/.test(type);
  const encloses = ({ type }: Node): boolean =>
    /^(parenthesized_expression|argument_list|literal_value|block|\w+_case)$/.test(type);
  const outer = node.above((other) => isHeader(other) || encloses(other));
  return outer !== undefined && isHeader(outer);
}
