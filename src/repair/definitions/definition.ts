import { identical, isError, type GoType } from "../../checker/go-type.ts";
import { uncopyablePart } from "../../checker/library.ts";
import type { Program } from "../../checker/program.ts";
import { unaryOperand, unparenthesized } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { isInteger, isNumber, pointsTo } from "../../semantic/kinds.ts";
import { typedLeaves } from "../../semantic/operands.ts";
import { isAddressed, isSelected, variableOf, writerOf, type Variable } from "../../semantic/variables.ts";
import type { Candidate, Wording } from "../../fix/diagnosis.ts";
import { cautioned } from "../../fix/label.ts";
import { aType, quote } from "../../fix/quote.ts";
import { factsOfVariable, type VariableFacts } from "../aliasing/variable-facts.ts";
import { decideVariable } from "../aliasing/variable.ts";
import { tallyUses, type Tally } from "../convert/use-tally.ts";
import { isUntyped, partsToConvert } from "../numbers/number-conversion.ts";
import { widthOf } from "../../semantic/number-range.ts";
import { besideChange } from "./changed-definition.ts";
import { hasIdleUse, riskToLaterValues } from "./number-retyping.ts";
import { redefine } from "./redefine.ts";
import { keepsMeaning } from "./retyping-safety.ts";
import { isRunningSum } from "./running-sum.ts";

/** What a local variable's definition means for a mistake at one of its uses. */
export interface Verdict {
  /** The fix at the definition, if one is offered. */
  candidate?: Candidate;
  /** Whether the code speaks for it over a fix at the use. */
  isPreferred: boolean;
  /** What to check about a fix at the use. */
  cautionAtUse?: string;
  /** Whether a fix at the use has a proven defect. */
  rulesOutUse?: boolean;
  /** Set if the fix at the definition is only one of two readings of a change: the uses that the other one repairs. */
  rivalUses?: Node[];
}

export interface Retyping extends Verdict {
  candidate: Candidate;
}

/** Gives the variable that `use` names the wanted type from the start, if no use needs the type that it has. */
export async function retype(context: RuleContext, use: Node, wanted: GoType): Promise<Retyping[]> {
  const verdict = await judgeDefinition(context, use, wanted);
  if (!verdict?.candidate) return [];
  const candidates = await besideChange(context, [use], [verdict.candidate]);
  return candidates.map((candidate) => ({ ...verdict, candidate }));
}

/** The same, for the one variable that an expression has its type from, as `n` in `n*2 + 1` or `text` in `text[1:]`. */
export async function judgeSources(context: RuleContext, expression: Node, wanted: GoType): Promise<Verdict[]> {
  const sliced = expression.type === "slice_expression" ? expression.field("operand") : undefined;
  const [first, ...others] = typedLeaves(sliced ?? expression);
  if (!first || others.some(({ text }) => text !== first.text)) return [];
  const verdict = await judgeDefinition(context, first, wanted);
  return verdict && (first === unparenthesized(expression) || verdict.isPreferred) ? [verdict] : [];
}

async function judgeDefinition(context: RuleContext, use: Node, wanted: GoType): Promise<Verdict | undefined> {
  const { program } = context;
  const variable = await variableOf(program, use);
  if (!variable || !["short_var_declaration", "var_spec"].includes(variable.declaration.type)) return undefined;
  const { declaration, object } = variable;
  // An error stays an error for as long as it can.
  if (isError(object.type)) return undefined;
  const type =
    wanted.kind === "interface" && !pointsTo(object.type, wanted) ? await program.pointerTo(object.type) : wanted;
  if (identical(object.type, type) || !(await program.relation(type, wanted)).assignable) return undefined;
  const isChanged = wouldRevert(context, variable, use);
  // A type that the change wrote out is no slip.
  if (isChanged && declaration.field("type")) return undefined;
  const tally = await tallyUses(program, variable, type);
  const isSum = isRunningSum(variable, type, tally);
  if (tally.needNewType.length === 0 || (tally.needOldType.length > 0 && !isSum)) return undefined;

  const isSeveral = tally.needNewType.length > 1;
  const isIndirection = pointsTo(object.type, type) || pointsTo(type, object.type);
  const isUsual = isSeveral || isSum || (await speaksForDefinition(program, variable, type));
  const { isOffered, caution, ...verdict }: Choice = isIndirection
    ? await chooseMeaning(await factsOfVariable(context, variable, tally, pointsTo(object.type, type)), use, isUsual)
    : {
        isOffered: await keepsMeaning(program, variable, type, tally),
        isPreferred: isUsual,
        caution: await riskToLaterValues(program, variable, type),
        cautionAtUse: (await hasIdleUse(program, variable, type))
          ? `A test or shift of ${quote(variable.name)} does nothing while it is ${aType(object.type)}.`
          : undefined,
      };
  const [candidate] =
    isOffered && tally.noticeChange.length === 0 ? await redefine(context, variable, type, tally) : [];
  const wording = isSeveral ? wordingFor(variable, type, tally) : undefined;
  const rivalUses = isChanged && isSeveral ? tally.needNewType : undefined;
  return { ...verdict, rivalUses, candidate: candidate && cautioned({ ...candidate, wording }, caution) };
}

