import { identical, isError, type GoType } from "../../../checker/go-type.ts";
import type { Program } from "../../../checker/program.ts";
import { FUNCTIONS, unparenthesized } from "../../../syntax/expressions.ts";
import type { Node } from "../../../syntax/node.ts";
import { contains } from "../../../syntax/span.ts";
import { isRepeatable } from "../../fixing/effects.ts";
import { contentsOf, implementationsWith, type Contents } from "../structure-facts.ts";
import { sameCode } from "../values/variables.ts";
import type { Misuse } from "./misuse.ts";
import { mayChange } from "./variable.ts";

/** The type to assert, and how sure that is. */
export interface Evidence {
  type: GoType;
  /** A `tested` type was just checked for. A `stored` one is the only one seen to go in. A `needed` one is only a hope. */
  basis: "tested" | "stored" | "needed";
}

const JSON_TYPES = ["string", "bool", "float64", "[]interface{}", "map[string]interface{}"];

/** `misuses` are of one value, and the first decides where it is looked at. */
export async function evidenceFor(program: Program, misuses: [Misuse, ...Misuse[]]): Promise<Evidence | undefined> {
  const [first] = misuses;
  const tested = await testedType(program, await typeTestAround(program, first.node));
  if (tested) return { type: tested, basis: "tested" };
  const contents = await contentsOf(program, first.node);
  if (contents.decoder) return decodedType(program, first);
  const stored = soleStored(contents, first);
  if (stored) return { type: stored, basis: "stored" };
  // An error is looked into with `errors.As`, and it is nil on success.
  if (isError(first.given)) return undefined;
  const type = await neededType(program, misuses);
  const stores = contents.stores.filter((store) => store.type.kind !== "nil");
  const isPossible =
    contents.open ||
    stores.length === 0 ||
    stores.some((store) => identical(store.type, type)) ||
    type?.kind === "interface";
  return type && isPossible ? { type, basis: "needed" } : undefined;
}

function soleStored({ stores, open, passed }: Contents, { given, need }: Misuse): GoType | undefined {
  // Where a member is selected or an operator applied, a nil fails with or without the assertion.
  const [only, ...others] = stores.filter(({ type }) => type.kind !== "nil" || need.kind === "type");
  if (open || !only || others.length > 0 || only.type.kind === "nil") return undefined;
  // An interface that is handed in is there so that other types can be. A method that it lacks belongs in it.
  const isCalled = need.kind === "member" && need.name.parent?.parent?.field("function") === need.name.parent;
  return isCalled && passed && !given.empty ? undefined : only.type;
}

async function neededType(program: Program, misuses: Misuse[]): Promise<GoType | undefined> {
  const types = misuses.flatMap(({ need }) => (need.kind === "type" ? [need] : []));
  const [{ given, need, node } = {}] = misuses;
  const type = (types.find(({ place }) => place?.place !== "conversion") ?? types[0])?.type;
  if (type || !given || !node || need?.kind !== "member") return type;
  const [only, ...others] = await implementationsWith(program, given, need.name.text, node);
  const isCalled = need.name.parent?.parent?.field("function") === need.name.parent;
  // Nothing shows whether an `any` holds the struct or a pointer to it.
  return others.length > 0 || isCalled || only?.kind !== "pointer" ? undefined : only;
}

async function decodedType(program: Program, { node, need }: Misuse): Promise<Evidence | undefined> {
  const wanted = need.kind === "type" ? need.type.underlying : undefined;
  const text = need.kind === "operation" ? need.json : JSON_TYPES.find((name) => name === wanted?.identity);
  if (!text || (text === "float64" && node.file.bytes.includes(".UseNumber()"))) return undefined;
  const modern = await program.evaluate(text.replace("interface{}", "any"), node);
  const type = (modern && (await program.file(node)).goVersion >= 18 ? modern : await program.evaluate(text, node))
    ?.type;
  return type && { type, basis: "needed" };
}

/** A test that lets code run only while a value holds one type. */
export interface TypeTest {
  /** The `case` of a type switch, or the body of `if _, ok := x.(T); ok`. */
  scope: Node;
  types: Node[];
  /** The name that the tested value is bound to, which may be `_`. */
  alias?: Node;
}

/** The innermost test of the same expression around a node, if that cannot have changed since. */
export async function typeTestAround(program: Program, node: Node): Promise<TypeTest | undefined> {
  for (let scope = node.parent; scope && !FUNCTIONS.slice(0, 2).includes(scope.type); scope = scope.parent) {
    const test = testOf(scope, node);
    if (!test) continue;
    const roots = node.descendants("identifier").map(({ text }) => text);
    const isChanged = scope
      .descendants("identifier", "selector_expression", "index_expression")
      .some((part) => (roots.includes(part.text) || sameCode(part, node)) && mayChange(part) && !contains(node, part));
    return isChanged || !(await isRepeatable(program, node)) ? undefined : test;
  }
  return undefined;
}

function testOf(scope: Node, node: Node): TypeTest | undefined {
  const { parent } = scope;
  if (parent?.type === "type_switch_statement" && scope.type.endsWith("_case")) {
    const alias = parent.field("alias")?.children[0];
    const isTested = sameCode(parent.field("value"), node) || alias?.text === node.text;
    return isTested ? { scope, types: scope.fields("type"), alias } : undefined;
  }
  const initializer = parent?.field("consequence") === scope ? parent.field("initializer") : undefined;
  const [alias, ok] = initializer?.field("left")?.children ?? [];
  const assertion = initializer?.field("right")?.children[0];
  if (assertion?.type !== "type_assertion_expression" || !sameCode(assertion.field("operand"), node)) return undefined;
  let condition = parent?.field("condition");
  while (condition?.operator === "&&") condition = condition.field("left");
  return condition && unparenthesized(condition).text === ok?.text
    ? { scope, types: assertion.fields("type"), alias }
    : undefined;
}

/** The type that a test establishes, if it is for one only. */
export async function testedType(program: Program, test: TypeTest | undefined): Promise<GoType | undefined> {
  const [only, ...others] = test?.types ?? [];
  const facts = only && others.length === 0 ? await program.expression(only) : undefined;
  return facts?.mode === "type" ? facts.type : undefined;
}
