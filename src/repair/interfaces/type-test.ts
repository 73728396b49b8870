import type { GoType } from "../../checker/go-type.ts";
import type { Program } from "../../checker/program.ts";
import { unaryOperand, unparenthesized } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { isRepeatable } from "../../semantic/effects.ts";
import { sameCode } from "../../semantic/variables.ts";
import { mayChange } from "../../semantic/declared-variable.ts";

/** A test that lets code run only while a value holds certain types. */
export interface TypeTest {
  /** The type switch or the `if`. */
  statement: Node;
  /** The code that it guards: a `case`, a body, or the statements after an `if !ok { return }`. */
  guarded: Node[];
  types: Node[];
  /** The name that the tested value has in that code, which may be `_`. */
  alias?: Node;
}

const EXITS = /^(return|continue|break|goto)\b|^(panic|\w+\.Fatalf?)\(/;

/** The innermost test of the same expression before a node, if that cannot have changed since. */
export async function typeTestAround(program: Program, node: Node): Promise<TypeTest | undefined> {
  for (let scope = node.parent; scope; scope = scope.parent) {
    const test = caseOf(scope, node) ?? bodyOf(scope, node) ?? exitBefore(scope, node);
    if (!test) continue;
    const roots = node.descendants("identifier").map(({ text }) => text);
    const isChanged = test.guarded
      .flatMap((code) => code.descendants("identifier", "selector_expression", "index_expression"))
      .some((part) => (roots.includes(part.text) || sameCode(part, node)) && mayChange(part));
    return isChanged || !(await isRepeatable(program, node)) ? undefined : test;
  }
  return undefined;
}

/** The type that a test establishes, if it is for one only. */
export async function testedType(program: Program, test: TypeTest | undefined): Promise<GoType | undefined> {
  const [only, ...others] = test?.types ?? [];
  const facts = only && others.length === 0 ? await program.expression(only) : undefined;
  return facts?.mode === "type" ? facts.type : undefined;
}

function caseOf(scope: Node, node: Node): TypeTest | undefined {
  const statement = scope.parent;
  if (statement?.type !== "type_switch_statement" || !scope.type.endsWith("_case")) return undefined;
  const alias = statement.field("alias")?.children[0];
  const isTested = sameCode(statement.field("value"), node) || alias?.text === node.text;
  return isTested ? { statement, guarded: [scope], types: scope.fields("type"), alias } : undefined;
}

function bodyOf(scope: Node, node: Node): TypeTest | undefined {
  const statement = scope.parent;
  if (statement?.field("consequence") !== scope) return undefined;
  const test = commaOk(statement.field("initializer") ?? previous(statement), node);
  return test && leading(statement, "&&")?.text === test.ok ? { statement, guarded: [scope], ...test } : undefined;
}

function exitBefore(scope: Node, node: Node): TypeTest | undefined {
  const statements = scope.parent?.type === "statement_list" ? scope.parent.children : [];
  for (const statement of statements.filter(({ end }) => end <= scope.start).toReversed()) {
    const initializer = statement.field("initializer");
    const test = commaOk(initializer ?? previous(statement), node);
    const condition = leading(statement, "||");
    const exits = endsInExit(statement.field("consequence"));
    if (!test || !exits || !condition || unaryOperand(condition, "!")?.text !== test.ok) continue;
    const guarded = statements.filter(({ start }) => start >= statement.end);
    return { statement, guarded, types: test.types, alias: initializer ? undefined : test.alias };
  }
  return undefined;
}

export function endsInExit(block: Node | undefined): boolean {
  return EXITS.test(block?.children[0]?.children.at(-1)?.text ?? "");
}

/** The parts of `alias, ok := node.(T)`. */
function commaOk(statement: Node | undefined, node: Node): { alias: Node; ok: string; types: Node[] } | undefined {
  const [alias, ok] = statement?.field("left")?.children ?? [];
  const assertion = statement?.field("right")?.children[0];
  const isTest = assertion?.type === "type_assertion_expression" && sameCode(assertion.field("operand"), node);
  return isTest && alias && ok ? { alias, ok: ok.text, types: assertion.fields("type") } : undefined;
}

/** The first operand of an `if` statement's chain of `&&` or of `||`. */
function leading(statement: Node, operator: string): Node | undefined {
  let condition = statement.type === "if_statement" ? statement.field("condition") : undefined;
  while (condition?.operator === operator) condition = condition.field("left");
  return condition && unparenthesized(condition);
}

function previous(statement: Node): Node | undefined {
  return statement.parent?.type === "statement_list"
    ? statement.parent.children.findLast(({ end }) => end <= statement.start)
    : undefined;
}