interface Choice extends Omit<Verdict, "candidate"> {
  isOffered: boolean;
  caution?: string;
}

async function chooseMeaning(facts: VariableFacts, use: Node, isUsual: boolean): Promise<Choice> {
  const decision = await decideVariable(facts, use);
  if (!decision) return { isOffered: false, isPreferred: false };
  const { survivors, atDefinition, areAlike } = decision;
  const own = survivors.find(({ meaning }) => meaning === atDefinition);
  const other = survivors.find(({ meaning }) => meaning !== atDefinition);
  const isChanged = wouldRevert(facts.context, facts.variable, use);
  const isPreferred = areAlike && other ? isUsual : own === survivors[0];
  // A fix that clears several errors is recommended for that, so it cannot be a mere alternative to one that clears one.
  const isAlternative =
    isChanged || (facts.tally.needNewType.length === 1 && (!areAlike || facts.originals.length === 0));
  return {
    isOffered: own !== undefined && (isPreferred || isAlternative),
    isPreferred,
    caution: own?.caution,
    cautionAtUse: other?.caution,
    rulesOutUse: !other,
  };
}

/** Whether the change under review altered a variable's definition and left this use. */
export function wouldRevert(context: RuleContext, { declaration }: Variable, use: Node): boolean {
  return context.isChanged(declaration) && !context.isChanged(use);
}

/** With one error, either place would do. The definition is better where it loses the value, or is the usual style. */
async function speaksForDefinition(program: Program, variable: Variable, type: GoType): Promise<boolean> {
  const { value, object, uses } = variable;
  const given = object.type;
  if (!value) return isInteger(given) && type.kind === "float" && uses.some(writerOf);
  if (pointsTo(type, given)) return unparenthesized(value).type === "composite_literal";
  if (pointsTo(given, type)) {
    const original = unaryOperand(value, "&");
    // `p := &T{}` is the usual style, so the `&` too many is that of `&p`.
    const isTwice = original?.type === "composite_literal" && uses.some(isAddressed);
    return original ? !isTwice : value.type === "identifier";
  }
  // An array that is given a slice, a mere second name, or a copy that must not be made was meant to change type.
  if (given.kind === "array") return uses.some(writerOf);
  if (value.type === "identifier" && !uses.some(isSelected) && !(isNumber(given) && uses.some(writerOf))) return true;
  if (!isNumber(given) || !isNumber(type))
    return (await uncopyablePart(program, given)) !== undefined && value.type !== "composite_literal";
  if (await hasIdleUse(program, variable, type)) return true;
  // A counter stays whole, whatever it is then used to divide.
  if (type.kind === "float" && uses.some((use) => writerOf(use)?.type === "inc_statement")) return false;
  if (await isUntyped(program, value)) return true;
  const gains = type.kind === "float" || [32, 64].some((word) => widthOf(type, word) > widthOf(given, word));
  return gains && (await partsToConvert(program, value, given, type))[0] !== value;
}

function wordingFor({ name, object }: Variable, type: GoType, { needNewType }: Tally): Wording {
  return {
    at: name,
    message: `${quote(name)} is defined as ${aType(object.type)}, but is used as ${aType(type)} in ${needNewType.length} places`,
    explanation: "A variable keeps the type that it is defined with, so one change here repairs every use.",
    related: needNewType.slice(0, 5).map((at) => ({ at, message: `${quote(name)} is used as ${aType(type)} here` })),
  };
}
