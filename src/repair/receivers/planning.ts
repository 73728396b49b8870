import { asCall, callAround } from "../../syntax/expressions.ts";
import { contains, sameSpan, type Span } from "../../syntax/span.ts";
import { quote } from "../../fix/quote.ts";
import { receiverEffects, usesOf, type Conversion, type Place, type Uses } from "../../semantic/receivers/facts.ts";
import { lineOf, nodeAt } from "./places.ts";
import { canAssertPointer } from "./assertions.ts";
import { mentionsOf, operatorOn } from "./mentions.ts";
import { editableMethod, isPublic, qualifiedName, type MethodSyntax } from "./method.ts";
import type { PointerPlan } from "./pointer-plan.ts";
import { canRangeInPlace } from "./range-loop.ts";

/** Plans a pointer receiver for the method around a span, and whatever keeps its users meaning what they did. */
export async function planReceiver(plan: PointerPlan, within: Span): Promise<void> {
  const method = editableMethod(plan.context, within);
  if (!method) plan.obstruct(within, "the method is in a generated or vendored file");
  if (!method || plan.methods.some(({ name }) => name === method.name)) return;
  plan.methods.push(method);
  const name = quote(method.name);
  if (isPublic(method))
    plan.cautions.push(
      `This changes the exported API: only a ${quote(`*${method.typeName}`)} has ${name} now, so code in other modules may need an \`&\`.`,
    );
  await planBody(plan, method);

  const uses = await usesOf(plan.context.program, method.name);
  if (!uses) return;
  for (const at of uses.demands) plan.obstruct(at, `${quote(method.typeName)} itself must have ${name}`);
  for (const { at, operand } of uses.calls) if (operand) await planCall(plan, name, at, operand);
  for (const conversion of uses.conversions) {
    if (conversion.required || (conversion.probe && !conversion.compared)) await planConversion(plan, conversion, uses);
    else if (conversion.unseen && uses.isHook)
      plan.cautions.push(
        `${located(plan, conversion.value)} stays a value, on which printers and encoders will not find ${name}.`,
      );
  }
  for (const { value, sink, addressHelps, escapes } of uses.skips) {
    if (addressHelps && !escapes) await planAddress(plan, value);
    else plan.obstruct(value.at, `${quote(sink)} would no longer call ${name}`);
  }
  await planAssertions(plan, method, uses);
}

/** Plans the address of what an expression was copied from. */
export async function planAddress(plan: PointerPlan, place: Place): Promise<void> {
  if (plan.isAddressed(place)) return;
  plan.addresses.push(place);
  const { kind, at } = place;
  if (kind === "mapElement") plan.obstruct(at, `${quoted(plan, place)} is a map element, which has no address`);
  if (kind === "receiverCopy") await planReceiver(plan, at);
  if (kind === "rangeCopy" && !(await planLoop(plan, place)))
    plan.obstruct(at, `${quoted(plan, place)} is the loop's own copy`);
}

async function planBody(plan: PointerPlan, method: MethodSyntax): Promise<void> {
  const { context, cautions } = plan;
  const effects = await receiverEffects(context.program, method.name);
  const [change, leak] = [effects?.changes[0], effects?.leaks[0]];
  if (!effects) plan.obstruct(method.name, `${qualifiedName(method)} cannot be checked until its file compiles`);
  if (effects?.isBuilder || (leak && (await clonesReceiver(plan, method))))
    plan.obstruct(method.name, `${quote(method.name)} hands out its copy, which would become the original`);
  if (change)
    cautions.push(`The change to ${quote(change.part)} at ${lineOf(context, change.at)} will reach the caller too.`);
  if (leak) cautions.push(`The code at ${lineOf(context, leak)} will share the original instead of a copy.`);
}

/** `return &r` and `clone := &r` */
async function clonesReceiver({ context }: PointerPlan, { receiver }: MethodSyntax): Promise<boolean> {
  return (receiver ? await mentionsOf(context, receiver) : []).some((mention) =>
    ["return_statement", "short_var_declaration"].includes(operatorOn(mention, "&")?.parent?.parent?.type ?? ""),
  );
}

async function planCall(plan: PointerPlan, name: string, selector: Span, operand: Place): Promise<void> {
  const { kind, at } = operand;
  if (kind === "literal" || kind === "mapElement") await planAddress(plan, operand);
  else if (kind === "unaddressable")
    plan.obstruct(at, `${name} is called on ${quoted(plan, operand)}, which has no address`);
  else if (kind !== "shared" && kind !== "local") await planCallOnCopy(plan, name, selector, operand);
}

