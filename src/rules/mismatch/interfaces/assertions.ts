import { identical, type GoType } from "../../../checker/go-type.ts";
import { binding, suffixed, textOf, type Operand } from "../../../syntax/code.ts";
import { asCall, callAround, operatorPrecedence, withParentheses } from "../../../syntax/expressions.ts";
import type { Node } from "../../../syntax/node.ts";
import { propose, type Draft } from "../../fixing/draft.ts";
import { isRepeatable } from "../../fixing/effects.ts";
import { hoist, movedText } from "../../fixing/hoist.ts";
import { nameAfter, unexported } from "../../fixing/names.ts";
import { failIf } from "../../fixing/pass-error.ts";
import { aType, quote } from "../../fixing/quote.ts";
import { withhold } from "../../fixing/withheld.ts";
import type { Candidate, RuleContext } from "../../rule.ts";
import { findRoutes } from "../steps/search.ts";
import type { Route } from "../steps/step.ts";
import { namesFor } from "../type-names.ts";
import { isInteger } from "../values/kinds.ts";
import { labelOf } from "../values/label.ts";
import { oppositeOf, writerOf } from "../values/variables.ts";
import type { Evidence } from "./evidence.ts";
import { suits, type Misuse } from "./misuse.ts";

/** One assertion of `value`, whose result serves each of the uses. */
export interface Assertion extends Evidence {
  value: Node;
  uses: Misuse[];
}

/** `x.(T)` at the definition that `value` is the right side of, or else at each use. */
export async function plainAssertion(
  context: RuleContext,
  assertion: Assertion,
  others: Assertion[] = [],
): Promise<Candidate[]> {
  const { value, type, basis } = assertion;
  const asserted = (node: Node, to: GoType) => async (draft: Draft) => suffixed(node, `.(${await draft.type(to)})`);
  const isDefinition = !assertion.uses.some(({ node }) => node === value);
  const plans = await Promise.all(
    (isDefinition ? [] : [assertion, ...others]).flatMap(({ uses, type }) =>
      uses.map((use) => planFor(context, use, type, asserted(use.node, type))),
    ),
  );
  const panics =
    basis === "tested" ? undefined : `It panics if ${quote(value)} is ever nil, or holds anything but ${aType(type)}.`;
  return propose(
    context,
    value,
    labelWith(`assert that ${quote(value)} holds ${aType(type)}`, panics, plans),
    async (draft) => {
      if (isDefinition) draft.rewrite(withParentheses(value), await asserted(value, type)(draft));
      for (const plan of plans) await apply(draft, plan);
    },
  );
}

/** `v, ok := x.(T)`, with an error returned if it fails. */
export async function checkedAssertion(
  context: RuleContext,
  { value, type, uses, basis }: Assertion,
): Promise<Candidate[]> {
  let name = "";
  const isDefinition = !uses.some(({ node }) => node === value);
  const plans = await Promise.all(
    (isDefinition ? [] : uses).map((use) => planFor(context, use, type, () => Promise.resolve(name))),
  );
  const mayBeJson = basis === "needed" && isInteger(type) && uses[0]?.given.empty;
  const consequence = `The function returns an error if ${quote(value)} is nil, or holds anything but ${aType(type)}.${mayBeJson ? " A number that was decoded from JSON is a `float64`." : ""}`;
  return propose(
    context,
    value,
    labelWith(`check that ${quote(value)} holds ${aType(type)}`, consequence, plans),
    async (draft) => {
      const assertion = suffixed(value, `.(${await draft.type(type)})`);
      const ok = await draft.companion("ok", "isValid");
      const check = await failIf(draft, `!${ok}`, await complaint(draft, value, type, isDefinition));
      const [only] = plans;
      const site = isDefinition
        ? withParentheses(value)
        : plans.length === 1 && only?.route?.steps.length === 0
          ? only.site
          : undefined;
      const definition = site && definitionOf(site);
      if (definition) {
        draft.replace(
          { path: value.path, start: definition.statement.start, end: site.start },
          `${definition.name.text}, ${ok} := `,
        );
        draft.rewrite(site, assertion);
        draft.after(definition.statement, check);
        return;
      }
      name = await draft.name(...(await wishesFor(draft, value, type, uses)));
      await hoist(draft, value, [`${name}, ${ok} := ${movedText(value, assertion)}`, ...check]);
      if (isDefinition) draft.replace(withParentheses(value), name);
      for (const plan of plans) await apply(draft, plan);
    },
  );
}

/** What replaces `site` once the value has its concrete type. There is no route if it cannot serve there. */
interface Plan {
  site: Node;
  route?: Route;
}

async function planFor(
  context: RuleContext,
  use: Misuse,
  type: GoType,
  write: (draft: Draft) => Promise<Operand>,
): Promise<Plan> {
  const { need } = use;
  const node = withParentheses(use.node);
  const direct = { steps: [], result: { type, write } };
  const conversion = need.kind === "type" && need.place?.place === "conversion" ? callAround(node)?.node : undefined;
  if (await suits(context.program, type, use)) {
    const isIdle = need.kind === "type" && identical(type, need.type);
    return { site: (isIdle ? conversion : undefined) ?? node, route: direct };
  }
  if (need.kind !== "type" || writerOf(node)) return { site: node };
  const site = conversion ?? node;
  const [route] = await findRoutes(direct.result, {
    context,
    type: need.type,
    site,
    place: conversion ? undefined : need.place,
  });
  return { site, route };
}

async function apply(draft: Draft, { site, route }: Plan): Promise<void> {
  const code = await (route ?? withhold("the asserted type cannot serve")).result.write(draft);
  const update = writerOf(site);
  if (!update) {
    draft.rewrite(site, code);
    return;
  }
  // An assertion cannot be assigned to, so `x += n` becomes `x = x.(T) + n`.
  if (!(await isRepeatable(draft.program, site))) withhold("the left side would be evaluated twice");
  const amount = oppositeOf(site);
  const operator = update.operator?.slice(0, -1) ?? update.text.slice(-1);
  const span = { path: site.path, start: site.end, end: amount?.start ?? update.end };
  draft.replace(span, ` = ${textOf(code)} ${operator} ${amount ? "" : "1"}`);
  if (amount) draft.rewrite(amount, binding(operatorPrecedence(operator) + 1, amount));
}

function labelWith(action: string, consequence: string | undefined, plans: Plan[]): Omit<Candidate, "edits"> {
  const steps = plans[0]?.route?.steps ?? [];
  return labelOf(
    [action, ...steps.map((step) => step.action)],
    [consequence, ...steps.map((step) => step.consequence)],
  );
}

/** The `name := site` or `var name T = site` that can take the assertion itself. */
function definitionOf(site: Node): { statement: Node; name: Node } | undefined {
  const owner = site.parent?.children.length === 1 ? site.parent.parent : undefined;
  const statement = owner?.type === "var_spec" ? owner.parent : owner;
  const name = owner?.type === "short_var_declaration" ? owner.field("left")?.children[0] : owner?.field("name");
  const isPlain = ["short_var_declaration", "var_declaration"].includes(statement?.type ?? "");
  const isShadowing = site.descendants("identifier").some(({ text }) => text === name?.text);
  return isPlain && name && !isShadowing && statement?.parent?.type === "statement_list"
    ? { statement, name }
    : undefined;
}

async function complaint(draft: Draft, value: Node, type: GoType, isDefinition: boolean): Promise<string> {
  const variable = isDefinition ? definitionOf(withParentheses(value))?.name.text : undefined;
  const subject = keyOf(value) ?? variable ?? ((!value.field("index") && nameAfter(value)) || "value");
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
