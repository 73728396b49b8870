import type { GoType } from "../../checker/go-type.ts";
import { uncopyablePart } from "../../checker/library.ts";
import type { Program } from "../../checker/program.ts";
import { callAround, withParentheses } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { isInteger, isNumber, pointee, pointsTo } from "../../semantic/kinds.ts";
import { comparedWithNil, isNeverNil } from "../../semantic/nil-comparison.ts";
import {
  isAddressed,
  isDereferenced,
  isSelected,
  isWritten,
  oppositeOf,
  writerOf,
  type Variable,
} from "../../semantic/variables.ts";
import { demandOn } from "../numbers/demand.ts";
import { isUntyped } from "../numbers/number-conversion.ts";
import { isPrintedAlike, printsAddress } from "../numbers/printing.ts";

/** The uses of a variable, by what they make of a change to its type. */
export interface Tally {
  /** They need the new type, and are errors today. */
  needNewType: Node[];
  /** They compile with either type. */
  acceptEither: Node[];
  /** They need the type that it has. */
  needOldType: Node[];
  /** They compile with either type, but put it in an interface or in a second variable, where the difference shows. */
  noticeChange: Node[];
}

export async function tallyUses(program: Program, { uses, object }: Variable, type: GoType): Promise<Tally> {
  // What must not be copied is meant to reach an interface as a pointer too.
  const staysWhole = pointsTo(type, object.type) && (await uncopyablePart(program, object.type)) !== undefined;
  const isIndirection = pointsTo(type, object.type) || pointsTo(object.type, type);
  const tally: Tally = { needNewType: [], acceptEither: [], needOldType: [], noticeChange: [] };
  for (const use of uses) {
    const [fitsNow, fitsThen] = await Promise.all([object.type, type].map((one) => fits(program, use, one, uses)));
    if (fitsThen === false) tally.needOldType.push(use);
    else if (fitsNow === false || (await followsAnother(program, use, uses)) || printsAddress(use, object.type, type))
      tally.needNewType.push(use);
    else if (isIndirection && definesAnother(use)) tally.noticeChange.push(use);
    else if (
      !staysWhole &&
      (await demandOn(program, use))?.kind === "interface" &&
      !(await isPrintedAlike(program, use, object.type, type))
    )
      tally.noticeChange.push(use);
    else tally.acceptEither.push(use);
  }
  return tally;
}

/** `y := x` makes a snapshot of a value, and an alias of a pointer. */
function definesAnother(use: Node): boolean {
  const list = withParentheses(use).parent;
  const definition = list?.type === "expression_list" ? list.parent : undefined;
  if (definition?.type === "var_spec") return !definition.field("type");
  return definition?.type === "short_var_declaration" && definition.field("right") === list;
}

/** Whether a use compiles if the variable has this type. Nothing if the use does not tell. */
async function fits(program: Program, use: Node, type: GoType, uses: Node[]): Promise<boolean | undefined> {
  const node = withParentheses(use);
  const { parent } = node;
  if (parent && isAddressed(node)) {
    const demand = await demandOn(program, parent);
    return demand && (await program.relation(await program.pointerTo(type), demand)).assignable;
  }
  if (isDereferenced(node)) return type.kind === "pointer";
  if (comparedWithNil(node)) return !isNeverNil(type);
  if (parent?.field("function") === node) return type.kind === "func";
  const wanted = await program.wanted(node);
  const call = callAround(node);
  if (call?.callee.text === "append" && call.args[0] === node)
    return type.kind === "slice" && fits(program, call.node, type, uses).then((fit) => fit ?? true);
  if (wanted?.place === "index") return isInteger(type);
  if (wanted?.name === "format" && type.kind === "string") return false;
  if (wanted?.place === "conversion") return (await program.relation(type, wanted.type)).convertible;
  if (wanted?.variadic && wanted.owner === "append" && type.kind === "string" && wanted.type.kind === "slice")
    return true;
  const demand = await demandOn(program, use, uses);
  if (demand) return (await program.relation(type, demand)).assignable;
  const isSliced = parent?.type === "slice_expression" && parent.field("operand") === node;
  if (isSliced && ["slice", "string"].includes(type.kind)) return fits(program, parent, type, uses);
  if (isSelected(node)) return hasMember(program, type, parent?.field("field")?.text);
  if (type.kind === "string" && parent?.type === "index_expression" && isWritten(node)) return false;
  if (usesAsCollection(node))
    return ["slice", "array", "map", "string"].includes(type.kind) || type.elem?.kind === "array";
  const writer = writerOf(node);
  const isArithmetic =
    parent?.type === "binary_expression" ||
    parent?.operator === "-" ||
    (writer !== undefined && writer.operator !== "=");
  if (isArithmetic && type.kind === "pointer" && !["==", "!="].includes(parent?.operator ?? "")) return false;
  const other = oppositeOf(node) ?? parent?.children.find((child) => child !== node);
  if (!(isArithmetic || writer) || !other || !(await isUntyped(program, other))) return undefined;
  const kind = (await program.evaluate(other.text, other))?.type.kind;
  return kind === "string" || kind === "bool" ? type.kind === kind : isNumber(type);
}

function usesAsCollection(node: Node): boolean {
  const { parent } = node;
  if (parent?.type === "index_expression" || parent?.type === "slice_expression")
    return parent.field("operand") === node;
  if (parent?.type === "range_clause")
    return parent.field("right") === node && parent.field("left")?.children.length === 2;
  return callAround(node)?.callee.text === "len";
}

/** Nothing for a member that is promoted or missing. */
async function hasMember(program: Program, type: GoType, name: string | undefined): Promise<boolean | undefined> {
  if (type.kind === "pointer" && type.elem?.kind === "pointer") return false;
  const holder = type.kind === "interface" ? type : await program.pointerTo(pointee(type));
  const [methods, fields] = await Promise.all([program.methods(holder), program.fields(pointee(type))]);
  if ([...methods, ...fields].some((member) => member.name === name)) return true;
  return fields.some(({ embedded }) => embedded) ? undefined : false;
}

/** In `s = "(" + s`, the left side goes the way of the right, which has no type yet. */
async function followsAnother(program: Program, use: Node, uses: Node[]): Promise<boolean> {
  const value = writerOf(use) && oppositeOf(use);
  const isOwn = value?.descendants("identifier").some((name) => uses.includes(name));
  return value !== undefined && isOwn === true && !(await program.expression(value));
}
