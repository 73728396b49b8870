import type { GoObject } from "../checker/facts.ts";
import type { Program } from "../checker/program.ts";
import { unaryOperand, unparenthesized, withParentheses } from "../syntax/expressions.ts";
import type { Node } from "../syntax/node.ts";

/** A variable of a function, with the syntax that declares and uses it. */
export interface Variable {
  object: GoObject;
  name: Node;
  /** The `:=`, `var` specification, range clause or parameter. */
  declaration: Node;
  /** Its own initial value, if it has one. */
  value?: Node;
  uses: Node[];
}

/** The local variable, parameter, receiver or result that an identifier names. */
export async function variableOf(program: Program, expression: Node): Promise<Variable | undefined> {
  const node = unparenthesized(expression);
  const object = node.type.endsWith("identifier") ? await program.lookup(node.text, node) : undefined;
  if (!object?.declaration || !["local", "param", "receiver", "result"].includes(object.kind)) return undefined;
  const name = node.file.nodeAt(object.declaration);
  const declaration = name.parent?.type === "expression_list" ? name.parent.parent : name.parent;
  if (!declaration) return undefined;
  const uses = (await program.references(object.declaration)).map((use) => node.file.nodeAt(use));
  return { object, name, declaration, value: initialValue(name, declaration), uses };
}

function initialValue(name: Node, declaration: Node): Node | undefined {
  const isShort = declaration.type === "short_var_declaration";
  if (!isShort && declaration.type !== "var_spec") return undefined;
  const names = isShort ? declaration.field("left")?.children : declaration.fields("name");
  const values = declaration.field(isShort ? "right" : "value")?.children;
  return names?.length === values?.length ? values?.[names?.indexOf(name) ?? -1] : undefined;
}

/** The assignment, `++` or `--` that has this expression on its left. */
export function writerOf(expression: Node): Node | undefined {
  const { parent } = withParentheses(expression);
  if (parent?.type === "inc_statement" || parent?.type === "dec_statement") return parent;
  return parent?.type === "expression_list" && parent.parent?.field("left") === parent ? parent.parent : undefined;
}

/** For one side of an assignment, the expression opposite it. */
export function oppositeOf(expression: Node): Node | undefined {
  const node = withParentheses(expression);
  const assignment = node.parent?.parent;
  if (assignment?.type !== "assignment_statement") return undefined;
  const [left = [], right = []] = ["left", "right"].map((side) => assignment.field(side)?.children);
  if (left.length !== right.length) return undefined;
  return left.includes(node) ? right[left.indexOf(node)] : left[right.indexOf(node)];
}

/** The whole of `x.a[i].b`, given its `x`. */
export function pathFrom(root: Node): Node {
  const { parent } = root;
  const continues = ["selector_expression", "index_expression"].includes(parent?.type ?? "");
  return parent && continues && parent.field("operand") === root ? pathFrom(parent) : root;
}

/** Whether this use assigns to the variable or to a part of it. */
export function isWritten(use: Node): boolean {
  return writerOf(pathFrom(use)) !== undefined;
}

export function isSelected(use: Node): boolean {
  return use.parent?.type === "selector_expression" && use.parent.field("operand") === use;
}

export function isDereferenced(use: Node): boolean {
  return unaryOperand(withParentheses(use).parent ?? use, "*") !== undefined;
}

export function isWrittenThrough(use: Node): boolean {
  return isDereferenced(use) && writerOf(withParentheses(use).parent ?? use) !== undefined;
}

export function isAddressed(use: Node): boolean {
  return unaryOperand(withParentheses(use).parent ?? use, "&") !== undefined;
}

/** Whether two pieces of code are the same but for blanks and outer parentheses. */
export function sameCode(a: Node | undefined, b: Node): boolean {
  const compact = (node: Node): string => unparenthesized(node).text.replace(/\s/g, "");
  return a !== undefined && compact(a) === compact(b);
}
