// Shows that a conversion, or a library function that stands for one, keeps a value.
import { identical, type GoType } from "../../checker/go-type.ts";
import type { Tree } from "../../checker/tree.ts";
import { quote } from "../../fix/quote.ts";
import { isDefined, isDuration, isInteger, isNumber, isText, pointee } from "../../semantic/kinds.ts";
import { isExactAsFloat } from "../../semantic/number-range.ts";
import { doubt } from "../doubt.ts";
import { narrowing, nilFollowed } from "../hazards.ts";
import {
  ancestorsOf,
  calleeOf,
  childrenAs,
  convertedIn,
  nameIn,
  nodesOf,
  quoted,
  syntaxOf,
  type Side,
} from "../trees.ts";

/** The functions that write a number or a truth value out in full, with the arguments that follow the value. */
const FORMATTERS = new Map([
  ["strconv.Itoa", ""],
  ["strconv.FormatInt", "10"],
  ["strconv.FormatUint", "10"],
  ["strconv.FormatBool", ""],
]);

/** False for a conversion of which nothing is known. */
export async function conversionKeeps(side: Side, conversion: Tree, operand: Tree): Promise<boolean> {
  const [from, to] = [operand.type, conversion.type];
  if (!from || !to) return false;
  if (isNumber(from) && isNumber(to)) return numberKeeps(side, conversion, operand, from, to);
  if (to.kind === "string" && isInteger(from)) return from.basic === "rune" && !from.named;
  if (from.kind !== to.kind) return [from, to].some(isBytes) && [from, to].some(({ kind }) => kind === "string");
  if (from.kind === "func" && operand.kind !== "FuncLit" && nameIn(operand)?.symbol?.kind !== "func") {
    // An adapter puts the function into an interface, which is not nil even if the function is.
    const risk = await nilFollowed(side, operand);
    if (risk) doubt(risk);
  }
  const [source, target] = [pointee(from), pointee(to)];
  if (isNumber(source) && isDefined(target)) doubt(unitDoubt(side, operand, target));
  // A struct's conversion keeps each field under its name. Any other type may be there for its methods.
  return ["struct", "func"].includes(source.kind) || !(isDefined(source) && isDefined(target));
}

async function numberKeeps(side: Side, conversion: Tree, operand: Tree, from: GoType, to: GoType): Promise<boolean> {
  const loss = await narrowing(side, conversion);
  if (loss) doubt(loss);
  if (!isInteger(from) && isInteger(to)) doubt(`Check that ${quoted(side, operand)} fits in ${quote(to)}.`);
  if (isInteger(from) && !isInteger(to)) {
    if (nodesOf(operand).some(({ kind, token }) => kind === "BinaryExpr" && token === "/"))
      doubt("The division drops the fraction first.");
    if (!(await isExactAsFloat(side.program, from, syntaxOf(side, operand))))
      doubt(`${quote(to)} rounds a whole number of more than 15 digits.`);
  }
  const isSubtracted = ancestorsOf(conversion).some(({ token }) => token === "-" || token === "-=");
  if (from.kind === "int" && to.kind === "uint" && isSubtracted)
    doubt("A negative difference becomes a very large one.");
  if (isDuration(from)) doubt(`Check that the number is meant in nanoseconds, which ${quoted(side, operand)} counts.`);
  if (isDefined(to) && !identical(from, to) && !isCountOfUnits(conversion)) doubt(unitDoubt(side, operand, to));
  return true;
}

/** In `time.Duration(n) * time.Second` or `delay / time.Duration(n)`, the conversion only gives a count. */
function isCountOfUnits(conversion: Tree): boolean {
  const { parent } = conversion;
  const [left, right] = parent?.children ?? [];
  const scales =
    ["*", "*="].includes(parent?.token ?? "") || (["/", "/="].includes(parent?.token ?? "") && right === conversion);
  const unit = left === conversion ? right : left;
  const count = convertedIn(conversion)?.type;
  if (!scales || !unit?.type || !isDuration(unit.type) || convertedIn(unit) || !count || isDefined(count)) return false;
  return unit.constant === undefined || nodesOf(unit).some(({ symbol }) => symbol?.package === "time");
}

function unitDoubt(side: Side, operand: Tree, type: GoType): string {
  return `The number stays as it is. Check that ${quoted(side, operand)} already counts what ${quote(type)} does.`;
}

function isBytes(type: GoType): boolean {
  return isText(type) && type.elem?.identity === "uint8";
}

/** Whether a call writes a plain number as its digits, or wraps text that is known to be there as an error. */
export function functionKeeps(call: Tree, operand: Tree, written: Tree): boolean {
  const callee = calleeOf(call);
  const name = `${callee?.package ?? ""}.${callee?.name ?? ""}`;
  if (name === "errors.New") return operand.constant !== undefined && operand.constant !== '""';
  const further = childrenAs(call, "Args").map(({ constant }) => constant);
  // A byte or a rune may be meant as a character, and a defined type as its name.
  const type = written.type ?? operand.type;
  const isPlain = type !== undefined && !isDefined(type) && !["byte", "uint8", "rune"].includes(type.basic ?? "");
  return isPlain && FORMATTERS.get(name) === further.slice(1).join();
}

/** Whether a call asks for the text of a value that has no other: one that no conversion makes a string of. */
export function methodKeeps(call: Tree, { type }: Tree): boolean {
  const held = type && pointee(type);
  const hasRival = !held || held.kind === "string" || isText(held);
  return ["String", "Error"].includes(calleeOf(call)?.name ?? "") && call.type?.identity === "string" && !hasRival;
}
