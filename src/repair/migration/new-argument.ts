import type { Parameter } from "../../checker/declarations.ts";
import { isNamed, type GoType } from "../../checker/go-type.ts";
import type { GoObject } from "../../checker/facts.ts";
import type { Program } from "../../checker/program.ts";
import type { Draft } from "../../fix/draft.ts";
import { quote } from "../../fix/quote.ts";
import { withhold } from "../../fix/withheld.ts";
import { zeroValue } from "../../fix/zero-value.ts";
import type { Alignment, Pair } from "../../semantic/change/alignment.ts";
import { importedAs, paramsOf, type Declaration } from "../../semantic/change/declaration.ts";
import { localsAt } from "../../semantic/change/locals.ts";
import { formerValue } from "../../semantic/change/former-value.ts";
import { neutralValue } from "../../semantic/change/neutral-value.ts";
import { readersOf } from "../../semantic/change/readers.ts";
import { isSameWord } from "../../semantic/change/tokens.ts";
import { referenceAt } from "../../semantic/change/uses.ts";
import { isRepeatable } from "../../semantic/effects.ts";
import { pointee } from "../../semantic/kinds.ts";
import { textOf } from "../../syntax/code.ts";
import type { Call } from "../../syntax/expressions.ts";
import { parsed } from "../../syntax/fragment.ts";
import type { Node } from "../../syntax/node.ts";
import { contains } from "../../syntax/span.ts";
import { adapted, unlessWithheld, updatedCalls } from "./examples.ts";
import { transplant } from "./transplant.ts";

export interface Value {
  text: string;
  doubt?: string;
}

/** A call that lacks the argument for a new parameter. */
export interface Lack extends Pair {
  draft: Draft;
  call: Call;
  parameter: Parameter;
  /** The call's receiver and arguments, by the names of the old parameters. */
  bindings: Map<string, Node>;
  /** Which of the call's arguments goes to each new parameter. */
  sources: Alignment;
}

/** What the code shows that a call should pass for a new parameter. */
export async function newArgument(lack: Lack): Promise<Value> {
  const isConstant = async ({ text }: Value): Promise<boolean> =>
    text === "nil" || (await lack.draft.program.evaluate(text, lack.call.node))?.mode === "constant";
  // A constant that an updated call passes often turns on what is new, so the old behaviour comes before it.
  const unlessConstant = async (value: Value | undefined): Promise<Value | undefined> =>
    value && !(await isConstant(value)) ? value : undefined;
  const sources = isContext(lack)
    ? [forwarded, nearestContext, fromOldBody, fromUpdatedCalls, emptyContext]
    : [
        forwarded,
        (it: Lack) => fromUpdatedCalls(it).then(unlessConstant),
        fromOldBody,
        neutral,
        fromUpdatedCalls,
        namesake,
      ];
  for (const source of sources) {
    const value = await unlessWithheld(async () => source(lack));
    if (value) return value;
  }
  return withhold(`nothing shows what to pass for ${lack.parameter.name || lack.parameter.type}`);
}

export async function typeOfParameter(
  program: Program,
  declaration: Declaration,
  parameter: Parameter,
): Promise<GoType | undefined> {
  return (await program.expression(declaration.at))?.type.params?.[paramsOf(declaration).indexOf(parameter)]?.type;
}

/** The name that an implementation gives to a new parameter when it passes that on. */
export function forwardingName({ name, type }: Parameter, index: number): string {
  return name !== "" && name !== "_" ? name : type.endsWith(".Context") ? "ctx" : `arg${index + 1}`;
}

/** A method of the same name and parameters is a wrapper, and is about to get the new parameter too. */
function forwarded({ call, was, now, parameter }: Lack): Value | undefined {
  const wrapper = call.node.closest("method_declaration");
  const count = wrapper?.field("parameters")?.children.flatMap((group) => group.fields("name")).length;
  const isWrapper =
    now.kind === "method" &&
    !now.receiver &&
    wrapper?.field("name")?.text === was.name &&
    count === paramsOf(was).length;
  return isWrapper ? { text: forwardingName(parameter, paramsOf(now).indexOf(parameter)) } : undefined;
}

function isContext({ now, parameter }: Lack): boolean {
  const [qualifier = "", name] = parameter.type.split(".");
  return name === "Context" && importedAs(now, qualifier) === "context";
}

async function nearestContext({ draft, call }: Lack): Promise<Value | undefined> {
  const locals = await localsAt(draft.program, call.node);
  const hasTestContext = (await draft.goVersion()) >= 24;
  const direct = locals.filter(({ type }) => isNamed(type, "context", "Context"));
  const carriers = locals.filter(
    ({ type }) =>
      isNamed(pointee(type), "net/http", "Request") ||
      (hasTestContext && ["T", "B", "F", "TB"].some((name) => isNamed(pointee(type), "testing", name))),
  );
  const [holder] = [...direct, ...carriers];
  if (!holder)
    return inReceiver(
      draft,
      locals.find(({ kind }) => kind === "receiver"),
    );
  const text = direct.length > 0 ? holder.name : `${holder.name}.Context()`;
  const later = call.node.closest("func_literal", "go_statement", "defer_statement");
  const mayBeOver = later && holder.declaration && !contains(later, holder.declaration);
  if (mayBeOver) return { text, doubt: `${quote(text)} may be cancelled by the time that this call runs.` };
  return { text };
}

