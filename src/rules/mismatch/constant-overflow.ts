import type { CompileError } from "../../checker/facts.ts";
import type { GoType } from "../../checker/go-type.ts";
import { withParentheses } from "../../syntax/expressions.ts";
import { Node } from "../../syntax/node.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { isDuration, isInteger } from "../../semantic/kinds.ts";
import { ARITHMETIC, COMPARISONS, SHIFTS } from "../../semantic/operands.ts";
import type { Candidate, Diagnosis } from "../../fix/diagnosis.ts";
import { propose } from "../../fix/draft.ts";
import { labelOf } from "../../fix/label.ts";
import { quote } from "../../fix/quote.ts";
import { candidatesForPlans } from "../../repair/definitions/plan-candidates.ts";
import { clashOf, type Clash } from "../../repair/numbers/arithmetic.ts";
import { calculationOf } from "../../repair/numbers/calculation.ts";
import { holds, integerOf, widthOf } from "../../semantic/number-range.ts";
import type { ErrorRule } from "../rule.ts";

export const constantOverflow: ErrorRule = {
  name: "constant-overflow",
  family: "mismatch",
  severity: "error",
  doc: {
    summary: "A constant does not fit in the type that it is given",
    problem:
      "A constant takes the type of the other operand or of its place, and is too large for it. " +
      "With `int` and `uint` this often shows only on a 32-bit target. The fix widens the other operand, or writes `math.MaxInt` for a `math.MaxInt64` that stands for the largest `int`.",
    reason:
      "Constants are exact, so the compiler refuses one that would have to be cut, where a variable would wrap around silently.",
    wrong: "package example\n\nfunc Grams(kilos uint8) int {\n\treturn kilos * 1000\n}\n",
    right: "package example\n\nfunc Grams(kilos uint8) int {\n\treturn int(kilos) * 1000\n}\n",
    silent:
      "There is no fix for any other constant with no other operand, when the result has to go back into the narrow type, " +
      "or when the constant is a duration, whose unit may not be the other operand's.",
  },
  diagnose,
};

async function diagnose(error: CompileError, context: RuleContext): Promise<Diagnosis | undefined> {
  const { program } = context;
  const node = context.file(error.at.path)?.nodeAt(error.at);
  const facts =
    node && ["NumericOverflow", "InvalidConversion", "IncompatibleAssign"].includes(error.code)
      ? await program.evaluate(node.text, node)
      : undefined;
  const value = integerOf(facts?.constant);
  if (!node || !facts || value === undefined) return undefined;
  const clash = await clashOf(error, context);
  const other = clash && [clash.left, clash.right].find(({ type }) => !type.untyped);
  const type = other?.type ?? (await program.wanted(node))?.type;
  if (error.code !== "NumericOverflow" && (!type || !isInteger(type) || holds(type, value, type.bits ?? 64)))
    return undefined;
  if (error.code === "IncompatibleAssign" && !facts.type.untyped) return undefined;

  const target = type && isInteger(type) ? type : undefined;
  const size = target
    ? `${quote(target)}, which has ${target.bits ?? 0} bits${widthOf(target, 0) === 0 ? " on this target" : ""}`
    : "its type";
  const isNegative = value < 0n && target?.kind === "uint";
  const widened = clash && !isNegative ? await widen(clash, value, context) : [];
  const candidates = [...(await toLimitOfWord(node, target, context)), ...widened];
  return {
    at: node,
    message: isNegative
      ? `${quote(node)} is negative, but ${quote(target)} is unsigned`
      : `${quote(node)} does not fit in ${size}`,
    explanation: isDuration(facts.type)
      ? "A duration counts nanoseconds. If another unit is meant, divide by that unit before converting."
      : other
        ? `A constant takes the type of the other operand, ${quote(other.node)}.`
        : "A constant takes the type of its place, or `int` if that has none. Give the place a type that holds it, or use a smaller constant.",
    candidates,
  };
}

/** `math.MaxInt` is `math.MaxInt64` wherever that compiled as an `int`, and the limit of an `int` elsewhere. */
async function toLimitOfWord(node: Node, target: GoType | undefined, context: RuleContext): Promise<Candidate[]> {
  const { program } = context;
  const constant = (await program.evaluate(node.text, node))?.object;
  const name = constant?.package === "math" ? /^(M(?:ax|in)Int|MaxUint)64$/.exec(constant.name)?.[1] : undefined;
  const word = name === "MaxUint" ? "uint" : "int";
  if (!name || (target?.basic ?? "int") !== word || (await program.file(node)).goVersion < 17) return [];
  const isCalculated = [...ARITHMETIC, ...SHIFTS].includes(withParentheses(node).parent?.operator ?? "");
  if (isCalculated) return [];
  return propose(context, node, labelOf([`use ${quote(`math.${name}`)}`]), async (draft) => {
    draft.rewrite(node, await draft.member("math", name));
  });
}

async function widen(clash: Clash, value: bigint, context: RuleContext): Promise<Candidate[]> {
  const { program } = context;
  const calculation = await calculationOf(program, clash);
  const { wanted, terms, node } = calculation;
  const types = terms.filter(({ type }) => !type.untyped).map(({ type }) => type);
  const [narrow] = types;
  if (!narrow || !types.every(isInteger) || types.some(isDuration)) return [];
  if (wanted && isInteger(wanted) && !holds(wanted, value, 32)) return [];
  const names = [...(widthOf(narrow, 64) < 32 ? ["int"] : []), ...(narrow.kind === "uint" ? [] : ["int64"]), "uint64"];
  const options = await Promise.all(names.map(async (name) => (await program.evaluate(`${name}(0)`, node))?.type));
  const type = [wanted, ...types, ...options].find(
    (option) => option && (!isInteger(option) || holds(option, value, 32)),
  );
  const candidates = type ? await candidatesForPlans(context, calculation, [{ type }]) : [];
  if (
    !COMPARISONS.includes(clash.operator) ||
    holds(narrow, value, 64) ||
    terms.some((term) => term.node.operator && !term.type.untyped)
  )
    return candidates;
  const consequence = `No ${quote(narrow)} reaches this constant, so the comparison always has the same result.`;
  return candidates.map((candidate) => ({ ...candidate, consequence }));
}
