import { identical, isError, type Variable } from "../../checker/go-type.ts";
import type { Program } from "../../checker/program.ts";
import { FUNCTIONS } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { contains } from "../../syntax/span.ts";
import { propose, type Draft } from "../../fix/draft.ts";
import { listed, quote } from "../../fix/quote.ts";
import { withhold } from "../../fix/withheld.ts";
import { zeroValue } from "../../fix/zero-value.ts";
import type { Candidate } from "../../fix/diagnosis.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { zeroVariable } from "../../fix/zero-variable.ts";
import { labelOf } from "../../fix/label.ts";
import { variablesInScope } from "../../semantic/in-scope.ts";
import { isFailure, outcomeAt, TAKEN_FOR_SUCCESS } from "./outcome.ts";

/** A `return` that has too few values. Each result has the value that was written for it, if any. */
interface Short {
  statement: Node;
  slots: (Variable & { value?: Node })[];
}

type Label = Omit<Candidate, "edits">;
type Filler = (draft: Draft, result: Variable) => Promise<string>;

/** What a function returns when it has no answer. */
export const NO_ANSWER = /^(nil|0|-1|""|false|[\w.]+\{\})$/;

/** The ways to give a `return` the values that it lacks, best first. */
export async function completions(context: RuleContext, statement: Node, results: Variable[]): Promise<Candidate[]> {
  const values = statement.children[0]?.children ?? [];
  const positions = await alignment(context.program, values, results);
  if (!positions) return [];
  const slots = results.map((result, index) => ({ ...result, value: values[positions.indexOf(index)] }));
  const short = { statement, slots };
  const last = slots.at(-1);
  if (!last?.value) return isError(last?.type) ? withError(context, short) : [];
  const isRefusal = last.type.kind === "bool" && last.value.type === "false";
  const failure = isRefusal ? "shown" : isError(last.type) ? await isFailure(context.program, last.value) : "no";
  if (failure === "no") return withVariables(context, short);
  const doubts = [
    failure === "likely" ? `If ${quote(last.value)} is nil, callers take the zero values for a success.` : undefined,
    givesValuesOnFailure(short) ? "Other exits of this function return a value beside their error." : undefined,
  ];
  return complete(context, short, labelOf(["return zero values beside it"], doubts), zero);
}

/** As a `Write` method gives the count so far. */
function givesValuesOnFailure({ statement, slots }: Short): boolean {
  return (statement.closest(...FUNCTIONS)?.descendants("return_statement") ?? []).some((other) => {
    const values = other.children[0]?.children ?? [];
    const isFailing = values.length === slots.length && !["nil", "true"].includes(values.at(-1)?.type ?? "");
    return isFailing && values.some(({ text }, index) => !slots[index]?.value && !NO_ANSWER.test(text));
  });
}

/** The result that each value is meant for. Nothing if there are several readings. */
async function alignment(program: Program, values: Node[], results: Variable[]): Promise<number[] | undefined> {
  const fits = await Promise.all(
    values.map(async (value) => {
      const given = (await program.expression(value))?.type;
      return Promise.all(results.map(async ({ type }) => given && (await program.relation(given, type)).assignable));
    }),
  );
  const readings = (value: number, from: number): number[][] =>
    value === values.length
      ? [[]]
      : results.flatMap((_, index) =>
          index >= from && fits[value]?.[index] ? readings(value + 1, index + 1).map((rest) => [index, ...rest]) : [],
        );
  const all = readings(0, 0);
  if (all.length === 1) return all[0];
  // A function that gained a result keeps its old values in order, before the error if it had one.
  const endsInError = isError(results.at(-1)?.type);
  const last = values.at(-1);
  const givesError = last !== undefined && isError((await program.expression(last))?.type);
  const couldBeError = fits.at(-1)?.at(-1) === true && !fits.at(-1)?.at(-2);
  if (!givesError)
    return endsInError && values.length === results.length - 1 && !couldBeError ? [...values.keys()] : undefined;
  return values.slice(0, -1).every(({ text }) => NO_ANSWER.test(text)) ? all.at(-1) : undefined;
}

