import { identical, isError, type GoType } from "../../checker/go-type.ts";
import { libraryFunction } from "../../checker/library.ts";
import { asCall } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import type { RuleContext } from "../context.ts";
import { asDecoded, decodedInstead } from "./decoded.ts";
import { assertionFlows, type AssertionFlow, type Value } from "./flows.ts";
import { areConfusable, areForms } from "./likeness.ts";
import { branchOf, isProbe, siteOf, type Site } from "./site.ts";

export type Fault = "ownCase" | "otherType" | "defaultType" | "json" | "form" | "oneProducer" | "certain" | "void";

export interface Verdict {
  fault: Fault;
  flow: AssertionFlow;
  site: Site;
  /** The values that prove it. */
  values: Value[];
}

/** The sites that have one of these faults. No site has two, so the rules never report the same one. */
export async function verdictsOn(context: RuleContext, ...faults: Fault[]): Promise<Verdict[]> {
  const verdicts = await Promise.all((await assertionFlows(context.program)).map((flow) => judge(context, flow)));
  return verdicts.filter((verdict) => verdict !== undefined).filter(({ fault }) => faults.includes(fault));
}

async function judge(context: RuleContext, seen: AssertionFlow): Promise<Verdict | undefined> {
  // Tests hand over odd values on purpose.
  const flow = { ...seen, values: seen.values.filter(({ at }) => isTest(seen.at.path) || !isTest(at.path)) };
  const proofs: [Fault, Value[] | undefined][] = [
    ["ownCase", flow.case.length > 0 ? [] : undefined],
    [flow.checked ? "form" : "otherType", inOtherForm(context, flow)],
    ["defaultType", ofDefaultType(flow)],
    ["certain", some(flow.values.filter(({ certain }) => certain))],
    [
      "oneProducer",
      flow.checked ? some(flow.values.filter(({ unasked, indirect }) => unasked && !indirect)) : undefined,
    ],
    ["json", isNeverDecoded(flow) ? [] : undefined],
    ["otherType", ofOtherType(flow)],
    ["void", flow.void === "private" || (flow.void && !flow.conditional) ? flow.values : undefined],
  ];
  const [fault, values] = proofs.find(([, proof]) => proof) ?? [];
  if (!fault || !values || flow.inspected) return undefined;
  const site = await siteOf(context, flow);
  if (!site || isDeliberate(fault, site, flow) || (await isRejection(context, site))) return undefined;
  return { fault, flow, site, values };
}

function isTest(path: string): boolean {
  return path.endsWith("_test.go");
}

function isDeliberate(fault: Fault, site: Site, flow: AssertionFlow): boolean {
  // A test of whether something holds may well expect a no.
  if (isProbe(site)) return isTest(site.node.path) || !flow.checked || !["form", "oneProducer", "json"].includes(fault);
  // A function that sorts values by type has cases for callers that it does not have yet.
  if (site.form !== "case" || fault === "ownCase") return false;
  if (fault === "json") return flow.values.length > 0 || (flow.reach === "open" && hasDefault(site.clause));
  return fault === "void" || (fault !== "form" && fault !== "oneProducer" && !isSingleChannel(flow));
}

/** Whether the branch is only there to refuse the type. One that turns an error into another refuses nothing. */
async function isRejection({ program }: RuleContext, site: Site): Promise<boolean> {
  const [only, ...more] = branchOf(site);
  const call = asCall(only?.type === "return_statement" ? only.children[0]?.children.at(-1) : only?.children[0]);
  if (!call || more.length > 0 || !site.operand || isError((await program.expression(site.operand))?.type))
    return false;
  const isPanic = call.callee.text === "panic" && (await program.expression(call.callee))?.mode === "builtin";
  return isPanic || (await libraryFunction(program, call.callee)).makesError;
}

function hasDefault(clause: Node): boolean {
  return clause.parent?.children.some(({ type }) => type === "default_case") ?? false;
}

/** Whether the values come by a way that is meant for one type. */
function isSingleChannel({ keyed, mergesCallers }: AssertionFlow): boolean {
  return keyed || !mergesCallers;
}

function isComplete({ reach }: AssertionFlow): boolean {
  return reach === "closed" || reach === "open";
}

function some(values: Value[]): Value[] | undefined {
  return values.length > 0 ? values : undefined;
}

