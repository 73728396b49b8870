import type { CompileError, Wanted } from "../../checker/facts.ts";
import { identical, type GoType } from "../../checker/go-type.ts";
import { asCall, callAround, unaryOperand } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { isComparable } from "../../semantic/holders.ts";
import { isBasic, isDefined, isNumber, pointee, soleResult } from "../../semantic/kinds.ts";
import { isAddressed, variableOf } from "../../semantic/variables.ts";
import { aType, quote } from "../../fix/quote.ts";
import { rankedBy, type Criterion } from "../../fix/ranking.ts";
import { clashOf, type Clash, type Term } from "../numbers/arithmetic.ts";
import { demandOnResult } from "../numbers/demand.ts";
import { sliceOf } from "./collections.ts";
import { valueAt, type Goal, type Value } from "./step.ts";

/** An expression that has one type where another is needed. */
export interface Mismatch {
  node: Node;
  value: Value;
  goal: Goal;
  message: string;
  /** The operation, if it is the other operand that sets the type. */
  clash?: Clash;
}

const PLACE_CODES = [
  "IncompatibleAssign",
  "InvalidIfaceAssign",
  "InvalidConstVal",
  "InvalidConversion",
  "InvalidUntypedConversion",
  "InvalidIndex",
  "InvalidCond",
  "InvalidCopy",
  "MismatchedTypes",
  "TooManyValues",
];

/** Errors of an operation that needs a kind of type, such as `len` or `range`, rather than one type. */
const OPERATION_CODES = [
  "InvalidAppend",
  "InvalidCall",
  "InvalidCap",
  "InvalidClear",
  "InvalidClose",
  "InvalidCopy",
  "InvalidDelete",
  "InvalidLen",
  "InvalidRangeExpr",
  "InvalidReceive",
  "InvalidSend",
  "InvalidShiftCount",
  "InvalidShiftOperand",
  "MissingFieldOrMethod",
  "NonIndexableOperand",
  "NonNumericIncDec",
  "NonSliceableOperand",
  "UndefinedOp",
];

/** The ways to read an error as a mismatch, the likeliest first. Between operands, either may be the wrong one. */
export async function mismatchesOf(error: CompileError, context: RuleContext): Promise<Mismatch[]> {
  const blamed = context.file(error.at.path)?.nodeAt(error.at);
  if (!blamed) return [];
  const clash = await clashOf(error, context);
  if (clash) return betweenOperands(clash, context);
  const inPlace = PLACE_CODES.includes(error.code) ? await inItsPlace(blamed, context) : undefined;
  const found = inPlace ?? (OPERATION_CODES.includes(error.code) ? await inItsOperation(blamed, context) : undefined);
  return found ? [found] : [];
}

async function inItsPlace(blamed: Node, context: RuleContext): Promise<Mismatch | undefined> {
  const { program } = context;
  const node = (await program.expression(blamed)) || !asCall(blamed) ? blamed : asCall(blamed)?.args.at(-1);
  const [facts, place] = node ? await Promise.all([program.expression(node), program.wanted(node)]) : [];
  if (!node || !place) return undefined;
  // A call with no result, or several, is no value, but it may have been meant as a function.
  const value =
    (await valueAt(context, node)) ??
    (facts && place.type.kind === "func" && asCall(node) ? { type: facts.type, node, write: () => node } : undefined);
  if (!value || value.type.kind === "nil") return undefined;
  // Nothing but a bool is true or false, so no conversion or parser is meant.
  if (place.place === "condition" && pointee(soleResult(value.type) ?? value.type).kind !== "bool") return undefined;
  const site = place.place === "conversion" ? (callAround(node)?.node ?? node) : node;
  const need =
    place.place === "conversion" ? `which cannot be converted to ${quote(place.type)}` : `but ${needOf(place)}`;
  return {
    node,
    value,
    goal: { context, type: place.type, site, place },
    message: `${described(node, value.type)}, ${need}`,
  };
}

