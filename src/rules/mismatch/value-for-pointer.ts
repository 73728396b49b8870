import type { CompileError } from "../../checker/facts.ts";
import { prefixed } from "../../syntax/code.ts";
import { asCall, unaryOperand, withParentheses } from "../../syntax/expressions.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { isBasic, pointee } from "../../semantic/kinds.ts";
import { isKnownNotNil, livenessAfter } from "../../semantic/local-flow.ts";
import { variableOf, writerOf } from "../../semantic/variables.ts";
import type { Candidate, Diagnosis } from "../../fix/diagnosis.ts";
import { propose } from "../../fix/draft.ts";
import { labelOf } from "../../fix/label.ts";
import { quote } from "../../fix/quote.ts";
import { assignToPointee, writeThrough } from "../../repair/aliasing/write-through.ts";
import { described, type Mismatch } from "../../repair/convert/mismatch.ts";
import { findRoutes, proposeRoutes } from "../../repair/convert/search.ts";
import { isAssignable, valueAt } from "../../repair/convert/step.ts";
import { besideChange } from "../../repair/definitions/changed-definition.ts";
import { judgeSources } from "../../repair/definitions/definition.ts";
import { diagnoseMismatch, ranked } from "../../repair/definitions/diagnose.ts";
import type { ErrorRule } from "../rule.ts";

export const valueForPointer: ErrorRule = {
  name: "value-for-pointer",
  family: "mismatch",
  severity: "error",
  doc: {
    summary: "A value is used where a pointer to it is needed",
    problem:
      "A `T` stands where a `*T` is needed. The fix takes the address of the original, so in a `range` loop that of the element. " +
      "A constant or a call's result gets `new(value)` from Go 1.26, a pointer helper that the package already uses, or a variable. " +
      "An assignment becomes `*p = value` where repointing `p` would be lost, and `p = &value` where `p` is nil. Otherwise both are marked `check`.",
    reason: "Go takes an address by itself only for a method call, and only variables and composite literals have one.",
    wrong:
      "package example\n\ntype Task struct{ Done bool }\n\nfunc finish(t *Task) { t.Done = true }\n\nfunc FinishAll(tasks []Task) {\n\tfor _, t := range tasks {\n\t\tfinish(t)\n\t}\n}\n",
    right:
      "package example\n\ntype Task struct{ Done bool }\n\nfunc finish(t *Task) { t.Done = true }\n\nfunc FinishAll(tasks []Task) {\n\tfor i := range tasks {\n\t\tfinish(&tasks[i])\n\t}\n}\n",
    silent:
      "There is no fix when only a copy could be passed, such as of a map's element, to a function that may write through the pointer.",
  },
  async diagnose(error, context) {
    if (error.code === "UnaddressableOperand") return addressOfValue(error, context);
    if (error.code === "InvalidIndirection") return surplusStar(error, context);
    if (error.code === "UnassignableOperand") return assignmentToResult(error, context);
    return diagnoseMismatch(error, context, {
      async covers({ value, goal }) {
        const { kind, elem } = goal.type;
        if (kind === "unsafePointer") return goal.place?.place === "conversion" && value.addressable === true;
        if (kind !== "pointer" || !elem) return false;
        return (await isAssignable(goal, value.type, elem)) || (isBasic(value.type) && isBasic(pointee(elem)));
      },
      instead: (mismatch) =>
        mismatch.goal.place?.place === "case"
          ? switchOnValue(mismatch)
          : writeThrough(mismatch, () => repoint(mismatch)),
      explain,
    });
  },
};

async function repoint({ node, value, goal }: Mismatch): Promise<Candidate[]> {
  const local = await proposeRoutes(await findRoutes(value, goal), goal);
  return ranked(await judgeSources(goal.context, node, goal.type), local);
}

async function explain({ node, value, goal }: Mismatch, candidates: Candidate[]): Promise<string> {
  if (candidates.length === 0 && goal.place?.place === "conversion")
    return "A conversion makes a pointer only from another pointer. It neither takes an address nor reads one from a number.";
  const isStored = value.addressable === true || (await goal.context.program.expression(node))?.mode === "mapIndex";
  if (candidates.length === 0 && isStored)
    return "A pointer here could only be to a copy, and changes through it would be lost. Keep the value in a variable of the right type, pass its address, and store it back.";
  return value.addressable
    ? "Go takes an address by itself only for a method call."
    : "Only a variable or a composite literal has an address.";
}

