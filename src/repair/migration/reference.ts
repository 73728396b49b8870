import type { GoType } from "../../checker/go-type.ts";
import type { Program } from "../../checker/program.ts";
import type { Candidate } from "../../fix/diagnosis.ts";
import { quote } from "../../fix/quote.ts";
import { withhold } from "../../fix/withheld.ts";
import { hasOtherTypes, hasSameParams, type Pair } from "../../semantic/change/alignment.ts";
import { displayName, isExported, type Declaration } from "../../semantic/change/declaration.ts";
import { isProof, type Match } from "../../semantic/change/evidence.ts";
import { holderOf, keyedElementOf, referenceAt, type Reference, type StaleUse } from "../../semantic/change/uses.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { pointee } from "../../semantic/kinds.ts";
import { enclosed, suffixed, textOf } from "../../syntax/code.ts";
import { unaryOperand } from "../../syntax/expressions.ts";
import { sameSpan, spanOf } from "../../syntax/span.ts";
import { updateArguments } from "./arguments.ts";
import { callOf } from "./examples.ts";
import { nestKeys } from "./nested-keys.ts";
import { sketch, type Sketch } from "./sketch.ts";
import { transplantType } from "./transplant.ts";

const DEEPEST_PATH = 2;

/** Makes a use refer to the successor of what it names, with the arguments that the successor takes. */
export async function referToSuccessor(context: RuleContext, use: StaleUse, match: Match): Promise<Candidate[]> {
  const { matcher, was } = use;
  const { now } = match;
  const pair = { matcher, was, now };
  const candidates = await sketch(context, use.whole, async (fix) => {
    const home = (await context.program.file(use.name)).package;
    if (now.package !== home && !isExported(now.name)) withhold(`${quote(now.name)} is not exported`);
    fix.actions.push(`use ${quote(displayName(now, now.package === home ? home : use.model.pathNow(was.package)))}`);
    const call = was.signature && now.signature ? callOf(use) : undefined;
    const path = was.owner !== "" && now.owner !== "" ? await pathTo(context, use, now) : undefined;
    const outer = !path && now.owner !== "" && use.operand ? referenceAt(use.operand) : undefined;
    if (path) await followPath(fix, use, path, now);
    else if (outer?.operand && (await pathTo(context, outer, now))?.length === 0)
      fix.draft.replace({ ...spanOf(use.name), start: outer.name.start }, now.name);
    else if (was.owner === "" && now.owner === "") await qualify(fix, use, now);
    else return changeReceiver(fix, use, pair);
    if (call && !hasSameParams(pair)) await updateArguments(fix, pair, call);
    if (!call && was.signature && !hasSameParams(pair)) withhold("it is used as a value, and its parameters changed");
  });
  return candidates.map((candidate) => ({ ...candidate, isGuess: !isProof(match.ground) || hasOtherTypes(pair) }));
}

async function qualify({ draft }: Sketch, { name, whole, operand }: StaleUse, now: Declaration): Promise<void> {
  const text = await draft.member(now.package, now.name);
  if (operand && text === `${operand.text}.${now.name}`) draft.replace(name, now.name);
  else draft.replace(whole, text);
}

async function followPath({ draft }: Sketch, use: StaleUse, path: Step[], now: Declaration): Promise<void> {
  const { name, was, matcher } = use;
  const [element, [field, deeper]] = [keyedElementOf(name), path];
  if (element && deeper) withhold("the field is now two structs down");
  if (element && field) return nestKeys(draft, use, now, field);
  const value = element?.children[1]?.children[0];
  if (now.type === `[]${was.type}`) {
    if (!value) withhold("it is a slice now, and only a literal's value can follow that");
    const type = textOf(await transplantType(draft, now.type, { matcher, within: now }));
    draft.rewrite(value, enclosed(`${type}{`, value, "}"));
  }
  const steps = path.filter(({ embedded }) => !embedded).map((step) => step.name);
  draft.replace(name, [...steps, now.name].join("."));
}

/** A function became a method, or a method a function or another type's. */
async function changeReceiver(fix: Sketch, use: StaleUse, pair: Pair): Promise<void> {
  const { was, now } = pair;
  if (now.kind === "field") withhold(`nothing here leads to a ${quote(now.owner)}`);
  const call = callOf(use) ?? withhold("it is used as a value, and its receiver changed");
  const receivers = { old: was.owner === "" ? undefined : use.operand, new: now.owner !== "" };
  const receiver = await updateArguments(fix, pair, call, receivers);
  if (!receivers.new) {
    fix.draft.replace(use.whole, await fix.draft.member(now.package, now.name));
    return;
  }
  if (!receiver) withhold(`nothing shows on which ${now.owner} to call it`);
  fix.draft.replace(use.whole, textOf(suffixed(unaryOperand(receiver, "&") ?? receiver, `.${now.name}`)));
}

interface Step {
  name: string;
  embedded: boolean;
  type: GoType;
}

/** The one shortest way through fields from the use's value to the type that has the member now. */
async function pathTo(context: RuleContext, use: Reference, now: Declaration): Promise<Step[] | undefined> {
  const { program } = context;
  const holder = await holderOf(use, context);
  let level = holder ? [{ type: holder, path: [] as Step[] }] : [];
  for (let depth = 0; depth <= DEEPEST_PATH && level.length > 0; depth++) {
    const owning = await Promise.all(level.map(({ type }) => has(program, type, now)));
    const found = level.filter((_, i) => owning[i]);
    if (found.length > 0) return found.length === 1 ? found[0]?.path : undefined;
    const below = level.map(async ({ type, path }) =>
      (await program.fields(type)).map((field) => ({ type: pointee(field.type), path: [...path, field] })),
    );
    level = (await Promise.all(below)).flat().filter(({ type }) => type.kind === "struct" || type.kind === "interface");
  }
  return undefined;
}

async function has(program: Program, type: GoType, member: Declaration): Promise<boolean> {
  if (type.named?.package === member.package && type.named.name === member.owner) return true;
  // A struct without a name is known by its fields.
  const members = await (type.kind === "interface" ? program.methods(type) : type.named ? [] : program.fields(type));
  return members.some(({ declaration }) => declaration && sameSpan(declaration, member.at));
}