export function described(node: Node, type: GoType): string {
  return type.kind === "tuple" ? `${quote(node)} is a call` : `${quote(node)} is ${aType(type)}`;
}

export function needOf({ place, name, owner, type }: Wanted): string {
  const wanted = aType(type);
  const own = name && name !== "_" ? quote(name) : undefined;
  const of = owner ? ` of ${quote(owner)}` : "";
  switch (place) {
    case "argument":
      return own ? `parameter ${own}${of} needs ${wanted}` : `${owner ? quote(owner) : "the function"} takes ${wanted}`;
    case "return":
      return `${owner ? quote(owner) : "the function"} returns ${wanted}`;
    case "field":
      return `field ${own ?? ""}${of} needs ${wanted}`;
    case "element":
      return `the elements have type ${quote(type)}`;
    case "mapKey":
      return `the map's keys have type ${quote(type)}`;
    case "send":
      return `the channel carries ${quote(type)}`;
    case "index":
      return "an index or a size must be an integer";
    case "condition":
      return "a condition must be a `bool`";
    case "case":
      return `the \`switch\` is on ${wanted}`;
    default:
      return `${own ?? "the left side"} needs ${wanted}`;
  }
}

/** A pointer, a function or an array stands where what it leads to would do. */
async function inItsOperation(blamed: Node, context: RuleContext): Promise<Mismatch | undefined> {
  const around = blamed.type === "field_identifier" ? blamed.parent : blamed;
  const operands = around && ((await valueAt(context, around)) ? [around] : (asCall(around)?.args ?? around.children));
  for (const node of operands ?? []) {
    const value = await valueAt(context, node);
    const type = value && (await usableForm(value, node, context));
    if (value && type) {
      return {
        node,
        value,
        goal: { context, type, site: node },
        message: `${described(node, value.type)}, but it is used as ${aType(type)}`,
      };
    }
  }
  return undefined;
}

async function usableForm({ type }: Value, node: Node, context: RuleContext): Promise<GoType | undefined> {
  const array = pointee(type);
  if (array.kind === "array" && array.elem && callAround(node)) return sliceOf(context, array.elem);
  const member = node.parent?.field("operand") === node ? node.parent.field("field")?.text : undefined;
  const inner = type.kind === "pointer" ? type.elem : soleResult(type);
  if (member === undefined || !inner) return inner?.kind === "struct" ? undefined : inner;
  const holder =
    inner.kind === "pointer" || inner.kind === "interface" ? inner : await context.program.pointerTo(inner);
  const members = [...(await context.program.methods(holder)), ...(await context.program.fields(pointee(inner)))];
  return members.some(({ name }) => name === member) || unaryOperand(node, "&") ? inner : undefined;
}

async function betweenOperands(clash: Clash, context: RuleContext): Promise<Mismatch[]> {
  const { node, operator, left, right } = clash;
  const isAssignment = node.type === "assignment_statement";
  const result = isAssignment ? left.type : await demandOnResult(context.program, sumAround(node));
  const ways: [Term, Term][] = [
    [right, left],
    [left, right],
  ];
  const allowed = await Promise.all(
    ways.map(async ([term, other]) =>
      other.type.kind === "pointer" && !["pointer", "func"].includes(term.type.kind)
        ? ["==", "!="].includes(operator) && hasKnownAddress(term, context)
        : mayChange(term, other, clash, result) && (await allows(context, other.type, operator)),
    ),
  );
  const possible = ways.filter((_, index) => allowed[index]);
  const ranked = rankedBy(possible, blameCriteria(result));
  const mismatches = ranked.map(async ([term, other]) => {
    const value = await valueAt(context, term.node);
    // A type parameter and a count, as in `sum / len(xs)`, both go to the number type that the result needs.
    const isGeneric = [term, other].some(({ type }) => type.kind === "typeParam") && result?.kind === "float";
    const type = isGeneric ? result : other.type.untyped ? await typeForConstant(other, term, context) : other.type;
    const message = `${described(term.node, term.type)}, but ${described(other.node, other.type)}, and \`${operator}\` needs one type`;
    return value && type ? [{ node: term.node, value, goal: { context, type, site: term.node }, message, clash }] : [];
  });
  return (await Promise.all(mismatches)).flat();
}