/** A case would compare addresses, and a new one equals no other. So the switch lacks a `*`, unless other cases have a `&`. */
async function switchOnValue({ node, value, goal: { context } }: Mismatch): Promise<Candidate[] | undefined> {
  const statement = node.closest("expression_switch_statement");
  const pointer = statement?.field("value");
  if (!pointer) return [];
  const cases = statement?.children.flatMap((clause) => clause.field("value")?.children ?? []) ?? [];
  if (value.addressable && cases.some((other) => unaryOperand(other, "&"))) return undefined;
  const consequence = (await isKnownNotNil(context.program, pointer)) ? undefined : "It panics if the pointer is nil.";
  const label = labelOf([`switch on what ${quote(pointer)} points to`], [consequence]);
  return propose(context, pointer, label, (draft) => draft.rewrite(pointer, prefixed("*", pointer)));
}

/** `f() = value`, where `f` returns a pointer. */
async function assignmentToResult(error: CompileError, context: RuleContext): Promise<Diagnosis | undefined> {
  const target = context.file(error.at.path)?.nodeAt(error.at);
  const type = target && asCall(target) ? (await context.program.expression(target))?.type : undefined;
  if (!target || type?.kind !== "pointer") return undefined;
  return {
    at: target,
    message: `${described(target, type)} and no variable, so it cannot be assigned to`,
    explanation: "What it points to is a variable, and `*` names that.",
    candidates: await assignToPointee(context, target),
  };
}

/** `&f()` or `&5` */
async function addressOfValue(error: CompileError, context: RuleContext): Promise<Diagnosis | undefined> {
  const { program } = context;
  const blamed = context.file(error.at.path)?.nodeAt(error.at);
  const site = blamed && (unaryOperand(blamed, "&") ? blamed : withParentheses(blamed).parent);
  const node = site && unaryOperand(site, "&");
  const value = node && (await valueAt(context, node));
  if (!value) return undefined;
  const place = await program.wanted(site);
  const typed = value.type.untyped
    ? (await program.evaluate(`${value.type.basic ?? ""}(${node.text})`, node))?.type
    : value.type;
  const fitsAsItIs = place && !place.type.empty && (await isAssignable({ context }, value.type, place.type));
  const type =
    place && (fitsAsItIs || place.type.kind === "pointer") ? place.type : typed && (await program.pointerTo(typed));
  const goal = type && { context, type, site, place };
  return {
    at: site,
    message: `${quote(node)} is not a variable, so it has no address`,
    explanation: fitsAsItIs
      ? "No pointer to it is needed here."
      : "Only a variable, a field or element of one, or a composite literal has an address.",
    candidates: fitsAsItIs
      ? await propose(context, site, labelOf(["remove the `&`"]), (draft) => draft.rewrite(site, node))
      : goal
        ? await proposeRoutes(await findRoutes(value, goal), goal)
        : [],
  };
}

/** `*x` where `x` is no pointer. */
async function surplusStar(error: CompileError, context: RuleContext): Promise<Diagnosis | undefined> {
  const blamed = context.file(error.at.path)?.nodeAt(error.at);
  const site = blamed && withParentheses(blamed).parent;
  const node = site && unaryOperand(site, "*");
  const value = node && (await valueAt(context, node));
  if (!value || ["nil", "interface", "unsafePointer"].includes(value.type.kind)) return undefined;
  const variable = await variableOf(context.program, node);
  const writer = writerOf(site);
  const isLost =
    writer &&
    (variable?.object.kind !== "local" || (await livenessAfter(context.program, node, writer)).isLive === "no");
  const removal = isLost
    ? []
    : await propose(context, site, labelOf(["remove the `*`"]), (draft) => draft.rewrite(withParentheses(site), node));
  const verdicts = await judgeSources(context, node, await context.program.pointerTo(value.type));
  return {
    at: site,
    message: `${described(node, value.type)}, not a pointer, so \`*\` does not apply to it`,
    explanation: isLost
      ? "Without the `*`, the assignment would change only a copy. It has to be a pointer for other code to see it."
      : undefined,
    candidates: await besideChange(context, [node], ranked(verdicts, removal)),
  };
}
