import type { CompileError, Wanted } from "../../checker/facts.ts";
import type { GoType } from "../../checker/go-type.ts";
import type { Program } from "../../checker/program.ts";
import { asCall, callAround, unaryOperand, unparenthesized, withParentheses } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { quote } from "../../fix/quote.ts";
import { memberOf } from "../../semantic/holders.ts";
import { SHIFTS } from "../../semantic/operands.ts";
import { isUntypedConstant } from "../numbers/number-conversion.ts";
import { oppositeOf, writerOf } from "../../semantic/variables.ts";

/** An interface value in a place that needs a concrete one. */
export interface Misuse {
  node: Node;
  given: GoType;
  need: Need;
}

export type Need =
  | { kind: "type"; type: GoType; place?: Wanted }
  | { kind: "member"; name: Node }
  /** `action` completes "it cannot be". `json` is the one type of a decoded value that allows it. */
  | { kind: "operation"; action: string; json?: string };

const CODES = new Set(
  (
    "IncompatibleAssign InvalidIfaceAssign InvalidConversion MissingFieldOrMethod MismatchedTypes UndefinedOp " +
    "InvalidShiftOperand InvalidShiftCount NonNumericIncDec NonIndexableOperand NonSliceableOperand InvalidIndex " +
    "InvalidRangeExpr InvalidLen InvalidCap InvalidCall InvalidCond InvalidAppend InvalidDelete InvalidCopy " +
    "InvalidClose InvalidClear InvalidReceive InvalidSend InvalidIndirection"
  ).split(" "),
);
const CONTAINER_BUILTINS = ["len", "cap", "append", "copy", "delete", "close", "clear"];

export async function misuseBehind(program: Program, error: CompileError, node: Node): Promise<Misuse | undefined> {
  if (!CODES.has(error.code)) return undefined;
  let suspects = [node];
  if (error.code === "MissingFieldOrMethod") suspects = node.parent?.fields("operand") ?? [];
  else if (error.code === "IncompatibleAssign") suspects = [unaryOperand(node, "&") ?? node];
  else if (error.code === "InvalidSend") suspects = node.closest("send_statement")?.fields("channel") ?? [];
  else if (error.code === "MismatchedTypes" || error.code === "UndefinedOp") {
    const opposite = oppositeOf(node);
    suspects = [node, ...(node.type === "binary_expression" ? node.children : []), ...(opposite ? [opposite] : [])];
  }
  for (const suspect of suspects) {
    const misuse = await misuseOf(program, unparenthesized(suspect));
    if (misuse) return misuse;
  }
  return undefined;
}

/** Nothing if the expression is no interface value, or one will do in its place. */
export async function misuseOf(program: Program, node: Node): Promise<Misuse | undefined> {
  const facts = await program.expression(node);
  if (facts?.type.kind !== "interface" || facts.mode === "type") return undefined;
  const need = await needOf(program, withParentheses(node), facts.type);
  return need && { node, given: facts.type, need };
}

async function needOf(program: Program, node: Node, given: GoType): Promise<Need | undefined> {
  const { parent } = node;
  if (!parent) return undefined;
  const name = parent.type === "selector_expression" ? parent.field("field") : undefined;
  if (name) return (await memberOf(program, given, name.text, node)) ? undefined : { kind: "member", name };
  const writer = writerOf(node);
  if (parent.type === "binary_expression" || (writer && writer.operator && writer.operator !== "=")) {
    return needOfOperand(program, node, writer ?? parent);
  }
  const operation = await operationOn(program, node, parent);
  if (operation) return operation;
  const place = await program.wanted(node);
  if (!place || (await program.relation(given, place.type)).assignable) return undefined;
  return { kind: "type", type: place.type, place };
}

async function needOfOperand(program: Program, node: Node, operation: Node): Promise<Need | undefined> {
  const operator = operation.operator ?? "";
  if (operator === "==" || operator === "!=") return undefined;
  const action = `used with ${quote(operator)}`;
  const other = oppositeOf(node) ?? operation.children.find((child) => child !== node);
  const isLogical = operator === "&&" || operator === "||";
  const alone = other && (await program.evaluate(isLogical ? "true" : other.text, other))?.type;
  if (!other || !alone || alone.kind === "interface" || SHIFTS.includes(operator.replace("=", "")))
    return { kind: "operation", action };
  const isConstant = alone.untyped || (await isUntypedConstant(program, other));
  // A constant such as 1 suits every type of number.
  if (isConstant && alone.kind !== "string" && alone.kind !== "bool")
    return { kind: "operation", action, json: "float64" };
  const type = alone.untyped ? (await program.evaluate(alone.basic ?? "", other))?.type : alone;
  return type && { kind: "type", type };
}

async function operationOn(program: Program, node: Node, parent: Node): Promise<Need | undefined> {
  const operation = (action: string, json?: string): Need => ({ kind: "operation", action, json });
  switch (parent.type) {
    case "index_expression": {
      const index = parent.field("index");
      if (!index || index === node) return undefined;
      const kind = (await program.evaluate(index.text, index))?.type.kind;
      return operation("indexed", kind === "string" ? "map[string]interface{}" : "[]interface{}");
    }
    case "slice_expression":
      return parent.field("operand") === node ? operation("sliced") : undefined;
    case "range_clause":
      return parent.field("right") === node ? operation("ranged over") : undefined;
    case "send_statement":
      return parent.field("channel") === node ? operation("sent to") : undefined;
    case "inc_statement":
    case "dec_statement":
      return operation(`used with ${quote(parent.text.slice(-2))}`);
    case "unary_expression": {
      const bool = parent.operator === "!" ? (await program.evaluate("bool", node))?.type : undefined;
      if (bool) return { kind: "type", type: bool };
      if (parent.operator !== "&") return operation(`used with ${quote(parent.operator ?? "")}`);
      const { kind, elem } = (await program.wanted(parent))?.type ?? {};
      return kind === "pointer" && elem && elem.kind !== "interface" ? { kind: "type", type: elem } : undefined;
    }
  }
  if (asCall(parent)?.callee === node) return operation("called");
  const call = callAround(node);
  const isContainer = call?.args[0] === node && CONTAINER_BUILTINS.includes(call.callee.text);
  const isBuiltin = isContainer && (await program.expression(call.callee))?.mode === "builtin";
  return isBuiltin ? operation(`given to ${quote(call.callee)}`) : undefined;
}

/** Whether a value of this type would do as it is. An operation is left to the type checker. */
export async function suits(program: Program, type: GoType, { node, need }: Misuse): Promise<boolean> {
  if (need.kind === "member") return (await memberOf(program, type, need.name.text, node)) !== undefined;
  if (need.kind === "operation") return true;
  const { assignable, convertible } = await program.relation(type, need.type);
  if (need.place?.place === "index") return type.kind === "int" || type.kind === "uint";
  // `string(n)` of a number compiles, but gives a character.
  const garbles = need.type.kind === "string" && type.bits !== undefined;
  return need.place?.place === "conversion" ? convertible && !garbles : assignable;
}
