import { libraryFunction } from "../checker/library.ts";
import type { Program } from "../checker/program.ts";
import { asCall } from "../syntax/expressions.ts";
import type { Node } from "../syntax/node.ts";

const PURE_BUILTINS = new Set(["len", "cap", "min", "max", "new", "make", "real", "imag", "complex"]);

/** The outermost calls and receives in an expression that may have an effect, in the order Go runs them. */
export async function effectsIn(program: Program, node: Node): Promise<Node[]> {
  if (node.type === "func_literal" || node.type === "block") return [];
  if (node.type === "unary_expression" && node.operator === "<-") return [node];
  const call = asCall(node);
  if (call && !(await isPureCallee(program, call.callee))) return [node];
  return (await Promise.all(node.children.map((child) => effectsIn(program, child)))).flat();
}

/** Whether a call is one of the standard library's that only read, such as `r.Context()`, so that its turn does not matter. */
export async function onlyReads(program: Program, node: Node): Promise<boolean> {
  const call = asCall(node);
  if (!call || !(await libraryFunction(program, call.callee)).observes) return false;
  const inner = (await Promise.all(node.children.map((child) => effectsIn(program, child)))).flat();
  return (await Promise.all(inner.map((effect) => onlyReads(program, effect)))).every(Boolean);
}

/** Whether evaluating an expression twice in a row is the same as evaluating it once. */
export async function isRepeatable(program: Program, node: Node): Promise<boolean> {
  return (await effectsIn(program, node)).length === 0;
}

/** Whether an expression cannot panic and reads only constants and local variables, so that it may run early. */
export async function isInert(program: Program, node: Node): Promise<boolean> {
  const facts = await program.expression(node);
  if (facts?.mode === "constant" || facts?.mode === "type") return true;
  if (node.type === "identifier") return ["local", "param", "receiver", "nil"].includes(facts?.object?.kind ?? "");
  const call = asCall(node);
  const isTotal = node.type === "parenthesized_expression" || ["+", "-", "!"].includes(node.operator ?? "");
  if (call ? !(await isPureCallee(program, call.callee)) : !isTotal) return false;
  return (await Promise.all((call?.args ?? node.children).map((part) => isInert(program, part)))).every(Boolean);
}

async function isPureCallee(program: Program, callee: Node): Promise<boolean> {
  const facts = await program.expression(callee);
  if (facts?.mode === "type") return true;
  if (facts?.mode === "builtin") return PURE_BUILTINS.has(callee.text);
  return (await libraryFunction(program, callee)).pure;
}
