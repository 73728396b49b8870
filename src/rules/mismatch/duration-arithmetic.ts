import type { GoType } from "../../checker/go-type.ts";
import { withParentheses } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { isDuration, isInteger, isNumber } from "../../semantic/kinds.ts";
import type { Candidate, Diagnosis } from "../../fix/diagnosis.ts";
import { cautioned } from "../../fix/label.ts";
import { quote } from "../../fix/quote.ts";
import { described } from "../../repair/convert/mismatch.ts";
import { retype } from "../../repair/definitions/definition.ts";
import { diagnoseMismatch } from "../../repair/definitions/diagnose.ts";
import { candidatesForPlans } from "../../repair/definitions/plan-candidates.ts";
import { clashOf, termOf, type Clash, type Term } from "../../repair/numbers/arithmetic.ts";
import type { Calculation } from "../../repair/numbers/calculation.ts";
import { demandOnResult } from "../../repair/numbers/demand.ts";
import { isNanoseconds, isQuotientOfDurations } from "../../repair/numbers/nanoseconds.ts";
import { proposePlan } from "../../repair/numbers/plan-fix.ts";
import type { ErrorRule } from "../rule.ts";

const DISTINCT = "`time.Duration` is a type of its own, so it takes a conversion even where the unit is plain.";

export const durationArithmetic: ErrorRule = {
  name: "duration-arithmetic",
  family: "mismatch",
  severity: "error",
  doc: {
    summary: "A plain number is mixed with a `time.Duration`",
    problem:
      "A count multiplies or divides a duration without being converted, or a number and a duration stand in for each other. " +
      "The fix converts the count. A fraction is multiplied in `float64` first, so that it is not cut to a whole number.",
    reason:
      "`time.Duration` is a defined type that counts nanoseconds, and both operands of `*` must have one type. " +
      "`5 * time.Second` compiles only because an untyped constant takes the other operand's type.",
    wrong: 'package example\n\nimport "time"\n\nfunc Wait(n int) time.Duration {\n\treturn n * time.Second\n}\n',
    right:
      'package example\n\nimport "time"\n\nfunc Wait(n int) time.Duration {\n\treturn time.Duration(n) * time.Second\n}\n',
    silent:
      "There is no fix when a bare number is used as a duration, or a duration as a number. " +
      "The code does not say which unit is meant, and a conversion would mean nanoseconds.",
  },
  async diagnose(error, context) {
    const clash = await clashOf(error, context);
    if (clash && isMixed(clash.left.type, clash.right.type)) return diagnoseOperands(clash, context);
    return diagnoseMismatch(error, context, {
      covers: ({ value, goal }) => isMixed(value.type, goal.type),
      explain: ({ node, value }, candidates) => {
        if (candidates.length > 0) return DISTINCT;
        if (!isDuration(value.type)) return unknownUnit(node.text);
        return (
          "A duration counts nanoseconds, and the code does not say which unit is wanted. " +
          "Its methods `Seconds`, `Milliseconds` and `Nanoseconds` each give it as a number."
        );
      },
    });
  },
};

function isMixed(a: GoType, b: GoType): boolean {
  return isNumber(a) && isNumber(b) && isDuration(a) !== isDuration(b);
}

function unknownUnit(number: string): string {
  const example = /^[\w.]{1,20}$/.test(number) ? number : "n";
  return (
    `The code does not say which unit ${quote(number)} is in, and a bare conversion would mean nanoseconds. ` +
    `For seconds, write \`time.Duration(${example}) * time.Second\`.`
  );
}

async function diagnoseOperands(clash: Clash, context: RuleContext): Promise<Diagnosis> {
  const { node, operator, left, right } = clash;
  const [duration, count] = isDuration(left.type) ? [left, right] : [right, left];
  const isAssignedToCount = node.type === "assignment_statement" && count === left;
  const scales = !isAssignedToCount && (operator === "*" || (operator === "/" && count === right));
  const verb = operator === "*" ? "multiplying" : "dividing";
  if (scales) {
    return {
      at: node,
      message: `${described(count.node, count.type)}, but ${verb} ${quote(duration.node)} needs a \`time.Duration\``,
      explanation: isInteger(count.type)
        ? "Both operands must have one type. Only an untyped constant takes the other's by itself."
        : "Converting the fraction to `time.Duration` would cut it to a whole number, so the product is computed in `float64`.",
      candidates: await scale(clash, duration, count, context),
    };
  }
  const candidates = await inKnownUnit(clash, duration, count, context);
  return {
    at: node,
    message: `${described(count.node, count.type)} and ${described(duration.node, duration.type)}, but \`${operator}\` needs one type`,
    explanation:
      candidates.length > 0
        ? DISTINCT
        : `${unknownUnit(count.node.text)} Or turn the duration into that unit, with a method such as \`Seconds\`.`,
    candidates,
  };
}

async function inKnownUnit(clash: Clash, duration: Term, count: Term, context: RuleContext): Promise<Candidate[]> {
  const { node, left, right } = clash;
  const { program } = context;
  const calculation = { node, terms: [left, right] };
  if (count.type.untyped) return [];
  if (await isQuotientOfDurations(program, duration.node))
    return proposePlan(context, calculation, { type: count.type });
  // `float64(part) / whole` is a ratio, which whole nanoseconds would cut to zero.
  const isRatio = clash.operator === "/" && count.type.kind === "float";
  if (await isNanoseconds(program, count.node))
    return proposePlan(context, calculation, { type: isRatio ? count.type : duration.type });
  // A sum of durations that starts as `total := 0` has no unit of its own.
  return count === left && node.type === "assignment_statement"
    ? (await retype(context, count.node, duration.type)).map(({ candidate }) => candidate)
    : [];
}

/** An operation with the further factors and divisors that follow it, as in `n * time.Second / parts`. */
async function productAround(node: Node, terms: Term[], context: RuleContext): Promise<Calculation> {
  const own = withParentheses(node);
  const { parent } = own;
  const goesOn =
    parent?.type === "binary_expression" &&
    (parent.operator === "*" || (parent.operator === "/" && parent.children[0] === own));
  const other = goesOn ? parent.children.find((child) => child !== own) : undefined;
  const term = other && (await termOf(context.program, other));
  if (!parent || !term || !isNumber(term.type) || isDuration(term.type)) return { node, terms };
  return productAround(
    parent,
    [...terms, term].sort((a, b) => a.node.start - b.node.start),
    context,
  );
}

async function scale(
  { node, left, right }: Clash,
  duration: Term,
  count: Term,
  context: RuleContext,
): Promise<Candidate[]> {
  const { program } = context;
  const calculation = await productAround(node, [left, right], context);
  if (await isQuotientOfDurations(program, duration.node)) {
    const wanted = await demandOnResult(program, node);
    if (wanted?.identity === count.type.identity) return proposePlan(context, calculation, { type: wanted });
  }
  // No count of a unit comes near the limits of a duration.
  if (calculation.terms.every(({ type }) => isInteger(type)))
    return candidatesForPlans(context, calculation, [{ type: duration.type }]);
  const type = (await program.evaluate("float64(0)", node))?.type;
  const plan = type && { type, result: duration.type };
  const caution = count.type.untyped
    ? undefined
    : `The fraction of ${quote(count.node)} counts. For whole units, convert it first.`;
  return plan ? (await proposePlan(context, calculation, plan)).map((fix) => cautioned(fix, caution)) : [];
}