async function inReceiver(draft: Draft, receiver: GoObject | undefined): Promise<Value | undefined> {
  const fields = receiver ? await draft.program.fields(pointee(receiver.type)) : [];
  const [field, second] = fields.filter(({ type }) => isNamed(type, "context", "Context"));
  if (!receiver || !field || second) return undefined;
  const text = `${receiver.name}.${field.name}`;
  return {
    text,
    doubt: `${quote(text)} is the nearest context. Check that it is set, and lasts as long as the call should.`,
  };
}

async function emptyContext({ draft, call }: Lack): Promise<Value> {
  const count = (name: string): number => call.node.file.bytes.toString().split(`context.${name}()`).length;
  const text = `${await draft.member("context", count("TODO") > count("Background") ? "TODO" : "Background")}()`;
  return { text, doubt: "No context is at hand, so nothing can cancel the call, as before." };
}

async function fromOldBody(lack: Lack): Promise<Value | undefined> {
  const { draft, matcher, was, parameter } = lack;
  const former = formerValue(readersOf(lack, parameter), parameter.name);
  const node = former && parsed("expression", former.text);
  if (!node) return undefined;
  // Another function's variables are not the call's.
  const bindings = former.within === was ? lack.bindings : new Map<string, Node>();
  const reused = node.descendants("identifier").flatMap(({ text }) => bindings.get(text) ?? []);
  for (const argument of reused) if (!(await isRepeatable(draft.program, argument))) return undefined;
  const text = textOf(await transplant(draft, node, { matcher, within: former.within, bindings }));
  return { text };
}

async function neutral(lack: Lack): Promise<Value | undefined> {
  const readers = readersOf(lack, lack.parameter);
  const type = readers.length > 0 ? await typeOfParameter(lack.draft.program, lack.now, lack.parameter) : undefined;
  // A struct's name could bring an import, which would stay even if its literal is not used.
  const text =
    type && type.kind !== "struct" && type.kind !== "array"
      ? neutralValue(readers, await zeroValue(lack.draft, type))
      : undefined;
  const doubt = `With ${quote(text ?? "")} for ${quote(lack.parameter.name)}, the function does as before. Check that this call has no need of what is new.`;
  return text === undefined ? undefined : { text, doubt };
}

async function fromUpdatedCalls({ draft, call, now, parameter, sources }: Lack): Promise<Value | undefined> {
  const [params, isTest] = [paramsOf(now), (node: Node): boolean => node.path.endsWith("_test.go")];
  const all = (await updatedCalls(draft.context, now)).filter(({ args }) => args.length === params.length);
  const peers = all.filter(({ node }) => isTest(node) === isTest(call.node));
  const texts = new Set<string>();
  for (const example of peers.length > 0 ? peers : all) {
    const [theirs, ours] = [example, call].map(({ callee }) =>
      now.owner === "" ? undefined : referenceAt(callee).operand,
    );
    const argument = example.args[params.indexOf(parameter)] ?? withhold("the call has no such argument");
    const parts = [[theirs, ours], ...example.args.map((arg, i) => [arg, call.args[sources[i] ?? -1]])];
    const shared = parts.flatMap(([hole, filling]) =>
      hole && filling && !/literal|^(nil|true|false)$/.test(hole.type) ? [{ hole, filling }] : [],
    );
    const text = textOf(
      await adapted(
        draft,
        argument,
        shared.map(({ hole }) => hole),
        shared.map(({ filling }) => filling),
      ),
    );
    for (const { hole, filling } of shared)
      if (argument.text.includes(hole.text) && !(await isRepeatable(draft.program, filling))) return undefined;
    texts.add(text);
  }
  const [text] = texts;
  if (text === undefined || texts.size > 1) return undefined;
  return {
    text,
    doubt: `The updated calls pass the like for ${quote(parameter.name || parameter.type)}. Check that it suits the others.`,
  };
}

/** What has the parameter's name: a variable, or a field of the receiver or of what the other arguments are read from. */
async function namesake({ draft, call, parameter }: Lack): Promise<Value | undefined> {
  const { program } = draft;
  const locals = await localsAt(program, call.node);
  const read = new Set(call.args.flatMap((argument) => referenceAt(argument).operand?.text ?? []));
  const holders = locals.filter(({ kind, name }) => kind === "receiver" || read.has(name));
  const fields = await Promise.all(
    holders.map(async ({ name, type }) =>
      (await program.fields(pointee(type))).flatMap((field) =>
        isSameWord(field.name, parameter.name) ? `${name}.${field.name}` : [],
      ),
    ),
  );
  const text = locals.find(({ name }) => isSameWord(name, parameter.name))?.name ?? fields.flat()[0];
  if (text === undefined || call.args.some((argument) => argument.text === text)) return undefined;
  return {
    text,
    doubt: `${quote(text)} only has the name of the new parameter. Check that it is what the parameter means.`,
  };
}
