import { identical, isError, type GoType } from "../../checker/go-type.ts";
import type { Program } from "../../checker/program.ts";
import { aType, listed, quote } from "../../fix/quote.ts";
import type { Note, Wording } from "../../fix/diagnosis.ts";
import { contentsOf, implementationsWith, memberOf, type Contents } from "../../semantic/holders.ts";
import { isInteger } from "../../semantic/kinds.ts";
import { needOf } from "../convert/mismatch.ts";
import { assertableForm, type Evidence } from "./evidence.ts";
import type { Misuse } from "./misuse.ts";
import { shortfall, signature } from "./shortfall.ts";
import { isAddressed } from "../../semantic/variables.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { whyInferred } from "../reasons/inferred-variable.ts";

const DECLARED = "Go goes by the declared type, whatever the value holds when the program runs.";

export async function wordMisuse(
  context: RuleContext,
  misuse: Misuse,
  evidence: Evidence | undefined,
): Promise<Wording> {
  const { program } = context;
  const { node, need } = misuse;
  const contents = await contentsOf(program, node);
  const related: Note[] = contents.stores
    .slice(0, 3)
    .map(({ type, at }) => ({ at, message: `${capitalized(aType(type))} is stored here` }));
  if (contents.decoder) related.unshift({ at: contents.decoder, message: "It is decoded from JSON here" });
  return {
    at: need.kind === "member" ? (need.name.parent ?? node) : node,
    message: messageOf(misuse),
    explanation: contents.decoder ? adviceOnJson(misuse) : await advice(context, misuse, contents, evidence),
    related,
  };
}

function messageOf({ node, given, need }: Misuse): string {
  const subject = `${quote(node)} has the interface type ${quote(given)}`;
  if (need.kind === "member") return `${subject}, which has no field or method ${quote(need.name)}`;
  if (need.kind === "operation") return `${subject}, so it cannot be ${need.action}`;
  if (need.place?.place === "conversion") return `${subject}, so it cannot be converted to ${quote(need.type)}`;
  return `${subject}, but ${need.place ? needOf(need.place) : `it is used as ${aType(need.type)}`}`;
}

function adviceOnJson({ need }: Misuse): string {
  const wanted = need.kind === "type" ? need.type : undefined;
  if (wanted && isInteger(wanted)) {
    return (
      `The JSON decoder stores every number in an interface as a \`float64\`, so asserting ${quote(wanted)} would always fail. ` +
      "Assert `float64` and convert it, which drops any fraction and is exact only up to 2^53, or decode into a struct with an integer field."
    );
  }
  return (
    "The JSON decoder fills an interface with a `string`, `float64`, `bool`, `[]any`, `map[string]any` or nil, as the input has it. " +
    "Assert one of those in the `v, ok :=` form, or decode into a struct and let the decoder check the types."
  );
}

