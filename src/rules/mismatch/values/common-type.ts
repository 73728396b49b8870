import { identical, type GoType } from "../../../checker/go-type.ts";
import type { Program } from "../../../checker/program.ts";
import { binding, converted, textOf, type Code } from "../../../syntax/code.ts";
import { asCall, operatorPrecedence, withParentheses } from "../../../syntax/expressions.ts";
import type { Node } from "../../../syntax/node.ts";
import { statementAround } from "../../../syntax/statements.ts";
import { propose, type Draft } from "../../fixing/draft.ts";
import { isRepeatable } from "../../fixing/effects.ts";
import { listed, quote } from "../../fixing/quote.ts";
import { withhold } from "../../fixing/withheld.ts";
import type { Candidate, RuleContext } from "../../rule.ts";
import { calculationAround, termsOf, type Clash, type Term } from "./arithmetic.ts";
import { demandOnResult } from "./demand.ts";
import { COMPARISONS } from "./operands.ts";
import { areRivals, isDefined, isDuration, isInteger, isNumber, pointee } from "./kinds.ts";
import { labelOf } from "./label.ts";
import { convertedOperand, partsToConvert, withConversions } from "./number-conversion.ts";
import { consequenceOf, LOSSES, lossOf, type Loss } from "./number-range.ts";
import { sameCode, variableOf } from "./variables.ts";

/** A calculation on numbers of several types. */
export interface Calculation {
  node: Node;
  terms: Term[];
  /** The number type that its result must have. */
  wanted?: GoType;
}

/** One way to compute it: in `type`, with the result then converted to `result` if that is another. */
export interface Plan {
  type: GoType;
  result?: GoType;
}

export async function calculationOf(program: Program, clash: Clash): Promise<Calculation> {
  const pair = [clash.left, clash.right];
  if (clash.node.type === "assignment_statement") return { node: clash.node, terms: pair, wanted: clash.left.type };
  const whole = calculationAround(clash.node);
  const terms = await termsOf(program, whole);
  const typed = terms?.map(({ type }) => type) ?? [];
  const isPlain = typed.every((a) => isNumber(a) && !typed.some((b) => areRivals(a, b)));
  const bringsDuration = typed.some(isDuration) && !pair.some(({ type }) => isDuration(type));
  const isWhole = terms !== undefined && isPlain && !bringsDuration;
  const node = isWhole ? whole : clash.node;
  const place = await program.wanted(node);
  const isIndex = place?.place === "index" && terms?.some(({ type }) => type.kind === "float");
  const wanted = COMPARISONS.includes(node.operator ?? "")
    ? undefined
    : isIndex
      ? place.type
      : ((await byteForTable(program, node, pair)) ??
        (await implementerAmong(program, pair, place?.type)) ??
        (await demandOnResult(program, node)));
  const isUsable = wanted && isNumber(wanted) && (!isDuration(wanted) || pair.some(({ type }) => isDuration(type)));
  return { node, terms: isWhole ? terms : pair, wanted: isUsable ? wanted : undefined };
}

/** Where the result goes into an interface, the operand that has its methods sets the type. */
async function implementerAmong(program: Program, terms: Term[], wanted?: GoType): Promise<GoType | undefined> {
  if (wanted?.kind !== "interface" || wanted.empty) return undefined;
  const relations = await Promise.all(terms.map(({ type }) => program.relation(type, wanted)));
  return terms.find((_, index) => relations[index]?.assignable)?.type;
}

/** In `table[sum ^ b]` with 256 entries, the index is a byte. Computed in the wider type, it would be out of range. */
async function byteForTable(program: Program, node: Node, terms: Term[]): Promise<GoType | undefined> {
  const table = node.operator === "^" && node.parent?.field("index") === node && node.parent.field("operand");
  const type = table ? (await program.expression(table))?.type : undefined;
  return type && pointee(type).length === 256 ? terms.find((term) => term.type.identity === "uint8")?.type : undefined;
}

