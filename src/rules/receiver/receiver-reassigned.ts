import { uncopyablePart } from "../../checker/library.ts";
import { prefixed, type Operand } from "../../syntax/code.ts";
import { asCall, unaryOperand } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { statementAround } from "../../syntax/statements.ts";
import { propose, type Draft } from "../../fix/draft.ts";
import { quote } from "../../fix/quote.ts";
import { withhold } from "../../fix/withheld.ts";
import { zeroValue } from "../../fix/zero-value.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { isWrittenBetween, livenessAfter, nilnessOf } from "../../semantic/local-flow.ts";
import type { Warning, WarningRule } from "../rule.ts";
import { reassignedReceivers, type Loss, type Method } from "../../semantic/receivers/facts.ts";
import { nodeAt, readable } from "../../repair/receivers/places.ts";
import { editableMethod, isNeverCalledOnNil, isPublic, cautionsOf } from "../../repair/receivers/method.ts";

export const receiverReassigned: WarningRule = {
  name: "receiver-reassigned",
  family: "receiver",
  severity: "warning",
  doc: {
    summary: "A method points its receiver elsewhere instead of writing through it",
    problem: "The method assigns to its pointer receiver and never uses it again. The caller's value stays as it was.",
    reason:
      "The receiver is the method's own copy of the caller's pointer. `r = p` changes that copy; `*r = *p` changes what both point to.",
    wrong: `package example

type Session struct{ user string }

func (s *Session) Reset() {
	s = &Session{}
}
`,
    right: `package example

type Session struct{ user string }

func (s *Session) Reset() {
	*s = Session{}
}
`,
    silent:
      "Nothing is reported if the receiver is read afterwards, as in walking a list or falling back to defaults. " +
      "There is no fix where the receiver is nil, since a method cannot give its caller a new pointer.",
  },
  inspect: async (context) =>
    Promise.all((await reassignedReceivers(context.program)).map((loss) => diagnose(context, loss))),
};

async function diagnose(context: RuleContext, { method, writes }: Loss): Promise<Warning> {
  const [first] = writes;
  const receiver = quote(first.part);
  const targets = writes.map(({ at }) => nodeAt(context, at));
  const states = await Promise.all(
    targets.map((target) => nilnessOf(context.program, target, statementAround(target))),
  );
  const isNil = states.some(({ source }) => source === "test");
  const isNotNil = states.every(({ state }) => state === "notNil");
  const cautions = [
    ...targets.flatMap(cautionsFor),
    ...(await cautionsAbout(context, method, nodeAt(context, first.at), isNotNil)),
  ];
  const label = { title: `Write through ${receiver}`, ...cautionsOf(cautions) };
  return {
    at: first.at,
    message: `${quote(method.name)} reassigns its receiver ${receiver}, so the caller's ${quote(method.type)} does not change`,
    explanation:
      `${receiver} is the method's own copy of the pointer, and nothing reads it after this. ` +
      (isNil
        ? "A method cannot replace its caller's nil pointer: return the new one, or have the caller allocate it."
        : `Only a write to ${quote(`*${first.part}`)} reaches the caller.`),
    related: readable(context, first.at, [
      { at: method.at, message: `${quote(method.name)} is given a copy of the pointer` },
      ...writes.map(({ at }) => ({ at, message: `${receiver} is reassigned here too` })),
    ]),
    candidates: isNil
      ? []
      : () =>
          propose(context, nodeAt(context, first.at), label, async (draft) => {
            for (const target of targets) await writeThrough(draft, target);
          }),
  };
}

async function writeThrough(draft: Draft, target: Node): Promise<void> {
  const value = assignedValue(target);
  if (!value) return receiveThenWrite(draft, target);
  if (target.parent?.parent?.type !== "assignment_statement") withhold("a := takes only names");
  draft.rewrite(target, prefixed("*", target));
  draft.rewrite(value, await pointee(draft, target, value));
}

async function pointee(draft: Draft, target: Node, pointer: Node): Promise<Operand> {
  if (isZero(pointer))
    return zeroValue(draft, (await draft.program.expression(target))?.type.elem ?? withhold("no type"));
  const addressed = unaryOperand(pointer, "&");
  if (addressed?.type !== "composite_literal") await refuseUncopyable(draft, target);
  if (await isUsedAfterwards(draft, addressed ?? pointer)) withhold("the copy would miss what is done to it later");
  return addressed ?? prefixed("*", pointer);
}

/** For `r, err = parse(text)`, whose pointer may be nil beside an error. */
async function receiveThenWrite(draft: Draft, target: Node): Promise<void> {
  const statement = target.parent?.parent;
  if (statement?.parent?.type !== "statement_list") withhold("no statement can follow it");
  const { type } = (await draft.program.expression(target)) ?? withhold("no type");
  await refuseUncopyable(draft, target);
  const name = await draft.name("result");
  if (statement.type === "assignment_statement") draft.before(statement, [`var ${name} ${await draft.type(type)}`]);
  draft.replace(target, name);
  draft.after(statement, [`if ${name} != nil {`, `\t*${target.text} = *${name}`, "}"]);
}

async function refuseUncopyable({ program }: Draft, receiver: Node): Promise<void> {
  const type = (await program.expression(receiver))?.type.elem;
  if (type && (await uncopyablePart(program, type))) withhold("a lock or a live object would be copied");
}

function cautionsFor(target: Node): string[] {
  const value = assignedValue(target);
  if (value?.type === "nil")
    return ["This resets the caller's value to zero; the caller's pointer does not become nil."];
  if (value && (isZero(value) || unaryOperand(value, "&"))) return [];
  return [
    value
      ? `This copies what ${quote(value)} points to, and panics if it is nil.`
      : "This copies what the call's result points to.",
  ];
}

/** Nothing if one call gives all the values. */
function assignedValue(target: Node): Node | undefined {
  const targets = target.parent?.children ?? [];
  const values = target.parent?.parent?.field("right")?.children ?? [];
  return values.length === targets.length ? values[targets.indexOf(target)] : undefined;
}

function isZero(pointer: Node): boolean {
  const call = asCall(pointer);
  return pointer.type === "nil" || (call?.callee.text === "new" && call.args[0]?.type.includes("type") === true);
}

async function isUsedAfterwards({ program }: Draft, value: Node): Promise<boolean> {
  const isLocal = value.type === "identifier" && (await program.expression(value))?.object?.kind === "local";
  if (!isLocal) return false;
  const statement = statementAround(value);
  const { isLive } = await livenessAfter(program, value, statement);
  return isLive === "yes" || (await isWrittenBetween(program, value, statement)) !== "no";
}

/** What is unknown about the caller's value, which the method is now to overwrite. */
async function cautionsAbout(context: RuleContext, method: Method, target: Node, isNotNil: boolean): Promise<string[]> {
  const { program } = context;
  const syntax = editableMethod(context, method.at);
  const isCalledWell = isNotNil || (syntax && !isPublic(syntax) && (await isNeverCalledOnNil(context, method.at)));
  const type = (await program.expression(target))?.type.elem;
  const part = type && (await uncopyablePart(program, type));
  return [
    ...(isCalledWell ? [] : [`It panics if ${quote(method.name)} is called on a nil pointer.`]),
    ...(part ? [`This overwrites the ${quote(part)} in the caller's value, which must not be in use.`] : []),
  ];
}
