import type { CompileError } from "../../checker/facts.ts";
import type { GoType } from "../../checker/go-type.ts";
import type { Program } from "../../checker/program.ts";
import { asCall, unparenthesized, withParentheses } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { COMPARISONS, extremeAround, isInLongCalculation, sameTypeParts } from "../../semantic/operands.ts";
import { oppositeOf } from "../../semantic/variables.ts";
import { isUntypedConstant } from "./number-conversion.ts";

/** An operand whose own type is known. */
export interface Term {
  node: Node;
  type: GoType;
  constant?: string;
}

/** Two operands that do not go together. */
export interface Clash {
  /** The binary expression, the assignment such as `+=`, or the call of `min` or `max`. */
  node: Node;
  /** Without the `=` of an assignment. */
  operator: string;
  left: Term;
  right: Term;
}

const CODES = ["MismatchedTypes", "TruncatedFloat", "NumericOverflow", "InvalidUntypedConversion"];

/** The operation that an error is about. The compiler points to it or to either operand. */
export async function clashOf(error: CompileError, context: RuleContext): Promise<Clash | undefined> {
  const blamed = CODES.includes(error.code) ? context.file(error.at.path)?.nodeAt(error.at) : undefined;
  if (!blamed) return undefined;
  const isSound = (await context.program.expression(blamed)) !== undefined;
  const node = !isSound && blamed.type === "binary_expression" ? blamed : operationAround(withParentheses(blamed));
  const operands = node && operandsOf(node, withParentheses(blamed));
  const [left, right] = await Promise.all((operands ?? []).map((operand) => termOf(context.program, operand)));
  if (!node || !left || !right) return undefined;
  const operator = asCall(node)?.callee.text ?? node.operator ?? "";
  return { node, operator: node.type === "assignment_statement" ? operator.slice(0, -1) : operator, left, right };
}

function operationAround(operand: Node): Node | undefined {
  if (operand.parent?.type === "binary_expression") return operand.parent;
  const assignment = oppositeOf(operand) && operand.parent?.parent;
  return assignment && assignment.operator !== "=" ? assignment : extremeAround(operand);
}

function operandsOf(operation: Node, blamed: Node): Node[] {
  if (operation.type === "assignment_statement") return operation.children.flatMap(({ children }) => children);
  const [first, second] = asCall(operation)?.args ?? [];
  return first && second ? [first, blamed === first ? second : blamed] : operation.children;
}

export async function termOf(program: Program, node: Node): Promise<Term | undefined> {
  const facts = await ((await isUntypedConstant(program, node))
    ? program.evaluate(node.text, node)
    : program.expression(node));
  return facts && facts.type.kind !== "invalid" ? { node, type: facts.type, constant: facts.constant } : undefined;
}

/** The whole calculation that an operation is part of, up to and including a comparison. */
export function calculationAround(operation: Node): Node {
  return isInLongCalculation(operation) ? operation : outermost(operation);
}

function outermost(operation: Node): Node {
  const node = withParentheses(operation);
  const { parent } = node;
  if (COMPARISONS.includes(operation.operator ?? "") || !parent) return operation;
  const outer = extremeAround(node) ?? parent;
  return sameTypeParts(outer).includes(node) ? outermost(outer) : operation;
}

/** The largest parts of a calculation that have a type. Nothing if an error of another kind hides one. */
export async function termsOf(program: Program, calculation: Node): Promise<Term[] | undefined> {
  const parts = await Promise.all(
    sameTypeParts(unparenthesized(calculation)).map(async (part) => {
      const term = await termOf(program, part);
      return term ? [term] : termsOf(program, part);
    }),
  );
  return parts.length > 0 && parts.every((terms) => terms !== undefined) ? parts.flat() : undefined;
}