/** The types that the calculation could be done in, best first. */
export async function plansFor(program: Program, calculation: Calculation): Promise<Plan[]> {
  const { node, terms, wanted } = calculation;
  const original = await originalInRoundTrip(program, calculation);
  if (original) return [{ type: original }];
  const types = terms.filter(({ type }) => !type.untyped).map(({ type }) => type);
  const hasFraction = terms.some(
    ({ type, constant }) => type.kind === "float" && (!type.untyped || !/^-?\d+$/.test(constant ?? "")),
  );
  const isWhole = hasOperator(node, ["%", "&", "|", "^", "&^", "<<", ">>"], terms);
  const wantsFloat = wanted?.kind === "float";
  const float64 = (await program.evaluate("float64(0)", node))?.type;
  const plainFloat = types.some(({ kind }) => kind === "float") && !(wanted && isInteger(wanted)) ? undefined : float64;
  const options = [wanted, ...types, hasFraction ? plainFloat : undefined].filter(
    (type, index, all): type is GoType =>
      type !== undefined && all.findIndex((other) => identical(other, type)) === index,
  );
  const ranked = await Promise.all(
    options
      .filter((type) => !types.some((other) => areRivals(type, other)))
      .filter((type) =>
        isWhole ? isInteger(type) : type.kind === "float" || !(hasFraction && needsFraction(calculation)),
      )
      .filter((type) => type.kind !== "float" || hasFraction || (wantsFloat && hasOperator(node, ["/"])))
      .map(async (type) => ({ type, ...(await weigh(program, calculation, type)) })),
  );
  const [best, ...others] = ranked.toSorted((a, b) => a.cost - b.cost);
  // Beside a way that loses nothing, one that loses something is no real choice.
  const choices = best ? [best, ...others.filter(({ loses }) => best.loses || !loses)] : [];
  return choices.map(({ type }) => ({ type, result: resultFor(calculation, type) }));
}

/** A value that is compared with its own conversion is asked whether it survived. Converted again, it always has. */
async function originalInRoundTrip(program: Program, { node, terms }: Calculation): Promise<GoType | undefined> {
  if (!["==", "!="].includes(node.operator ?? "") || terms.length !== 2) return undefined;
  for (const term of terms) {
    const source = (await variableOf(program, term.node))?.value ?? term.node;
    const operand = (await convertedOperand(program, source))?.operand;
    const original = terms.find((other) => other !== term && sameCode(operand, other.node));
    if (original) return original.type;
  }
  return undefined;
}

/** Whole numbers can only stand in for floats that are added up into a whole result. */
function needsFraction({ node, terms, wanted }: Calculation): boolean {
  return (
    !wanted ||
    !isInteger(wanted) ||
    terms.some(({ type }) => type.untyped && type.kind === "float") ||
    hasOperator(node, ["*", "/"], terms)
  );
}

/** A variable's uses only hint at a type; its definition is not converted for them. */
function resultFor({ node, terms, wanted }: Calculation, type: GoType): GoType | undefined {
  if (!wanted || identical(wanted, type) || terms.some((term) => areRivals(term.type, wanted))) return undefined;
  return node.type === "assignment_statement" || !isDeclaring(node) || type.kind !== "float" ? wanted : undefined;
}

function isDeclaring(node: Node): boolean {
  const declaration = withParentheses(node).parent?.parent;
  return (
    declaration?.type === "short_var_declaration" || (declaration?.type === "var_spec" && !declaration.field("type"))
  );
}

/** Whether one of these operators joins the terms, or stands anywhere in the node if no terms are given. */
function hasOperator(node: Node, operators: string[], terms: Term[] = []): boolean {
  if (terms.some((term) => term.node === node)) return false;
  return (
    operators.includes(node.operator?.replace(/(?<=[*/%>])=$/, "") ?? "") ||
    node.children.some((child) => hasOperator(child, operators, terms))
  );
}

/** Lower is better. Losing part of a value weighs most, then going against the wanted type, then the author's hints. */
async function weigh(
  program: Program,
  calculation: Calculation,
  type: GoType,
): Promise<{ cost: number; loses: boolean }> {
  const { node, terms, wanted } = calculation;
  const moved = terms.filter((term) => !term.type.untyped && !identical(term.type, type));
  const losses = await Promise.all(moved.map((term) => lossOf(program, term.type, type, term.node)));
  const worst = Math.max(0, ...losses.map((loss) => LOSSES.indexOf(loss)));
  const isWanted = identical(type, wanted);
  // Sums and products wrap to the same result whether they are narrowed before or after. Quotients do not.
  const narrowsTooSoon =
    moved.some((term, index) => losses[index] === "precision" && term.type.kind === "float") ||
    moved.some((term, index) => LOSSES.indexOf(losses[index] ?? "nothing") > 1 && isDivided(term.node, node));
  const loses = worst > 0 || resultFor(calculation, type) !== undefined;
  if (isWanted && !narrowsTooSoon) return { cost: -1, loses };
  const written = await Promise.all(moved.map((term) => convertedOperand(program, term.node)));
  const familiar = await Promise.all(moved.map((term) => isConvertedElsewhere(program, term.node, type)));
  const hints =
    written.filter(Boolean).length * 2 +
    moved.length +
    moved.filter((term) => isDefined(term.type)).length / 2 -
    familiar.filter(Boolean).length * 4 +
    // A length is no member of an enumeration.
    Number(isDefined(type) && COMPARISONS.includes(node.operator ?? "") && moved.some(isLength));
  const isCoarse = type.bits === 32 && type.kind === "float";
  return { cost: Math.max(0, worst - 1) * 100 + Number(worst === 1) * 3 + hints + Number(isCoarse), loses };
}

