import { type GoType } from "../../checker/go-type.ts";
import { suffixed } from "../../syntax/code.ts";
import { asCall, withParentheses } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { propose, type Draft } from "../../fix/draft.ts";
import { isRepeatable } from "../../semantic/effects.ts";
import { hoist, movedText } from "../../fix/hoist.ts";
import { nameAfter, unexported } from "../../fix/names.ts";
import { failIf } from "../../fix/pass-error.ts";
import { aType, quote } from "../../fix/quote.ts";
import type { Candidate } from "../../fix/diagnosis.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { takerOf, targetsOf } from "../../semantic/sole-value.ts";
import { namesFor } from "../../fix/type-names.ts";
import { isInteger } from "../../semantic/kinds.ts";
import { type Misuse } from "./misuse.ts";
import { apply, isAtDefinition, labelWith, planFor, type Assertion, type Plan } from "./assertions.ts";

/** `v, ok := x.(T)`, with an error returned if it fails. */
export async function checkedAssertion(context: RuleContext, assertion: Assertion): Promise<Candidate[]> {
  const { value, type, uses } = assertion;
  let name = "";
  const isDefinition = isAtDefinition(assertion);
  const plans = await Promise.all(
    (isDefinition ? [] : uses).map((use) => planFor(context, use, type, () => Promise.resolve(name))),
  );
  const label = labelWith(`check that ${quote(value)} holds ${aType(type)}`, consequenceOf(assertion), plans);
  return propose(context, value, label, async (draft) => {
    const asserted = suffixed(value, `.(${await draft.type(type)})`);
    const ok = await draft.companion("ok", "isValid");
    const check = await failIf(draft, `!${ok}`, await complaint(draft, value, type, isDefinition));
    const site = isDefinition ? withParentheses(value) : soleSite(plans);
    const definition = site && definitionOf(site);
    if (definition) {
      const { statement } = definition;
      draft.replace({ path: site.path, start: statement.start, end: site.start }, `${definition.name.text}, ${ok} := `);
      draft.rewrite(site, asserted);
      draft.after(statement, check);
      return;
    }
    name = await draft.name(...(await wishesFor(draft, value, type, uses)));
    await hoist(draft, value, [`${name}, ${ok} := ${movedText(value, asserted)}`, ...check]);
    if (isDefinition) draft.replace(withParentheses(value), name);
    for (const plan of plans) await apply(draft, plan);
  });
}

function consequenceOf({ value, type, uses, basis }: Assertion): string {
  const failure = `The function returns an error if ${quote(value)} is nil, or holds anything but ${aType(type)}.`;
  const mayBeJson = basis === "needed" && isInteger(type) && uses[0]?.given.empty;
  return mayBeJson ? `${failure} A number that was decoded from JSON is a \`float64\`.` : failure;
}

/** The one place that takes the asserted value, if it takes it as it is. */
function soleSite([only, ...others]: Plan[]): Node | undefined {
  return others.length === 0 && only?.route?.steps.length === 0 ? only.site : undefined;
}

/** The `name := site` or `var name T = site` that can take the assertion itself. */
function definitionOf(site: Node): { statement: Node; name: Node } | undefined {
  const owner = takerOf(site);
  const statement = owner?.type === "var_spec" ? owner.parent : owner;
  const [name] = targetsOf(owner);
  const isPlain = ["short_var_declaration", "var_declaration"].includes(statement?.type ?? "");
  const isShadowing = site.descendants("identifier").some(({ text }) => text === name?.text);
  return isPlain && name && !isShadowing && statement?.parent?.type === "statement_list"
    ? { statement, name }
    : undefined;
}

async function complaint(draft: Draft, value: Node, type: GoType, isDefinition: boolean): Promise<string> {
  const variable = isDefinition ? definitionOf(withParentheses(value))?.name.text : undefined;
  const subject =
    keyOf(value) ?? variable ?? (value.field("index") || asCall(value) ? "value" : nameAfter(value) || "value");
  if (await isRepeatable(draft.program, value)) return wrongType(draft, subject, movedText(value), type);
  return `${await draft.member("errors", "New")}(${JSON.stringify(`${subject} is not of type ${type.text}`)})`;
}

/** The error for a value that fails an assertion. */
export async function wrongType(draft: Draft, subject: string, value: string, type: GoType): Promise<string> {
  const format = JSON.stringify(`${subject} is %T, want ${type.text.replaceAll("%", "%%")}`);
  return `${await draft.member("fmt", "Errorf")}(${format}, ${value})`;
}

async function wishesFor(draft: Draft, value: Node, type: GoType, uses: Misuse[]): Promise<string[]> {
  const [first] = uses;
  const place = first?.need.kind === "type" ? await draft.program.wanted(first.node) : undefined;
  const field = place?.place === "field" && place.name ? [unexported(place.name)] : [];
  const key = keyOf(value)?.replace(/[-_]+(.)/g, (_, letter: string) => letter.toUpperCase());
  return [...(key ? [unexported(key)] : []), ...field, ...namesFor(type)];
}

/** The `name` of `doc["name"]` or `ctx.Value("name")`. */
function keyOf(value: Node): string | undefined {
  return /^"([a-zA-Z][\w-]*)"$/.exec((value.field("index") ?? asCall(value)?.args[0])?.text ?? "")?.[1];
}
