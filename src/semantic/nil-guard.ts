import { asCall, FUNCTIONS, unaryOperand, unparenthesized } from "../syntax/expressions.ts";
import type { Node } from "../syntax/node.ts";
import type { RuleContext } from "./context.ts";
import { comparedWithNil } from "./nil-comparison.ts";
import { oppositeOf, sameCode, variableOf, writerOf } from "./variables.ts";

const LEAVES = /^(?:return|continue|break|goto)\b|^(?:panic|os\.Exit|\w+\.(?:Fatal|Panic|Skip|FailNow)\w*)\(/;

/** Whether the code shows that a pointer or interface is not nil where it stands. */
export async function isKnownNotNil(context: RuleContext, node: Node): Promise<boolean> {
  if (isGuarded(node) || (await isFresh(context, node))) return true;
  const variable = await variableOf(context.program, node);
  const isRepointed = variable?.uses.some(
    (use) => writerOf(use)?.operator === "=" || writerOf(use)?.type === "short_var_declaration",
  );
  return variable?.value !== undefined && !isRepointed && isFresh(context, variable.value);
}

/** Whether the node lies in a branch that runs because the pointer is nil. */
export function isInNilBranch(node: Node, pointer: Node): boolean {
  return ancestry(node).some((part) =>
    conditionsOf(part).some(([test, holds]) => mentions(test, pointer, holds ? "==" : "!=")),
  );
}

/** `&x`, `new(T)`, or a call to a function that only ever returns one of those. */
export async function isFresh(context: RuleContext, expression: Node, depth = 2): Promise<boolean> {
  if (unaryOperand(expression, "&")) return true;
  const call = asCall(unparenthesized(expression));
  const callee = call && (await context.program.expression(call.callee));
  if (callee?.mode === "builtin") return call?.callee.text === "new";
  const { declaration, package: from, kind } = callee?.object ?? {};
  if (from === "flag") return callee?.object?.name !== "Lookup";
  const declared =
    declaration && depth > 0 && kind !== "field" && context.file(declaration.path)?.nodeAt(declaration).parent;
  if (!declared || !FUNCTIONS.includes(declared.type)) return false;
  const returns = declared.descendants("return_statement").filter((node) => node.closest(...FUNCTIONS) === declared);
  const fresh = await Promise.all(
    returns.map(async ({ children }) => {
      const result = children[0]?.children[0];
      const variable = result && (await variableOf(context.program, result));
      const source = variable && !variable.uses.some(writerOf) ? variable.value : result;
      return source !== undefined && isFresh(context, source, depth - 1);
    }),
  );
  return fresh.length > 0 && fresh.every(Boolean);
}

export function isGuarded(pointer: Node): boolean {
  for (const part of ancestry(pointer)) {
    if (conditionsOf(part).some(([test, holds]) => rulesOutNil(test, holds, pointer))) return true;
    const earlier =
      part.parent?.type === "statement_list" ? part.parent.children.filter(({ end }) => end <= part.start) : [];
    for (const statement of earlier.toReversed()) {
      if (leavesNotNil(statement, pointer)) return true;
      if (assigns(statement, pointer)) return false;
    }
  }
  return false;
}

function ancestry(node: Node): Node[] {
  return node.parent ? [node, ...ancestry(node.parent)] : [];
}

/** The tests that have been made, and how they came out, once this part of its parent runs. */
function conditionsOf(part: Node): [test: Node, holds: boolean][] {
  const { parent } = part;
  const [first] = parent?.children ?? [];
  if (!parent || !first) return [];
  if (parent.type === "binary_expression" && part !== first && ["&&", "||"].includes(parent.operator ?? "")) {
    return [[first, parent.operator === "&&"]];
  }
  if (parent.type === "expression_case" && part !== first && first.children.length === 1) {
    return first.children.map((test) => [test, true]);
  }
  if (part.type.endsWith("_case") && parent.type === "expression_switch_statement" && !parent.field("value")) {
    const passed = parent.children.filter(({ end }) => end <= part.start || part.type === "default_case");
    return passed.flatMap((clause) => clause.field("value")?.children ?? []).map((test) => [test, false]);
  }
  const test = parent.type === "for_statement" ? (first.field("condition") ?? first) : parent.field("condition");
  if (!test || test.end > part.start || parent.type === "for_clause") return [];
  return [[test, parent.field("alternative") !== part]];
}

function rulesOutNil(condition: Node, holds: boolean, pointer: Node): boolean {
  const test = unparenthesized(condition);
  const negated = unaryOperand(test, "!");
  if (negated) return rulesOutNil(negated, !holds, pointer);
  if (test.operator === (holds ? "&&" : "||")) return test.children.some((side) => rulesOutNil(side, holds, pointer));
  return comparesWithNil(test, pointer, holds ? "!=" : "==");
}

function mentions(condition: Node, pointer: Node, operator: string): boolean {
  return condition.descendants("binary_expression").some((test) => comparesWithNil(test, pointer, operator));
}

function comparesWithNil(test: Node, pointer: Node, operator: string): boolean {
  return test.operator === operator && sameCode(comparedWithNil(test), pointer);
}

/** `if p == nil { return }`, `if p == nil { p = ... }`, or a plain statement that has already dereferenced it. */
function leavesNotNil(statement: Node, pointer: Node): boolean {
  const condition = statement.type === "if_statement" ? statement.field("condition") : undefined;
  if (!condition) {
    const assigned = statement.field("left")?.children.find((target) => sameCode(target, pointer));
    const source = assigned && oppositeOf(assigned);
    if (source) return unaryOperand(source, "&") !== undefined || asCall(source)?.callee.text === "new";
    const isPlain = statement.descendants("block", "statement_list", "binary_expression").length === 0;
    const reads = statement.descendants("unary_expression").some((node) => sameCode(unaryOperand(node, "*"), pointer));
    return isPlain && reads && !assigns(statement, pointer);
  }
  const last = statement.field("consequence")?.children[0]?.children.at(-1);
  return (
    last !== undefined && rulesOutNil(condition, false, pointer) && (LEAVES.test(last.text) || assigns(last, pointer))
  );
}

function assigns(statement: Node, pointer: Node): boolean {
  return statement
    .descendants("assignment_statement", "short_var_declaration")
    .some((assignment) => assignment.field("left")?.children.some((target) => sameCode(target, pointer)));
}
