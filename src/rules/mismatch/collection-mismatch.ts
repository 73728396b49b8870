import type { CompileError } from "../../checker/facts.ts";
import { identical, type GoType } from "../../checker/go-type.ts";
import { propose } from "../../fix/draft.ts";
import { temporary } from "../../fix/hoist.ts";
import { nameAfter } from "../../fix/names.ts";
import { quote } from "../../fix/quote.ts";
import type { Candidate, Diagnosis } from "../../fix/diagnosis.ts";
import type { ErrorRule } from "../rule.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { valueAt } from "../../repair/convert/step.ts";
import { diagnoseMismatch } from "../../repair/definitions/diagnose.ts";
import { isText, pointee } from "../../semantic/kinds.ts";
import { labelOf } from "../../fix/label.ts";
import type { Mismatch } from "../../repair/convert/mismatch.ts";
import type { Program } from "../../checker/program.ts";
import { shortfall } from "../../repair/interfaces/shortfall.ts";
import { namesakes, whyUnrelated } from "../../repair/reasons/unrelated-types.ts";

const COLLECTIONS = ["slice", "array", "map"];

export const collectionMismatch: ErrorRule = {
  name: "collection-mismatch",
  family: "mismatch",
  severity: "error",
  doc: {
    summary: "A slice, array or map is used where one of another type is needed",
    problem:
      "The fix slices an array with `[:]`, converts between types that have identical elements, " +
      "or copies the elements in a loop, as from `[]T` to `[]any`.",
    reason:
      "An array's length is part of its type. A `[]T` and a `[]any` are laid out differently in memory, so Go does not hide the copy in a conversion.",
    wrong: 'package example\n\nimport "sort"\n\nfunc Sort(dice [3]int) [3]int {\n\tsort.Ints(dice)\n\treturn dice\n}\n',
    right:
      'package example\n\nimport "sort"\n\nfunc Sort(dice [3]int) [3]int {\n\tsort.Ints(dice[:])\n\treturn dice\n}\n',
    silent:
      "There is no fix when the elements need more than a conversion, when the callee changes what it is given, or when no loop can go before the expression.",
  },
  async diagnose(error, context) {
    const unaddressable = error.code === "NonSliceableOperand" ? await sliceOfValue(error, context) : undefined;
    return (
      unaddressable ??
      diagnoseMismatch(error, context, {
        covers: ({ value, goal }) => [value.type, goal.type].every((type) => COLLECTIONS.includes(pointee(type).kind)),
        explain,
      })
    );
  },
};

async function explain({ value, goal }: Mismatch, candidates: Candidate[]): Promise<string> {
  const { program } = goal.context;
  const [given, wanted] = [pointee(value.type), pointee(goal.type)];
  const isNested = identical(given, wanted.elem) || identical(given.elem, wanted);
  const needsEncoding = isText(wanted) && given.kind === "map";
  const unrelated =
    namesakes(given, wanted) || ((isNested || needsEncoding) && (await whyUnrelated(program, given, wanted)));
  if (unrelated) return unrelated;
  if ((given.kind === "map") !== (wanted.kind === "map"))
    return "A map has no order and a slice has no keys, so neither converts to the other. Loop over the one to fill the other.";
  const loop = `It takes a loop that fills a new ${quote(wanted)}.`;
  if (given.key && wanted.key && !identical(given.key, wanted.key))
    return `The keys are ${quote(given.key)} in the one and ${quote(wanted.key)} in the other, and Go converts no map entry by entry. ${loop}`;
  if (given.elem && wanted.elem && !identical(given.elem, wanted.elem))
    return `${await whyElementsDiffer(program, given.elem, wanted.elem)} ${loop}`;
  if (given.kind === "array" && wanted.kind === "array" && given.length !== wanted.length)
    return `An array's length is part of its type, and ${given.length} is not ${wanted.length}. Take a slice to accept any length, or \`copy\` between the two.`;
  if (given.kind === "array" && wanted.kind === "slice" && candidates.length === 0)
    return "Only an array in a variable can be sliced. Put it in one, and pass that with `[:]`.";
  if (given.kind === "array" || wanted.kind === "array")
    return "An array's length is part of its type, while a slice is a view of an array of any length.";
  return "Two defined types are distinct even when their elements agree. A conversion shares the elements; it copies nothing.";
}

async function whyElementsDiffer(program: Program, given: GoType, wanted: GoType): Promise<string> {
  const [from, to] = [quote(given), quote(wanted)];
  if (wanted.kind === "interface") {
    const lack = await shortfall(program, given, wanted, "implement");
    if (lack) return `${lack.message}. Even elements that did would have to be put into the interface one by one.`;
    return (
      `One ${from} fits ${to}, but a collection of them does not: an interface value is a type and a pointer, so the two are laid out differently in memory. ` +
      `And if they shared it, any other ${to} could be stored among the ${from} elements.`
    );
  }
  if (given.kind === "interface")
    return `Each ${from} element may hold another type, so each needs a type assertion of its own.`;
  return `The elements are ${from} in the one and ${to} in the other, and Go converts no collection element by element.`;
}

/** `f()[:]` */
async function sliceOfValue(error: CompileError, context: RuleContext): Promise<Diagnosis | undefined> {
  const blamed = context.file(error.at.path)?.nodeAt(error.at);
  const node =
    blamed?.type === "slice_expression" && !(await valueAt(context, blamed)) ? blamed.field("operand") : blamed;
  if (!node || (await valueAt(context, node))?.type.kind !== "array") return undefined;
  const isElement = (await context.program.expression(node))?.mode === "mapIndex";
  const label = labelOf(
    [`put ${quote(node)} in a variable, and slice that`],
    [isElement ? "Changes to the slice do not reach the map." : undefined],
  );
  return {
    at: node,
    message: `${quote(node)} is an array that is not in a variable, so it cannot be sliced`,
    explanation: "A slice points into its array, so the array needs an address.",
    candidates: await propose(context, node, label, async (draft) => {
      draft.rewrite(node, await temporary(draft, node, node, nameAfter(node).replace(/\d+$/, "")));
    }),
  };
}
