import { identical, type GoType } from "../../checker/go-type.ts";
import { callAround } from "../../syntax/expressions.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { areRivals, isDefined, isInteger, isNumber, pointee } from "../../semantic/kinds.ts";
import type { Candidate, Diagnosis } from "../../fix/diagnosis.ts";
import { decimalDigits } from "../../fix/digits.ts";
import { propose } from "../../fix/draft.ts";
import { labelOf } from "../../fix/label.ts";
import { aType, quote } from "../../fix/quote.ts";
import { described, type Mismatch } from "../../repair/convert/mismatch.ts";
import { diagnoseMismatch } from "../../repair/definitions/diagnose.ts";
import { candidatesForPlans } from "../../repair/definitions/plan-candidates.ts";
import { clashOf, type Clash } from "../../repair/numbers/arithmetic.ts";
import { calculationOf } from "../../repair/numbers/calculation.ts";
import { plansFor } from "../../repair/numbers/common-type.ts";
import type { ErrorRule } from "../rule.ts";

const NO_IMPLICIT_CONVERSION = "Go never converts between number types by itself, not even to a wider one.";

const INEXACT_CONSTANT =
  "A constant is never cut to fit, even by a conversion. Write the whole number that is meant, or round with `math.Round` or `math.Trunc` first.";

export const numberMismatch: ErrorRule = {
  name: "number-mismatch",
  family: "mismatch",
  severity: "error",
  doc: {
    summary: "A number of one type is used where another number type is needed",
    problem:
      "An argument, result, field or operand has another number type than its place needs. The fix converts it. " +
      "Between operands, the narrow side is widened and an integer becomes a float, unless the result must have the other type. " +
      "A quotient that is wanted as a float, and a product or shift that is wanted wider, convert their operands. " +
      "A variable is converted where it is defined if every use needs that, or a test of its sign or range would otherwise do nothing.",
    reason: `${NO_IMPLICIT_CONVERSION} A conversion can lose a sign, high bits or a fraction, so the source has to show where it happens.`,
    wrong: "package example\n\nfunc HitRatio(hits, lookups int) float64 {\n\treturn hits / lookups\n}\n",
    right:
      "package example\n\nfunc HitRatio(hits, lookups int) float64 {\n\treturn float64(hits) / float64(lookups)\n}\n",
    silent:
      "There is no fix between two different defined types, such as two units or two kinds of id: a conversion would keep a number " +
      "that means something else. A fix that can lose part of the value is marked `check`. A calculation of more than 100 operands is repaired only at the operator that fails.",
  },
  async diagnose(error, context) {
    const clash = await clashOf(error, context);
    if (clash && isNumber(clash.left.type) && isNumber(clash.right.type)) return diagnoseOperands(clash, context);
    return diagnoseMismatch(error, context, {
      async covers({ value: { type: given }, goal: { type: wanted } }) {
        const pair =
          given.kind === "pointer" && wanted.kind === "pointer" ? [pointee(given), pointee(wanted)] : [given, wanted];
        return (await Promise.all(pair.map((type) => isNumeric(type, context)))).every(Boolean);
      },
      instead: formatWhole,
      explain: ({ value, goal }) =>
        value.type.kind === "pointer"
          ? `A pointer does not convert as a number does, so the variable itself has to be ${aType(pointee(goal.type))}.`
          : value.constant !== undefined && value.type.kind === "float" && isInteger(goal.type)
            ? INEXACT_CONSTANT
            : explain(value.type, goal.type),
    });
  },
};

async function diagnoseOperands(clash: Clash, context: RuleContext): Promise<Diagnosis> {
  const { node, operator, left, right } = clash;
  const calculation = await calculationOf(context.program, clash);
  const isFraction = [left, right].some(({ type }) => type.untyped);
  return {
    at: node,
    message: `${described(left.node, left.type)} and ${described(right.node, right.type)}, but \`${operator}\` needs one type`,
    explanation: isFraction
      ? "A constant takes the type of the other operand, and an integer type cannot hold a fraction."
      : explain(left.type, right.type),
    candidates: await candidatesForPlans(context, calculation, await plansFor(context.program, calculation)),
  };
}

/** `strconv.Itoa(int(id))` would compile, but digits are right only over the type's whole range. */
async function formatWhole({ node, value, goal: { context } }: Mismatch): Promise<Candidate[] | undefined> {
  const call = callAround(node);
  const callee = call && (await context.program.expression(call.callee))?.object;
  if (!call || callee?.package !== "strconv" || callee.name !== "Itoa" || !isInteger(value.type)) return undefined;
  return propose(context, node, labelOf([`format ${quote(node)} over its whole range`]), async (draft) => {
    draft.rewrite(call.node, await decimalDigits(draft, node, value.type));
  });
}

async function isNumeric(type: GoType, context: RuleContext): Promise<boolean> {
  if (type.kind !== "typeParam") return isNumber(type);
  const terms = await context.program.terms(type);
  return terms.length > 0 && terms.every((term) => isNumber(term.type));
}

function explain(given: GoType, wanted: GoType): string {
  if (!areRivals(given, wanted)) {
    const defined = [given, wanted].find(isDefined);
    if (!defined) return NO_IMPLICIT_CONVERSION;
    const distinct =
      `${quote(defined)} is a defined type. It is distinct from ${quote(defined.underlying)}, which it is defined from, ` +
      "and only an untyped constant fits both.";
    return identical(given.underlying, wanted.underlying) ? distinct : `${distinct} ${NO_IMPLICIT_CONVERSION}`;
  }
  return (
    `${quote(given)} and ${quote(wanted)} are defined separately so that they are not mixed up. ` +
    "A conversion would compile, but it keeps the number as it is: it neither scales a unit nor translates an id. " +
    `Use a value that is ${aType(wanted)}, or convert explicitly, with any factor that is due.`
  );
}
