import type { Program } from "../checker/program.ts";
import { FUNCTIONS } from "../syntax/expressions.ts";
import type { Node } from "../syntax/node.ts";
import { preorder } from "../syntax/preorder.ts";
import { contains } from "../syntax/span.ts";
import { statementAround } from "../syntax/statements.ts";
import { effectsIn, isInert, onlyReads } from "../semantic/effects.ts";
import { isWrittenSince } from "../semantic/local-flow.ts";

/** Where code can go that must run just before an expression is evaluated. */
export type Placement =
  /** Before this statement, once the `earlier` calls in it have been moved out too. */
  | { kind: "statement"; statement: Node; earlier: Node[] }
  /** As the initializer of this `if` or `switch`, which has room for one simple statement. */
  | { kind: "initializer"; header: Node }
  /** Before this declaration at package level, where only another declaration can go. */
  | { kind: "package"; declaration: Node };

const HEADERS = ["if_statement", "expression_switch_statement", "type_switch_statement"];

/**
 * Nothing where the code would run on other occasions than the expression does, or in another order.
 * Code that is `harmless` (it cannot fail or leave the function) may run needlessly if the expression is inert.
 */
export async function placeBefore(
  program: Program,
  expression: Node,
  harmless: boolean,
): Promise<Placement | undefined> {
  const outer = statementAround(expression);
  const inert = await isInert(program, expression);
  const path = pathUp(expression, outer);
  if (path.some(isRepeatedOrDelayed) || outer.type === "const_declaration") return undefined;

  const barriers = path.filter(isConditional);
  const mayRunEarly = harmless && inert && !(await dependsOnStatement(program, expression, outer));
  if (barriers.length > 0 && !mayRunEarly) return asInitializer(program, expression, barriers);
  if (outer.parent?.type === "source_file") {
    return outer.type === "var_declaration" ? { kind: "package", declaration: outer } : undefined;
  }
  const statement = pastLabel(outer);
  const earlier = mayRunEarly ? [] : await earlierEffects(program, path);
  return statement && { kind: "statement", statement, earlier };
}

/** The nodes from the expression up to, and without, its statement. */
function pathUp(node: Node, top: Node): Node[] {
  return node === top ? [] : preorder(node, ({ parent }) => (parent && parent !== top ? [parent] : []));
}

function isRepeatedOrDelayed(node: Node): boolean {
  const { parent } = node;
  switch (parent?.type) {
    case "for_clause":
      return parent.field("initializer") !== node;
    case "range_clause":
      return parent.field("right") !== node;
    case "for_statement":
      return node.type !== "for_clause" && node.type !== "range_clause";
    default:
      return FUNCTIONS.includes(parent?.type ?? "");
  }
}

/** Whether this part of its parent runs only sometimes, or after a statement of the parent's own. */
function isConditional(node: Node): boolean {
  const { parent } = node;
  if (!parent) return false;
  if (node.type.endsWith("_case")) return true;
  if (parent.type === "binary_expression")
    return ["&&", "||"].includes(parent.operator ?? "") && parent.field("right") === node;
  if (parent.type === "var_spec_list") return parent.children[0] !== node && parent.closest("block") !== undefined;
  if (!HEADERS.includes(parent.type)) return false;
  const initializer = parent.field("initializer");
  return parent.field("alternative") === node || (initializer !== undefined && initializer !== node);
}

/** Whether the statement declares or assigns a variable of the expression before it gets there. */
async function dependsOnStatement(program: Program, expression: Node, statement: Node): Promise<boolean> {
  const names = expression.descendants("identifier");
  const objects = await Promise.all(names.map(async (name) => (await program.expression(name))?.object));
  if (objects.some((object) => object?.declaration && contains(statement, object.declaration))) return true;
  const variables = names.filter((_, index) => ["local", "param", "receiver"].includes(objects[index]?.kind ?? ""));
  const answers = await Promise.all(variables.map((name) => isWrittenSince(program, name, statement)));
  return answers.some((answer) => answer !== "no");
}

async function asInitializer(program: Program, expression: Node, barriers: Node[]): Promise<Placement | undefined> {
  const [header] = barriers;
  if (header?.type !== "if_statement" || header.field("initializer")) return undefined;
  const earlier = await earlierEffects(program, pathUp(expression, header));
  return earlier.length === 0 ? { kind: "initializer", header } : undefined;
}

async function earlierEffects(program: Program, path: Node[]): Promise<Node[]> {
  const before = path
    .toReversed()
    .flatMap((node) => node.parent?.children.filter(({ end }) => end <= node.start) ?? []);
  const effects = (await Promise.all(before.map((node) => effectsIn(program, node)))).flat();
  const reads = await Promise.all(effects.map((effect) => onlyReads(program, effect)));
  return effects.filter((_, index) => !reads[index]);
}

/** A `goto` must reach the new code, and a `break` or `continue` needs the label to stay on its loop. */
function pastLabel(statement: Node): Node | undefined {
  if (statement.type !== "labeled_statement") return statement;
  const label = statement.field("label")?.text;
  const jumps = (statement.closest(...FUNCTIONS) ?? statement)
    .descendants("goto_statement", "break_statement", "continue_statement")
    .filter((jump) => jump.children[0]?.text === label);
  const gotos = jumps.filter(({ type }) => type === "goto_statement");
  if (gotos.length === 0) return statement;
  return gotos.length === jumps.length ? statement.children[1] : undefined;
}
