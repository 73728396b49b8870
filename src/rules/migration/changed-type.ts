import type { CompileError } from "../../checker/facts.ts";
import type { GoType } from "../../checker/go-type.ts";
import { quote } from "../../fix/quote.ts";
import { byExample } from "../../repair/migration/examples.ts";
import { replaceConversion, replaceZero, retypeAsPointer, retypeLocal } from "../../repair/migration/retyping.ts";
import { alignParams, type Pair } from "../../semantic/change/alignment.ts";
import { changedOf } from "../../semantic/change/changed.ts";
import { paramsOf, resultsOf } from "../../semantic/change/declaration.ts";
import type { ChangeModel } from "../../semantic/change/model.ts";
import { tokensOf } from "../../semantic/change/tokens.ts";
import {
  calleeOf,
  keyedElementOf,
  namesAround,
  pairOf,
  referenceAt,
  type Reference,
} from "../../semantic/change/uses.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { isNumber, pointee } from "../../semantic/kinds.ts";
import { asCall, callAround } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import type { ErrorDiagnosis, ErrorRule } from "../rule.ts";
import { attempt, nameOf } from "./wording.ts";

const example = (type: string, conversion: string): string =>
  `package example\n\ntype Size int64\n\nfunc pages(bytes ${type}) int {\n\treturn int(bytes / 4096)\n}\n\nfunc Pages(s Size) int {\n\treturn pages(${conversion}(s))\n}\n`;

export const changedType: ErrorRule = {
  name: "changed-type",
  family: "migration",
  severity: "error",
  doc: {
    summary: "A parameter, result, field or variable has another type, and its uses have not followed",
    problem: "Code that the change did not touch still gives or expects the old type.",
    reason:
      "Go converts nothing by itself. A conversion that was there for the old type is replaced, and other uses are " +
      "repaired as in the `mismatch` family. Where an interface became a struct that lives behind a pointer, your own " +
      "declarations become pointers (`check`), because a dereference would copy a live object.",
    before: example("int32", "int32"),
    wrong: example("int64", "int32"),
    right: example("int64", "int64"),
    silent: "A line that the change wrote is left to the `mismatch` family.",
  },
  async diagnose(error, context) {
    const [model, node] = [context.change, context.file(error.at.path)?.nodeAt(error.at)];
    if (!model || !node || context.isChanged(node) || error.code.startsWith("Un")) return undefined;
    const reified = await ofInterface(error, node, context, model);
    const retyped = reified ? undefined : await retypedAt(error, node, context);
    const other = otherOperand(node);
    const otherType = other && (await context.program.expression(other))?.type;
    // No type says which text stands for a number.
    const kinds = [error.given, error.wanted?.type, otherType];
    const isRespelt = kinds.some((type) => type?.kind === "string") && kinds.some((type) => type && isNumber(type));
    const changed = retyped ?? (isRespelt && !reified ? await redefined(kinds, node, model) : undefined);
    if (!changed) return reified ?? ofExample(error, context, model);
    const { pair, reference, oldType, change } = changed;
    const { candidates } = await attempt(
      context,
      (it) => replaceZero(it, node, error.wanted?.type ?? otherType),
      (it) => replaceConversion(it, node, error, oldType),
      (it) => retypeLocal(it, node, error, oldType),
      (it) => byExample(it, reference, pair.was),
    );
    return {
      at: node,
      message: `${nameOf(pair.now)} ${change}, not ${quote(oldType)}`,
      candidates,
      changed: changedOf(model, pair.was, pair.now),
      borrowsCandidates: true,
      caution: isRespelt ? `Check that this stands for what the ${quote(oldType)} did.` : undefined,
    };
  },
};

async function ofInterface(
  { given, wanted }: CompileError,
  at: Node,
  context: RuleContext,
  model: ChangeModel,
): Promise<ErrorDiagnosis | undefined> {
  const parts = [given, wanted?.type].flatMap((type) => [
    type,
    type?.elem,
    ...[...(type?.params ?? []), ...(type?.results ?? [])].map((one) => one.type),
  ]);
  const operands = await Promise.all(
    [...at.children.slice(0, 2), ...(at.parent?.type === "binary_expression" ? at.parent.children : [])].map((part) =>
      context.program.expression(part),
    ),
  );
  for (const type of [...parts, ...operands.map((facts) => facts?.type)]) {
    const pair = type && pointee(type).kind === "struct" ? await pairOf(pointee(type).named, model) : undefined;
    if (!pair?.was.type.startsWith("interface")) continue;
    if (!pair.matcher.now.membersOf(pair.now).some(({ receiver }) => receiver?.type.startsWith("*"))) continue;
    return {
      at,
      message: `${nameOf(pair.was)} was an interface, and is now a struct that is used through a pointer`,
      candidates: await retypeAsPointer(context, at, pair.now),
      changed: changedOf(model, pair.was, pair.now),
    };
  }
  return undefined;
}