async function planCallOnCopy(plan: PointerPlan, name: string, selector: Span, copy: Place): Promise<void> {
  const { kind, readLater, at } = copy;
  // A test that calls the method and then looks at its copy is content with that copy.
  const wantsOriginal =
    readLater === "never" || (readLater === "part" && plan.isEager && !at.path.endsWith("_test.go"));
  if (wantsOriginal && kind === "rangeCopy" && (await planLoop(plan, copy))) return;
  const isStatement = asCall(nodeAt(plan.context, selector).parent)?.node.parent?.type === "expression_statement";
  if (wantsOriginal && kind === "receiverCopy") {
    if (readLater === "part")
      plan.cautions.push(`The call on ${located(plan, copy)} will change the original, not a copy.`);
    await planReceiver(plan, at);
  } else if (readLater === "never" && isStatement) {
    plan.obstruct(at, `${name} is called on ${quoted(plan, copy)}, itself a copy`);
  } else {
    plan.cautions.push(`${located(plan, copy)} is itself a copy, so only that copy changes there.`);
  }
}

async function planLoop(plan: PointerPlan, { declaration }: Place): Promise<boolean> {
  const variable = declaration && nodeAt(plan.context, declaration);
  if (!variable || !(await canRangeInPlace(plan.context, variable))) return false;
  plan.loopVariables.add(variable);
  plan.cautions.push(
    `The loop at ${lineOf(plan.context, variable)} now works on the elements themselves, not on copies.`,
  );
  return true;
}

async function planConversion(plan: PointerPlan, { value, compared, probe }: Conversion, uses: Uses): Promise<void> {
  const subject = located(plan, value);
  if (compared)
    plan.obstruct(value.at, `${quoted(plan, value)} is compared by value, and a pointer would never be equal`);
  else if (value.kind !== "receiverCopy" && (value.assignedLater || isPrototype(plan, value, uses)))
    plan.obstruct(value.at, `an interface keeps a copy of ${quoted(plan, value)}, which is then used again`);
  else if (probe)
    plan.cautions.push(
      `${subject} becomes a pointer so that it still passes the assertion at ${lineOf(plan.context, probe)}.`,
    );
  else if (value.kind === "shared" || value.readLater === "whole" || isRepeated(plan, value))
    plan.cautions.push(`The interface now shares ${subject} instead of holding a copy.`);
  await planAddress(plan, value);
}

/** Whether one variable is stored in several interfaces, which its address would tie together. */
function isPrototype(plan: PointerPlan, value: Place, { conversions }: Uses): boolean {
  const { declaration } = value;
  const isKept = ({ at }: Place): boolean => {
    const node = nodeAt(plan.context, at);
    return (callAround(node)?.callee.text ?? "append") === "append" && node.parent?.parent?.type !== "return_statement";
  };
  const isTwin = ({ value: other }: Conversion): boolean =>
    other !== value &&
    declaration !== undefined &&
    sameSpan(other.declaration ?? other.at, declaration) &&
    quoted(plan, other) === quoted(plan, value) &&
    isKept(other);
  return isKept(value) && (isRepeated(plan, value) || conversions.some(isTwin));
}

function isRepeated({ context }: PointerPlan, { at, declaration }: Place): boolean {
  const loop = nodeAt(context, at).closest("for_statement", "func_literal");
  return declaration !== undefined && loop !== undefined && !contains(loop, declaration);
}

/** An assertion must ask for the form that now reaches it, and that must be one form only. */
async function planAssertions(
  plan: PointerPlan,
  { typeName }: MethodSyntax,
  { assertions, conversions, widens }: Uses,
): Promise<void> {
  const getsPointers = conversions.some(
    ({ value, unseen, required }) => plan.isAddressed(value) && (unseen || (required && widens)),
  );
  const getsValues = conversions.some(({ value, unseen }) => unseen && !plan.isAddressed(value));
  for (const { at, required } of assertions) {
    if (!required && !getsPointers) continue;
    const asserted = nodeAt(plan.context, at);
    if ((required || !getsValues) && (await canAssertPointer(plan.context.program, asserted)))
      plan.assertedTypes.add(asserted);
    else plan.obstruct(at, `an interface is expected to hold a ${quote(typeName)} and not a pointer`);
  }
}

function quoted({ context }: PointerPlan, { at }: Place): string {
  return quote(nodeAt(context, at));
}

function located(plan: PointerPlan, place: Place): string {
  return `${quoted(plan, place)} at ${lineOf(plan.context, place.at)}`;
}