async function withError(context: RuleContext, short: Short): Promise<Candidate[]> {
  const { statement, slots } = short;
  const giving = (error: string, label: Label): Promise<Candidate[]> =>
    complete(context, short, label, (draft, result) =>
      result === slots.at(-1) ? Promise.resolve(error) : zero(draft, result),
    );
  const outcome = await outcomeAt(context.program, statement);
  const hasValues = slots.slice(0, -1).every(({ value }) => value);
  const hasAnswer = slots.some(({ value }) => value && !NO_ANSWER.test(value.text));
  const succeeding = (consequence?: string): Promise<Candidate[]> =>
    giving("nil", labelOf(["return `nil` for the error"], [consequence]));
  if (outcome.kind === "success" || outcome.kind === "unknown")
    return hasValues ? succeeding(outcome.kind === "success" && hasAnswer ? undefined : TAKEN_FOR_SUCCESS) : [];
  if (outcome.kind === "failure" ? outcome.isTestedFurther : !hasValues) return [];
  const { error } = outcome;
  const passed = await giving(
    error.text,
    labelOf([`return ${quote(error)} too`], ["Callers now learn of the failure."]),
  );
  if (!hasValues || !hasAnswer) return passed;
  return [...passed, ...(await succeeding(`Callers get the value as a fallback, and never learn of ${quote(error)}.`))];
}

/** On what may be a success, a zero would pass for the answer. Only a variable that evidently holds it will do. */
async function withVariables(context: RuleContext, short: Short): Promise<Candidate[]> {
  const missing = short.slots.filter(({ value }) => !value);
  const names = await Promise.all(missing.map((result) => variableFor(context.program, short.statement, result)));
  const found = names.filter((name) => name !== undefined);
  const hasCall = short.statement.descendants("call_expression").length > 0;
  if (new Set(found).size < missing.length || hasCall) return [];
  const label = {
    title: `Return ${listed(found.map(quote))} too`,
    consequence: "The choice is made by type alone, so check that it is the intended result.",
  } as const;
  return complete(context, short, label, (_, result) => Promise.resolve(found[missing.indexOf(result)] ?? ""));
}

/** The named result, or else the only local variable of the result's type. */
async function variableFor(program: Program, statement: Node, result: Variable): Promise<string | undefined> {
  const owner = statement.closest(...FUNCTIONS);
  if (!owner) return undefined;
  const fitting = (await variablesInScope(program, statement)).filter(
    ({ kind, type, declaration }) =>
      declaration && ["local", "result"].includes(kind) && contains(owner, declaration) && identical(type, result.type),
  );
  const named = fitting.find((object) => object.kind === "result" && object.name === result.name);
  return (named ?? (fitting.length === 1 ? fitting[0] : undefined))?.name;
}

function complete(context: RuleContext, { statement, slots }: Short, label: Label, fill: Filler): Promise<Candidate[]> {
  return propose(context, statement, label, async (draft) => {
    let previous: Node | undefined;
    const first = slots.find(({ value }) => value)?.value;
    for (const slot of slots) {
      if (slot.value) previous = slot.value;
      else if (previous) draft.insert(statement.path, previous.end, `, ${await fill(draft, slot)}`);
      else if (first) draft.insert(statement.path, first.start, `${await fill(draft, slot)}, `);
      else draft.insert(statement.path, statement.end, `${slot === slots[0] ? "" : ","} ${await fill(draft, slot)}`);
    }
  });
}

function zero(draft: Draft, { type }: Variable): Promise<string> {
  if (type.kind === "invalid") withhold("the result has no type");
  return type.kind === "typeParam" ? zeroVariable(draft, draft.at, type) : zeroValue(draft, type);
}