/** Any other change to a declaration that the error names, such as a new type parameter, if the updated uses show the way. */
async function ofExample(
  error: CompileError,
  context: RuleContext,
  model: ChangeModel,
): Promise<ErrorDiagnosis | undefined> {
  for (const name of namesAround(error, context)) {
    const pair = await pairOf((await context.program.expression(name))?.object, model);
    const hasChanged = pair && tokensOf(pair.was.header).join() !== tokensOf(pair.now.header).join();
    const candidates =
      hasChanged && !model.setting.isRepaired(name) ? await byExample(context, referenceAt(name), pair.was) : [];
    if (pair && candidates.length > 0) {
      const changed = changedOf(model, pair.was, pair.now);
      return {
        at: name,
        message: `${nameOf(pair.now)} is declared differently now`,
        candidates,
        changed,
        borrowsCandidates: true,
      };
    }
  }
  return undefined;
}

/** A defined type, among those that an error is about, that has another underlying type than it had. */
async function redefined(types: (GoType | undefined)[], at: Node, model: ChangeModel): Promise<Retyped | undefined> {
  for (const type of types) {
    const pair = await pairOf(type?.named, model);
    if (pair && !pair.matcher.isSameType(pair.was.type, pair.was, pair.now.type, pair.now))
      return { pair, reference: referenceAt(at), oldType: pair.was.type, change: `is now ${quote(pair.now.type)}` };
  }
  return undefined;
}

function otherOperand(node: Node): Node | undefined {
  return node.parent?.type === "binary_expression" ? node.parent.children.find((other) => other !== node) : undefined;
}

interface Retyped {
  pair: Pair;
  reference: Reference;
  oldType: string;
  change: string;
}

/** The declaration that receives the value with the error, or else the one that it comes from, if its type changed. */
async function retypedAt({ wanted }: CompileError, node: Node, context: RuleContext): Promise<Retyped | undefined> {
  const differing = (pair: Pair, name: Node, verb: string, was = "", now = ""): Retyped | undefined =>
    was === "" || now === "" || pair.matcher.isSameType(was, pair.was, now, pair.now)
      ? undefined
      : { pair, reference: referenceAt(name), oldType: was, change: `${verb} ${quote(now)}` };
  const ofValue = async (name: Node | undefined): Promise<Retyped | undefined> => {
    const object = name && (await context.program.expression(referenceAt(name).name))?.object;
    const pair = object?.kind === "type" ? undefined : await pairOf(object, context.change);
    return pair && name && differing(pair, name, "is now", pair.was.type, pair.now.type);
  };
  const ofArgument = async (): Promise<Retyped | undefined> => {
    const call = callAround(node);
    const pair = call && wanted && (await calleeOf(call, context));
    const index = Math.min(wanted?.index ?? 0, pair ? paramsOf(pair.now).length - 1 : 0);
    return (
      pair &&
      differing(
        pair,
        call.callee,
        "now takes",
        paramsOf(pair.was)[alignParams(pair)[index] ?? index]?.type,
        paramsOf(pair.now)[index]?.type,
      )
    );
  };
  const ofResult = async (): Promise<Retyped | undefined> => {
    const call = asCall(node);
    const pair = call && (await calleeOf(call, context));
    return (
      pair && differing(pair, call.callee, "now returns", resultsOf(pair.was)[0]?.type, resultsOf(pair.now)[0]?.type)
    );
  };
  const outer = node.parent?.parent;
  const key = outer?.type === "keyed_element" ? outer.children[0]?.children[0] : undefined;
  const target = outer?.type === "assignment_statement" ? outer.field("left")?.children[wanted?.index ?? 0] : undefined;
  return (
    (await ofArgument()) ??
    (await ofValue(key && keyedElementOf(key) ? key : target)) ??
    (await ofResult()) ??
    (await ofValue(node)) ??
    (await ofValue(otherOperand(node))) ??
    ofValue(node.parent?.type === "index_expression" ? node.parent.field("operand") : undefined)
  );
}
