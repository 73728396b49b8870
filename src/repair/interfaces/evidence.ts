import { identical, isError, type GoType } from "../../checker/go-type.ts";
import type { Program } from "../../checker/program.ts";
import { asCall, callAround } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { sameSpan } from "../../syntax/span.ts";
import { contentsOf, implementationsWith, type Contents } from "../../semantic/holders.ts";
import { isAddressed, sameCode } from "../../semantic/variables.ts";
import type { Misuse, Need } from "./misuse.ts";
import { suits } from "./misuse.ts";
import { typeTestOf } from "../../semantic/local-flow.ts";
import { isCommaOk } from "../../semantic/declared-variable.ts";
import { isDefined, isText, pointee } from "../../semantic/kinds.ts";

/** The type to assert, and how sure that is. */
export interface Evidence {
  type: GoType;
  /** A `tested` type was just checked for. A `stored` one is the only one seen to go in, and an `asserted` one the only one
   * that the function takes out elsewhere. A `needed` one is only a hope. */
  basis: "tested" | "stored" | "asserted" | "needed";
}

const JSON_TYPES = ["string", "bool", "float64", "[]interface{}", "map[string]interface{}"];

/** `misuses` are of one value, and the first decides where it is looked at. */
export async function evidenceFor(program: Program, misuses: [Misuse, ...Misuse[]]): Promise<Evidence | undefined> {
  const [first] = misuses;
  const tested = await testedType(program, first.node);
  if (tested) return { type: tested, basis: "tested" };
  const contents = await contentsOf(program, first.node);
  if (contents.decoder) return decodedType(program, first);
  const stored = soleStored(contents, first);
  const elsewhere = await assertedElsewhere(program, first.node);
  // An assertion of another type shows that more goes in than can be seen.
  if (stored && elsewhere.every((other) => !other || identical(other, stored)))
    return { type: stored, basis: "stored" };
  const asserted = elsewhere.every((other) => identical(other, elsewhere[0])) ? elsewhere[0] : undefined;
  if (asserted && first.need.kind !== "operation" && (await suits(program, asserted, first)))
    return { type: asserted, basis: "asserted" };
  // Where the value is known to have several types, a conversion is likely to be of yet another one.
  if (elsewhere.length > 0 && first.need.kind === "type" && first.need.place?.place === "conversion") return undefined;
  // An error is looked into with `errors.As`, and it is nil on success.
  if (isError(first.given)) return undefined;
  // Nothing shows whether the value or a pointer to it is held.
  if (isAddressed(first.node)) return undefined;
  const type = await neededType(program, misuses);
  const stores = contents.stores.filter((store) => store.type.kind !== "nil");
  const isPossible =
    contents.open ||
    stores.length === 0 ||
    stores.some((store) => identical(store.type, type)) ||
    type?.kind === "interface";
  return type && isPossible ? { type, basis: "needed" } : undefined;
}

/** The one type that a value has been tested for on every way here. */
export async function testedType(program: Program, value: Node): Promise<GoType | undefined> {
  const [only, ...others] = (await typeTestOf(program, value))?.types ?? [];
  const facts = only && others.length === 0 ? await program.expression(only) : undefined;
  return facts?.mode === "type" ? facts.type : undefined;
}

function soleStored({ stores, open, passed }: Contents, { given, need }: Misuse): GoType | undefined {
  // Where a member is selected or an operator applied, a nil fails with or without the assertion.
  const [only, ...others] = stores.filter(({ type }) => type.kind !== "nil" || need.kind === "type");
  if (open || !only || others.length > 0 || only.type.kind === "nil") return undefined;
  // An interface that is handed in is there so that other types can be. A method that it lacks belongs in it.

  return isCall(need) && passed && !given.empty ? undefined : only.type;
}

/** The type of each assertion of this expression in its function. One that allows for other types has none. */
async function assertedElsewhere(program: Program, node: Node): Promise<(GoType | undefined)[]> {
  const tests = (
    node
      .closest("function_declaration", "method_declaration")
      ?.descendants("type_assertion_expression", "type_switch_statement") ?? []
  ).filter((test) => sameCode(test.field("operand") ?? test.field("value"), node));
  const root = (test: Node): Node => test.descendants("identifier")[0] ?? test;
  const own = (await program.expression(root(node)))?.object?.declaration;
  return Promise.all(
    tests.map(async (test) => {
      const declaration = (await program.expression(root(test)))?.object?.declaration;
      const isPlain = test.type === "type_assertion_expression" && !isCommaOk(test);
      return isPlain && own && declaration && sameSpan(own, declaration)
        ? (await program.expression(test))?.type
        : undefined;
    }),
  );
}

function isCall(need: Need): boolean {
  return need.kind === "member" && asCall(need.name.parent?.parent)?.callee === need.name.parent;
}

async function neededType(program: Program, misuses: [Misuse, ...Misuse[]]): Promise<GoType | undefined> {
  const types = misuses.flatMap(({ node, need }) => (need.kind === "type" && !takesOthers(node, need) ? [need] : []));
  const [{ given, need, node }] = misuses;
  const type = (types.find(({ place }) => place?.place !== "conversion") ?? types[0])?.type;
  if (type) return assertableForm(program, type, given);
  if (need.kind !== "member") return undefined;
  // The interface suits every type that has the method. Any other interface value was meant to have it itself.
  const interfaces = isCall(need) && given.empty ? await program.interfacesWith(need.name.text, node) : [];
  if (interfaces.length === 1) return interfaces[0];
  const [only, ...others] = await implementationsWith(program, given, need.name.text, node);

  // Nothing shows whether an `any` holds the struct or a pointer to it.
  return others.length > 0 || isCall(need) || only?.kind !== "pointer" ? undefined : only;
}

/** Whether a place takes another type as readily: `Celsius(x)` a `float64`, and `append(buf, x...)` a string. */
function takesOthers(node: Node, { type, place }: Need & { kind: "type" }): boolean {
  if (place?.place === "conversion")
    return isDefined(pointee(type)) && !["struct", "interface"].includes(pointee(type).kind);
  return isText(type) && (place?.owner === "copy" || (place?.owner === "append" && callAround(node)?.spread === true));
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

/** The wanted type, or the pointer to it if only that implements the interface. Nothing if neither does. */
export async function assertableForm(program: Program, wanted: GoType, given: GoType): Promise<GoType | undefined> {
  for (const form of [wanted, await program.pointerTo(wanted)]) {
    if (form.kind === "interface" || (await program.relation(form, given)).assignable) return form;
  }
  return undefined;
}