async function advice(
  context: RuleContext,
  misuse: Misuse,
  contents: Contents,
  evidence: Evidence | undefined,
): Promise<string> {
  const { program } = context;
  const { node, given, need } = misuse;
  if (isAddressed(node) && need.kind === "type")
    return (
      `${quote(`&${node.text}`)} is ${aType({ ...given, text: `*${given.text}` })}: it points to the interface variable, not to the value inside it. ` +
      `Assert ${quote(`*${need.type.text}`)} if that is what it holds, or assert ${quote(need.type)} into a variable and take the address of that.`
    );
  const lack =
    evidence && evidence.basis !== "needed" && need.kind === "type" && need.type.kind === "interface"
      ? await shortfall(program, evidence.type, need.type, "implement")
      : undefined;
  if (evidence && lack)
    return `No assertion would help, since it holds ${aType(evidence.type)} here, and ${lack.message}.`;
  if (evidence?.basis === "tested") return `${DECLARED} Testing for ${quote(evidence.type)} does not change that.`;
  if (evidence?.basis === "stored")
    return `${DECLARED} Only ${aType(evidence.type)} is seen to be stored in it, and a type assertion takes that out.`;
  if (evidence?.basis === "asserted")
    return `${DECLARED} The function asserts it to be ${aType(evidence.type)} elsewhere, and has to here too.`;
  const place = need.kind === "type" ? need.place : undefined;
  const inferred = whyInferred(context, place);
  if (inferred && !given.empty)
    return `${inferred} Give this value a variable of its own. Declaring the first as ${quote(given)} works too, but a nil pointer in it would not be nil.`;
  if (isError(given) && place?.place === "return")
    return `${DECLARED} Declare the result as \`error\`, as is usual, so that any error can be returned and \`nil\` stays nil. Callers get at their type with \`errors.As\`.`;
  if (isError(given))
    return `${DECLARED} Use \`errors.As\` to get at a particular type of error: it copes with nil and with wrapped errors.`;
  if (need.kind === "member") return adviceOnMember(program, misuse, need.name.text);
  const stored = contents.stores.map(({ type }) => type);
  const holds = stored.length > 1 || (stored.length === 1 && need.kind === "type" && !identical(stored[0], need.type));
  const seen = holds ? ` It can hold ${listed(stored.slice(0, 4).map(aType), "or")}.` : "";
  const type = need.kind === "type" && (await assertableForm(program, need.type, given));
  if (need.kind === "operation" && need.json?.includes("["))
    return `${DECLARED}${seen} Assert the type that you expect first, as in ${quote(`v, ok := x.(${need.json.replace("interface{}", "any")})`)}, and again at each level.`;
  if (!type)
    return `${DECLARED}${seen} Assert the type that you expect first, or use a type switch if there are several.`;
  const form = quote(`v, ok := x.(${type.text})`);
  const verb =
    need.place?.place === "conversion" ? "A conversion cannot look inside an interface, but" : "The assertion";
  return `${DECLARED}${seen} ${verb} ${form} takes the value out, and \`ok\` is false if it has any other type.`;
}

async function adviceOnMember(program: Program, { node, given }: Misuse, name: string): Promise<string> {
  const stored = (await contentsOf(program, node)).stores.map(({ type }) => type);
  const known = [...stored, ...(await implementationsWith(program, given, name, node))];
  const members = await Promise.all(known.map((type) => memberOf(program, type, name, node)));
  const owners = distinct(known.filter((_, index) => members[index]));
  const member = members.find(Boolean);
  if (!member) {
    const methods = (await program.methods(given))
      .filter(({ exported }) => exported)
      .map((method) => quote(method.name));
    const offered = methods.length > 0 && methods.length <= 6 ? `: ${listed(methods)}` : "";
    return `An interface shows only its own methods${offered}. Anything else needs a type assertion or a type switch.`;
  }
  const has = `${listed(owners.slice(0, 3).map(quote))} ${owners.length === 1 ? "has" : "have"} it`;
  if (member.kind === "field") {
    const cases = owners.slice(0, 3).map(({ text }) => `case ${text}: v.${name}`);
    const form = `\`switch v := ${node.type === "identifier" ? node.text : "x"}.(type) { ${cases.join("; ")} }\``;
    const reach =
      owners.length > 1
        ? `Reach it with a type switch that has a \`case\` for each: ${form}.`
        : `Assert ${quote(owners[0] ?? given)} to reach it.`;
    return `An interface has methods and no fields, even though ${has}. ${reach}${given.empty ? "" : " Or add a method that returns it to the interface."}`;
  }
  const lacking = stored.find((type, index) => !members[index] && type.kind !== "nil");
  const isOwn = given.named?.declaration?.path.startsWith("/") === false;
  const demand = isOwn
    ? `add ${signature(member)} to the interface`
    : `ask for an interface that has ${signature(member)}`;
  return (
    `An interface shows only its own methods, even though ${has}${lacking ? `, and ${quote(lacking)}, which is stored here too, does not` : ""}. ` +
    `If every value must have it, ${demand}. If it is optional, test for it with a type assertion to such an interface.`
  );
}

function distinct(types: GoType[]): GoType[] {
  return [...new Map(types.map((type) => [(type.elem ?? type).identity, type])).values()];
}

function capitalized(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
