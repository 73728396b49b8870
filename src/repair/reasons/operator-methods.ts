import type { GoType } from "../../checker/go-type.ts";
import type { Program } from "../../checker/program.ts";
import { listed, quote } from "../../fix/quote.ts";
import { methodsOnVariable } from "./members.ts";

export const NO_OVERLOADING = "Go's operators work on its basic types, and a type cannot define its own.";

const EQUALITY = ["Equal", "Cmp"];
const ORDER = ["Before", "After", "Less", "Cmp", "Compare"];

/** What the methods that stand in for an operator are called by convention. */
const METHODS: Partial<Record<string, string[]>> = {
  "==": EQUALITY,
  "!=": EQUALITY,
  "<": ORDER,
  "<=": ORDER,
  ">": ORDER,
  ">=": ORDER,
  "+": ["Add"],
  "++": ["Add", "Inc"],
  "-": ["Sub", "Add"],
  "--": ["Add", "Dec"],
  "*": ["Mul"],
  "/": ["Quo", "Div"],
  "%": ["Mod", "Rem"],
};

/** A sentence that names the type's own methods for an operator, if it has any. */
export async function methodsForOperator(
  program: Program,
  type: GoType,
  operator: string,
): Promise<string | undefined> {
  const methods = await methodsOnVariable(program, type);
  const names = (METHODS[operator] ?? METHODS[operator.replace(/=$/, "")] ?? []).filter((name) =>
    methods.some((method) => method.name === name),
  );
  return names.length > 0 ? `Use its method ${listed(names.map(quote), "or")}.` : undefined;
}