async function allows({ program }: RuleContext, type: GoType, operator: string): Promise<boolean> {
  return !["==", "!="].includes(operator) || type.untyped || isComparable(program, type);
}

function sumAround(operation: Node): Node {
  const isOutermost = ({ operator, parent }: Node): boolean => operator !== "+" || parent?.operator !== "+";
  return isOutermost(operation) ? operation : (operation.above(isOutermost) ?? operation);
}

/** Beside an untyped constant, a pointer or a function only has to give up what it leads to. */
async function typeForConstant(constant: Term, term: Term, { program }: RuleContext): Promise<GoType | undefined> {
  const inner = term.type.kind === "pointer" ? term.type.elem : soleResult(term.type);
  if (inner && (await program.relation(constant.type, inner)).assignable) return inner;
  return (await program.evaluate(`${constant.type.basic ?? ""}(${constant.node.text})`, constant.node))?.type;
}

/** Only a variable that some pointer may already lead to has an address worth comparing. */
async function hasKnownAddress({ node, type }: Term, { program }: RuleContext): Promise<boolean> {
  if (unaryOperand(node, "*")) return !isBasic(type);
  if (node.parent?.children.some((side) => unaryOperand(side, "&")) && node.type === "index_expression") return true;
  if (isBasic(type) || (await program.expression(node))?.mode !== "variable") return false;
  const variable = await variableOf(program, node);
  return !variable || variable.uses.some(isAddressed);
}

function mayChange(term: Term, other: Term, { node, operator, left }: Clash, result: GoType | undefined): boolean {
  const isEquality = operator === "==" || operator === "!=";
  if (term.type.kind === "nil" || other.type.kind === "nil") return false;
  if (term.type.kind === "pointer" || term.type.kind === "func") return true;
  // The variable on the left cannot be converted, but it may be defined with the other type.
  if (node.type === "assignment_statement" && term === left) return other.type.kind === "string";

  if (["slice", "map", "func"].includes(other.type.kind)) return false;
  if (other.type.kind === "string" && (isNumber(term.type) || term.type.kind === "bool")) {
    // Digits join text, but they are ordered differently from numbers, and `"01"` is not `"1"`.
    return operator === "+"
      ? !result || !isNumber(result)
      : isEquality && (term.type.untyped || isDefined(term.type) || term.type.basic === "rune");
  }
  if (term.type.kind !== "string" || other.type.kind === "string") return true;
  return (
    isNumber(other.type) &&
    (operator !== "+" || (term.constant === undefined && result !== undefined && isNumber(result)))
  );
}

/** Which of two operands is the one to change. */
function blameCriteria(result: GoType | undefined): Criterion<[term: Term, other: Term]>[] {
  const lacksAddress = ([term, other]: [Term, Term]): boolean =>
    other.type.kind === "pointer" && term.type.kind !== "pointer";
  return [
    { name: "is a function that was not called", score: ([term]) => term.type.kind === "func" },
    { name: "was not dereferenced on purpose", score: (way) => !(lacksAddress(way) && unaryOperand(way[0].node, "*")) },
    { name: "is compared with a pointer", score: lacksAddress },
    {
      name: "is a literal, or the other has the wanted type",
      score: ([term, other]) => (term.constant !== undefined && term.type.untyped) || identical(other.type, result),
    },
    { name: "has no defined type to lose", score: ([{ type }]) => !isDefined(type) || type.kind === "interface" },
  ];
}
