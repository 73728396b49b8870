import type { GoType } from "../../checker/go-type.ts";
import type { Program } from "../../checker/program.ts";
import { asCall, withParentheses } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { ARITHMETIC, extremeAround, isInLongCalculation, SHIFTS, typedLeaves } from "../../semantic/operands.ts";
import { oppositeOf, writerOf } from "../../semantic/variables.ts";
import { isUntypedConstant } from "./number-conversion.ts";

/**
 * The one type that the surroundings of an expression need it to have: its place's, or that of its other operand.
 * What has its type only from the `open` expressions, whose type is in question, asks for nothing.
 */
export async function demandOn(program: Program, expression: Node, open: Node[] = []): Promise<GoType | undefined> {
  const node = withParentheses(expression);
  const isOpen = (other: Node | undefined): boolean =>
    other !== undefined && open.length > 0 && typedLeaves(other).every((leaf) => open.includes(leaf));
  const wanted = await program.wanted(node);
  if (wanted?.place === "assignment" && isOpen(oppositeOf(node))) return undefined;
  if (wanted) return wanted.place === "conversion" || wanted.place === "index" ? undefined : wanted.type;
  const { parent } = node;
  const operator = parent?.operator ?? "";
  if (parent?.type === "unary_expression")
    return ["-", "+", "^"].includes(operator) ? demandOn(program, parent, open) : undefined;
  if (parent?.type === "binary_expression" && SHIFTS.includes(operator)) {
    return parent.children[0] === node ? demandOn(program, parent, open) : undefined;
  }
  const received = await receivedBy(program, node);
  if (received) return received;
  for (const other of fellowsOf(node).filter((fellow) => !isOpen(fellow))) {
    const type = (await isUntypedConstant(program, other)) ? undefined : (await program.expression(other))?.type;
    if (type && !type.untyped && type.kind !== "invalid") return type;
  }
  const result = parent?.type === "binary_expression" && ARITHMETIC.includes(operator) ? parent : extremeAround(node);
  if (result && isInLongCalculation(result)) return undefined;
  return result && demandOn(program, result, open);
}

/** For `n` in `n, err = f()`, the type of the result that it receives. */
async function receivedBy(program: Program, target: Node): Promise<GoType | undefined> {
  const [call, ...others] = writerOf(target)?.field("right")?.children ?? [];
  const type = call && others.length === 0 ? (await program.expression(call))?.type : undefined;
  return type?.kind === "tuple" ? type.results?.[target.parent?.children.indexOf(target) ?? -1]?.type : undefined;
}

/** The expressions that must have the same type as this one. */
function fellowsOf(node: Node): Node[] {
  const { parent } = node;
  if (parent?.type === "binary_expression") return parent.children.filter((child) => child !== node);
  if (parent?.type === "expression_switch_statement") {
    return parent.children.flatMap((clause) =>
      clause.type === "expression_case" ? (clause.field("value")?.children ?? []) : [],
    );
  }
  const writer = writerOf(node);
  const opposite = writer && !/^(<<|>>)/.test(writer.operator ?? "") ? oppositeOf(node) : undefined;
  return opposite ? [opposite] : (asCall(extremeAround(node))?.args.filter((argument) => argument !== node) ?? []);
}

/** The uses of the variable that `name := expression` declares. */
async function usesOfResult(program: Program, expression: Node): Promise<Node[]> {
  const node = withParentheses(expression);
  const declaration = node.parent?.parent;
  if (declaration?.type !== "short_var_declaration" && declaration?.type !== "var_spec") return [];
  const names = declaration.field("left")?.children ?? declaration.fields("name");
  const name = names[node.parent?.children.indexOf(node) ?? -1];
  return name ? (await program.references(name)).map((use) => node.file.nodeAt(use)) : [];
}

/** The type that an expression's result must have, here or at most uses of the variable that it goes into. */
export async function demandOnResult(program: Program, expression: Node): Promise<GoType | undefined> {
  const places = [expression, ...(await usesOfResult(program, expression))];
  const demands = (await Promise.all(places.map((place) => demandOn(program, place)))).filter(
    (type): type is GoType => type !== undefined && type.kind !== "interface",
  );
  const votes = (type: GoType): number => demands.filter(({ identity }) => identity === type.identity).length;
  return demands.toSorted((a, b) => votes(b) - votes(a))[0];
}