function inOtherForm(context: RuleContext, flow: AssertionFlow): Value[] | undefined {
  const { asked, values } = flow;
  const isOwn = (type: GoType): boolean => {
    const declaration = (type.named ?? type.elem?.named)?.declaration;
    return declaration !== undefined && context.file(declaration.path) !== undefined;
  };
  if (asked.kind === "interface") {
    // Another case for the value excuses this one only if something else can match here.
    const isDead = !flow.matched && flow.reach === "closed";
    const untaken = values.filter(
      ({ handled, assertedElsewhere }) => (!handled || isDead) && !assertedElsewhere && flow.reach !== "lost",
    );
    return some(untaken.filter(({ needsPointer, type }) => needsPointer && isOwn(type)));
  }
  // No dependency can make a value of one of the repository's types.
  const isSettled = isComplete(flow) || flow.neverBoxed || (flow.reach === "foreign" && isOwn(asked));
  const isDefined = asked.named !== undefined || (asked.kind === "pointer" && asked.elem?.named !== undefined);
  if (flow.matched || !isSettled || flow.alternatives.some((other) => areForms(other, asked))) return undefined;
  if (!isDefined && flow.alternatives.length > 0 && !isSingleChannel(flow)) return undefined;
  return some(values.filter(({ type }) => areForms(type, asked)));
}

/** The asked type arrives, and all else that does is a constant that was surely meant to have it. */
function ofDefaultType(flow: AssertionFlow): Value[] | undefined {
  const { asked, values } = flow;
  const wasMeantSo = ({ untyped, exact, handled, assertedElsewhere, type }: Value): boolean =>
    untyped && exact && !handled && !assertedElsewhere && areConfusable(type, asked);
  const isTagged = flow.conditional && !isSingleChannel(flow);
  const arrives = flow.matched || (flow.decodes.length > 0 && asDecoded(asked) !== undefined);
  return arrives && isComplete(flow) && !isTagged && values.every(wasMeantSo) ? some(values) : undefined;
}

function isNeverDecoded(flow: AssertionFlow): boolean {
  const { asked, decodes, alternatives } = flow;
  const instead = decodedInstead(asked);
  if (decodes.length === 0 || flow.matched || !isComplete(flow) || !instead || asDecoded(asked)) return false;
  if (instead === "float64" && decodes.some(({ keepsNumbers }) => keepsNumbers)) return false;
  return !alternatives.some((other) => asDecoded(other) === instead);
}

function ofOtherType(flow: AssertionFlow): Value[] | undefined {
  if (flow.matched || flow.unwraps || !isComplete(flow) || flow.decodes.length > 0) return undefined;
  const stray = flow.values.filter((value) => !value.presumed && !value.indirect && isStray(value, flow));
  const alike = stray.filter(({ type, needsPointer }) => needsPointer || areConfusable(type, flow.asked));
  return some(flow.checked ? failingSilently(flow, stray, alike) : panicking(flow, stray, alike));
}

/** Whether a value was meant for this site. In a place that holds many types, it may be for another assertion. */
function isStray({ type, handled, assertedElsewhere }: Value, flow: AssertionFlow): boolean {
  const isSlip =
    type.kind === flow.asked.kind && areConfusable(type, flow.asked) && !flow.accessor && !flow.conditional;
  return !handled && (!assertedElsewhere || isSingleChannel(flow) || isSlip);
}

function panicking(flow: AssertionFlow, stray: Value[], alike: Value[]): Value[] {
  if (alike.length > 0) return alike;
  // An unrelated type proves nothing if a tag may steer it past the assertion.
  const isCertain = !flow.mergesCallers || (flow.keyed && flow.reach === "closed");
  return isCertain || (!flow.conditional && stray.length === flow.values.length) ? stray : [];
}

function failingSilently(flow: AssertionFlow, stray: Value[], alike: Value[]): Value[] {
  const { asked, alternatives } = flow;
  // Asking for a method that a value may lack is a question, unless all that arrives has it with another signature.
  if (asked.kind === "interface")
    return flow.reach === "closed" && flow.values.every(({ misfit }) => misfit) ? stray : [];
  if (alternatives.some((other) => areConfusable(other, asked))) return [];
  if (isSingleChannel(flow)) {
    const isHopeless = flow.reach === "closed" && alternatives.length === 0 && isOfOneType(stray);
    return isHopeless ? stray : alike;
  }
  // A checked assertion on what many callers pass is a question, unless they all pass nearly the same thing.
  const isNearly = ({ type }: Value): boolean => (type.kind === "float") === (asked.kind === "float");
  return alternatives.length === 0 && alike.length === flow.values.length && alike.every(isNearly) ? alike : [];
}

export function isOfOneType(values: Value[]): boolean {
  return values.every(({ type }) => identical(type, values[0]?.type));
}
