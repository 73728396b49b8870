import { identical, type GoType } from "../../checker/go-type.ts";
import type { Program } from "../../checker/program.ts";
import { withParentheses } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { areRivals, isDuration, isNumber } from "../../semantic/kinds.ts";
import { COMPARISONS } from "../../semantic/operands.ts";
import { calculationAround, termsOf, type Clash, type Term } from "./arithmetic.ts";
import { demandOnResult } from "./demand.ts";

/** A calculation on numbers of several types. */
export interface Calculation {
  node: Node;
  terms: Term[];
  /** The number type that its result must have. */
  wanted?: GoType;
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
      : ((await implementerAmong(program, pair, place?.type)) ?? (await demandOnResult(program, node)));
  const isUsable = wanted && isNumber(wanted) && (!isDuration(wanted) || pair.some(({ type }) => isDuration(type)));
  return { node, terms: isWhole ? terms : pair, wanted: isUsable ? wanted : undefined };
}

/** Where the result goes into an interface, the operand that has its methods sets the type. */
async function implementerAmong(program: Program, terms: Term[], wanted?: GoType): Promise<GoType | undefined> {
  if (wanted?.kind !== "interface" || wanted.empty) return undefined;
  const relations = await Promise.all(terms.map(({ type }) => program.relation(type, wanted)));
  return terms.find((_, index) => relations[index]?.assignable)?.type;
}

/** A variable's uses only hint at a type; its definition is not converted for them. */
export function resultFor({ node, terms, wanted }: Calculation, type: GoType): GoType | undefined {
  if (!wanted || identical(wanted, type) || terms.some((term) => areRivals(term.type, wanted))) return undefined;
  return node.type === "assignment_statement" || !isDeclaring(node) || type.kind !== "float" ? wanted : undefined;
}

function isDeclaring(node: Node): boolean {
  const declaration = withParentheses(node).parent?.parent;
  return (
    declaration?.type === "short_var_declaration" || (declaration?.type === "var_spec" && !declaration.field("type"))
  );
}