function isLength({ node }: Term): boolean {
  return asCall(node)?.callee.text === "len";
}

/** Whether the same line already converts this operand to this type. */
async function isConvertedElsewhere(program: Program, operand: Node, type: GoType): Promise<boolean> {
  const twins = statementAround(operand)
    .descendants(operand.type)
    .filter((other) => other !== operand && other.line === operand.line && sameCode(other, operand));
  const places = await Promise.all(twins.map((twin) => program.wanted(twin)));
  return places.some((place) => place?.place === "conversion" && identical(place.type, type));
}

/** Whether a term's high bits reach the result through a division, a remainder, a right shift, `min` or `max`. */
function isDivided(term: Node, top: Node): boolean {
  const { parent } = term;
  if (term === top || !parent) return false;
  const divides =
    ["/", "%"].includes(parent.operator ?? "") || (parent.operator === ">>" && parent.children[0] === term);
  return divides || parent.type === "argument_list" || isDivided(parent, top);
}

export async function proposePlan(context: RuleContext, calculation: Calculation, plan: Plan): Promise<Candidate[]> {
  const { program } = context;
  const { node, terms } = calculation;
  const moved = terms.filter(({ type }) => !type.untyped && !identical(type, plan.type));
  const parts = (
    await Promise.all(moved.map((term) => partsToConvert(program, term.node, term.type, plan.type)))
  ).flat();
  const changes: [Loss, GoType, GoType][] = await Promise.all(
    moved.map(async (term) => [await lossOf(program, term.type, plan.type, term.node), term.type, plan.type] as const),
  );
  if (plan.result) changes.push([await lossOf(program, plan.type, plan.result), plan.type, plan.result]);
  const place = await program.wanted(node);
  const result = place?.place === "conversion" && identical(place.type, plan.result) ? undefined : plan.result;
  const title = result
    ? `compute in ${quote(plan.type)}, and convert the result to ${quote(result)}`
    : `convert ${parts.length > 2 ? "the operands" : listed(parts.map(quote))} to ${quote(plan.type)}`;
  const label = labelOf(
    [title],
    changes.map((change) => consequenceOf(...change)),
  );
  return propose(context, node, label, async (draft) => {
    if (node.type === "assignment_statement") return rewriteAssignment(draft, calculation, parts, plan);
    const code = await withConversions(draft, node, parts, plan.type);
    if (result) draft.rewrite(withParentheses(node), converted(await draft.type(result), code));
    else draft.rewrite(node, code);
  });
}

/** `n *= rate` computed in another type becomes `n = int(float64(n) * rate)`. */
async function rewriteAssignment(draft: Draft, { node, terms }: Calculation, parts: Node[], plan: Plan): Promise<void> {
  const [left, right] = terms.map((term) => term.node);
  if (!left || !right) return;
  const value = await withConversions(
    draft,
    right,
    parts.filter(({ start }) => start >= right.start),
    plan.type,
  );
  if (!plan.result) {
    draft.rewrite(right, value);
    return;
  }
  if (!(await isRepeatable(draft.program, left))) withhold("the left side would be evaluated twice");
  const operator = node.operator?.slice(0, -1) ?? "";
  const operand = binding(operatorPrecedence(operator) + 1, value);
  const sum: Code = {
    ...operand,
    before: `${textOf(converted(await draft.type(plan.type), left))} ${operator} ${operand.before}`,
  };
  draft.replace({ path: node.path, start: left.end, end: right.start }, " = ");
  draft.rewrite(right, converted(await draft.type(plan.result), sum));
}
