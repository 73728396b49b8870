import { identical, isError, type GoType } from "../../checker/go-type.ts";
import { asCall } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import type { RuleContext } from "../context.ts";
import { asDecoded, decodedInstead } from "./decoded.ts";
import { doubtsOf, type Doubt, type Value } from "./doubts.ts";
import { areConfusable, areForms } from "./likeness.ts";
import { branchOf, isProbe, siteOf, type Site } from "./site.ts";

export type Mistake = "ownCase" | "otherType" | "defaultType" | "json" | "form";

export interface Verdict {
  mistake: Mistake;
  doubt: Doubt;
  site: Site;
  /** The values that prove it. */
  values: Value[];
}

/** The sites that have one of these mistakes. No site has two, so the rules never report the same one. */
export async function verdictsOn(context: RuleContext, ...mistakes: Mistake[]): Promise<Verdict[]> {
  const verdicts = await Promise.all((await doubtsOf(context.program)).map((doubt) => judge(context, doubt)));
  return verdicts.filter((verdict) => verdict !== undefined).filter(({ mistake }) => mistakes.includes(mistake));
}

async function judge(context: RuleContext, seen: Doubt): Promise<Verdict | undefined> {
  // Tests hand over odd values on purpose.
  const doubt = { ...seen, values: seen.values.filter(({ at }) => isTest(seen.at.path) || !isTest(at.path)) };
  const proofs: [Mistake, Value[] | undefined][] = [
    ["ownCase", doubt.case.length > 0 ? [] : undefined],
    [doubt.checked ? "form" : "otherType", inOtherForm(context, doubt)],
    ["defaultType", ofDefaultType(doubt)],
    ["json", isNeverDecoded(doubt) ? [] : undefined],
    ["otherType", ofOtherType(doubt)],
  ];
  const [mistake, values] = proofs.find(([, proof]) => proof) ?? [];
  if (!mistake || !values || doubt.inspected) return undefined;
  const site = await siteOf(context, doubt);
  if (!site || isDeliberate(mistake, site, doubt) || (await isRejection(context, site))) return undefined;
  return { mistake, doubt, site, values };
}

function isTest(path: string): boolean {
  return path.endsWith("_test.go");
}

function isDeliberate(mistake: Mistake, site: Site, doubt: Doubt): boolean {
  // A test of whether something holds may well expect a no.
  if (isProbe(site)) return isTest(site.node.path) || !doubt.checked || (mistake !== "form" && mistake !== "json");
  // A function that sorts values by type has cases for callers that it does not have yet.
  if (site.form !== "case" || mistake === "ownCase") return false;
  if (mistake === "json") return doubt.values.length > 0 || (doubt.reach === "open" && hasDefault(site.clause));
  return mistake !== "form" && !isSingleChannel(doubt);
}

/** Whether the branch is only there to refuse the type. One that turns an error into another refuses nothing. */
async function isRejection({ program }: RuleContext, site: Site): Promise<boolean> {
  const [only, ...more] = branchOf(site);
  const call = asCall(only?.type === "return_statement" ? only.children[0]?.children.at(-1) : only?.children[0]);
  if (!call || more.length > 0 || !site.operand || isError((await program.expression(site.operand))?.type))
    return false;
  const callee = (await program.expression(call.callee))?.object;
  return ["errors.New", "fmt.Errorf", ".panic"].includes(`${callee?.package ?? ""}.${callee?.name ?? ""}`);
}

function hasDefault(clause: Node): boolean {
  return clause.parent?.children.some(({ type }) => type === "default_case") ?? false;
}

/** Whether the values come by a way that is meant for one type. */
function isSingleChannel({ keyed, pooled }: Doubt): boolean {
  return keyed || !pooled;
}

function isComplete({ reach }: Doubt): boolean {
  return reach === "closed" || reach === "open";
}

function some(values: Value[]): Value[] | undefined {
  return values.length > 0 ? values : undefined;
}

