import * as schema from "../../checker/schemas.ts";
import { isError, isNamed, type GoType } from "../../checker/go-type.ts";
import type { Program } from "../../checker/program.ts";
import { called, codeOf, converted, patched, type Operand } from "../../syntax/code.ts";
import { asCall, unparenthesized } from "../../syntax/expressions.ts";
import { contains } from "../../syntax/span.ts";
import { isDefined, isInteger, isNumber, isText, pointee } from "../../semantic/kinds.ts";
import type { Draft } from "../../fix/draft.ts";
import { hoist, movedText } from "../../fix/hoist.ts";
import { unexported } from "../../fix/names.ts";
import { passError } from "../../fix/pass-error.ts";
import { aType, quote } from "../../fix/quote.ts";
import { namesFor } from "../../fix/type-names.ts";
import { holds, widthOf } from "../../semantic/number-range.ts";
import { adaptersOf } from "./calls.ts";
import { conversion } from "./conversion.ts";
import { calleeWrites } from "./handover.ts";
import { derived, subject, type Goal, type Step, type Value } from "./step.ts";

/** A function that gives a value and an error, with its arguments after the text. */
interface Parser {
  package: string;
  name: string;
  more: string[];
  /** The identity of its result's type. */
  gives: string;
}

export async function fromText(value: Value, goal: Goal): Promise<Step[]> {
  if (isNamed(goal.type, "io", "Reader")) return toReader(value, goal);
  if (value.type.kind !== "string" || goal.type.kind === "string") return [];
  if (isError(goal.type)) return [...(await toOwnError(value, goal)), ...(await toError(value, goal))];
  const literal = value.node?.type.endsWith("string_literal")
    ? unquoted(value.node.text.slice(1, -1), goal.type)
    : undefined;
  if (literal)
    return [
      { result: { type: goal.type, write: () => literal }, action: `write ${subject(value)} as ${quote(literal)}` },
    ];
  const parser = await parserFor(goal);
  if (parser) return [parse(value, parser, goal)];
  // `net.IP("10.0.0.1")` compiles, but a type with its own text form does not hold that text.
  if (!isText(goal.type) || (await hasTextForm(goal.context.program, goal.type))) return [];
  const isWritten = (await calleeWrites(goal)) === true;
  return [
    conversion(value, goal.type, isWritten ? "The callee writes to a copy, so the text stays as it is." : undefined),
  ];
}

export async function hasTextForm(program: Program, type: GoType): Promise<boolean> {
  return (await program.methods(type)).some(({ name }) => name === "String");
}

async function plain(draft: Draft, code: Operand, type: GoType): Promise<Operand> {
  return type.named ? converted(await draft.builtin("string"), code) : code;
}

/** A string type that is an error, such as `FormatError`, if this function uses it elsewhere. */
async function toOwnError(value: Value, goal: Goal): Promise<Step[]> {
  const { context, site } = goal;
  const home = site.closest("function_declaration", "method_declaration");
  const types = await adaptersOf(value, goal);
  const uses = await Promise.all(
    types.map(async ({ named }) => (named?.declaration ? context.program.references(named.declaration) : [])),
  );
  const [only, ...others] = types.filter((_, index) => uses[index]?.some((use) => home && contains(home, use)));
  if (!only || others.length > 0) return [];
  return [{ ...conversion(value, only, `Callers can tell ${aType(only)} from other errors.`), rank: "first" }];
}

async function toError(value: Value, goal: Goal): Promise<Step[]> {
  if (value.constant === '""') return [];
  const call = value.node && asCall(unparenthesized(value.node));
  const callee = call && (await goal.context.program.expression(call.callee))?.object;
  const name = call?.callee.field("field");
  if (call && name && callee?.package === "fmt" && callee.name === "Sprintf") {
    const write = (): Operand => patched(call.node, [{ target: name, code: codeOf("Errorf") }]);
    return [{ result: { type: goal.type, write }, action: "use `fmt.Errorf`" }];
  }
  const result = derived(value, goal.type, async (code, draft) =>
    called(await draft.member("errors", "New"), await plain(draft, code, value.type)),
  );
  return [{ result, action: `make an error of ${subject(value)} with \`errors.New\`` }];
}