function inOtherForm(context: RuleContext, doubt: Doubt): Value[] | undefined {
  const { asked, values } = doubt;
  const isOwn = (type: GoType): boolean => {
    const declaration = (type.named ?? type.elem?.named)?.declaration;
    return declaration !== undefined && context.file(declaration.path) !== undefined;
  };
  if (asked.kind === "interface") {
    const untaken = values.filter(({ handled, claimed }) => !handled && !claimed && doubt.reach !== "lost");
    return some(untaken.filter(({ needsPointer, type }) => needsPointer && isOwn(type)));
  }
  // No dependency can make a value of one of the repository's types.
  const isSettled = isComplete(doubt) || doubt.neverBoxed || (doubt.reach === "foreign" && isOwn(asked));
  const isDefined = asked.named !== undefined || (asked.kind === "pointer" && asked.elem?.named !== undefined);
  if (doubt.matched || !isSettled || doubt.alternatives.some((other) => areForms(other, asked))) return undefined;
  if (!isDefined && doubt.alternatives.length > 0 && !isSingleChannel(doubt)) return undefined;
  return some(values.filter(({ type }) => areForms(type, asked)));
}

/** The asked type arrives, and all else that does is a constant that was surely meant to have it. */
function ofDefaultType(doubt: Doubt): Value[] | undefined {
  const { asked, values } = doubt;
  const wasMeantSo = ({ untyped, exact, handled, claimed, type }: Value): boolean =>
    untyped && exact && !handled && !claimed && areConfusable(type, asked);
  const isTagged = doubt.conditional && !isSingleChannel(doubt);
  const arrives = doubt.matched || (doubt.decodes.length > 0 && asDecoded(asked) !== undefined);
  return arrives && isComplete(doubt) && !isTagged && values.every(wasMeantSo) ? some(values) : undefined;
}

function isNeverDecoded(doubt: Doubt): boolean {
  const { asked, decodes, alternatives } = doubt;
  const instead = decodedInstead(asked);
  if (decodes.length === 0 || doubt.matched || !isComplete(doubt) || !instead || asDecoded(asked)) return false;
  if (instead === "float64" && decodes.some(({ keepsNumbers }) => keepsNumbers)) return false;
  return !alternatives.some((other) => asDecoded(other) === instead);
}

function ofOtherType(doubt: Doubt): Value[] | undefined {
  if (doubt.matched || doubt.unwraps || !isComplete(doubt) || doubt.decodes.length > 0) return undefined;
  const stray = doubt.values.filter((value) => !value.presumed && isStray(value, doubt));
  const alike = stray.filter(({ type, needsPointer }) => needsPointer || areConfusable(type, doubt.asked));
  return some(doubt.checked ? failingSilently(doubt, stray, alike) : panicking(doubt, stray, alike));
}

/** Whether a value was meant for this site. In a place that holds many types, it may be for another assertion. */
function isStray({ type, handled, claimed }: Value, doubt: Doubt): boolean {
  const isSlip =
    type.kind === doubt.asked.kind && areConfusable(type, doubt.asked) && !doubt.accessor && !doubt.conditional;
  return !handled && (!claimed || isSingleChannel(doubt) || isSlip);
}

function panicking(doubt: Doubt, stray: Value[], alike: Value[]): Value[] {
  if (alike.length > 0) return alike;
  // An unrelated type proves nothing if a tag may steer it past the assertion.
  const isCertain = !doubt.pooled || (doubt.keyed && doubt.reach === "closed");
  return isCertain || (!doubt.conditional && stray.length === doubt.values.length) ? stray : [];
}

function failingSilently(doubt: Doubt, stray: Value[], alike: Value[]): Value[] {
  const { asked, alternatives } = doubt;
  if (asked.kind === "interface" || alternatives.some((other) => areConfusable(other, asked))) return [];
  if (isSingleChannel(doubt)) {
    const isHopeless = doubt.reach === "closed" && alternatives.length === 0 && isOfOneType(stray);
    return isHopeless ? stray : alike;
  }
  // A checked assertion on what many callers pass is a question, unless they all pass nearly the same thing.
  const isNearly = ({ type }: Value): boolean => (type.kind === "float") === (asked.kind === "float");
  return alternatives.length === 0 && alike.length === doubt.values.length && alike.every(isNearly) ? alike : [];
}

export function isOfOneType(values: Value[]): boolean {
  return values.every(({ type }) => identical(type, values[0]?.type));
}