function toReader(value: Value, goal: Goal): Step[] {
  const { type } = value;
  const from =
    type.kind === "string" ? "strings" : type.kind === "slice" && type.elem?.identity === "uint8" ? "bytes" : undefined;
  if (!from) return [];
  const result = derived(value, goal.type, async (code, draft) =>
    called(await draft.member(from, "NewReader"), from === "strings" ? await plain(draft, code, type) : code),
  );
  const mayBeName = from === "strings" && value.constant === undefined;
  const consequence = mayBeName ? "It reads the text itself, not a file that the text may name." : undefined;
  return [{ result, action: `read ${subject(value)} through \`${from}.NewReader\``, consequence }];
}

/** The literal that a quoted one spells: `8080` for `"8080"`, and `'a'` for `"a"` where a character is wanted. */
function unquoted(text: string, type: GoType): string | undefined {
  if (type.basic === "rune" || type.basic === "byte") {
    const isOne = type.basic === "rune" ? /^(?:[^\\\n]|\\[\\"abfnrtv])$/u : /^(?:[ -[\]-~]|\\[\\"abfnrtv])$/;
    return isOne.test(text) ? `'${text.replace(/^'$/, "\\'").replace(/^\\"$/, '"')}'` : undefined;
  }
  if (isDefined(type)) return undefined;
  if (type.kind === "bool") return /^(true|false)$/.test(text) ? text : undefined;
  if (type.kind === "float") return /^(0|[1-9]\d*)(\.\d+)?$/.test(text) ? text : undefined;
  return isInteger(type) && /^(0|[1-9]\d*)$/.test(text) && holds(type, BigInt(text), 32) ? text : undefined;
}

async function parserFor({ context, type }: Goal): Promise<Parser | undefined> {
  const { program } = context;
  const typeName = pointee(type).named?.name;
  if (typeName !== undefined) {
    const parsers = await program.ask("parsers", { type: type.id }, schema.list(schema.object));
    const own = [`parse${typeName}`.toLowerCase(), "parse"].flatMap((wish) =>
      parsers.filter(({ name }) => name.toLowerCase() === wish),
    );
    if (own[0]) return { package: own[0].package, name: own[0].name, more: [], gives: type.identity };
    // Its text is its name, not its number.
    if (await hasTextForm(program, type)) return undefined;
  }
  const strconv = (name: string, gives: string, ...more: string[]): Parser => ({
    package: "strconv",
    name,
    more,
    gives,
  });
  if (type.kind === "bool") return strconv("ParseBool", "bool");
  if (!isNumber(type) || type.basic === "byte" || type.basic === "rune") return undefined;
  const size = String(widthOf(type, 0));
  if (type.kind === "float") return strconv("ParseFloat", "float64", size);
  if (type.basic === "int") return strconv("Atoi", "int");
  return type.kind === "int" ? strconv("ParseInt", "int64", "10", size) : strconv("ParseUint", "uint64", "10", size);
}

function parse(value: Value, parser: Parser, { type, site, place }: Goal): Step {
  const result = derived(value, type, async (code, draft) => {
    const call = called(
      await draft.member(parser.package, parser.name),
      await plain(draft, code, value.type),
      ...parser.more,
    );
    const name = await draft.nameAt(
      site,
      unexported(place?.name ?? ""),
      ...(type.named ? [] : namesFor(type)),
      "parsed",
    );
    const error = await draft.companion("err", "parseErr");
    await hoist(draft, site, [`${name}, ${error} := ${movedText(site, call)}`, ...(await passError(draft, error))]);
    return parser.gives === type.identity ? name : converted(await draft.type(type), name);
  });
  const addressable = parser.gives === type.identity;
  return {
    result: { ...result, addressable },
    hoists: true,
    action: `parse ${subject(value)} with \`${parser.name}\`, passing its error on`,
  };
}
