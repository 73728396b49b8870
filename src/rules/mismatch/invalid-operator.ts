import type { CompileError } from "../../checker/facts.ts";
import { isNamed, type GoType } from "../../checker/go-type.ts";
import type { Program } from "../../checker/program.ts";
import type { Diagnosis } from "../../fix/diagnosis.ts";
import { aType, quote } from "../../fix/quote.ts";
import { whyNotComparable } from "../../repair/reasons/comparability.ts";
import { byCode, explained, type Explainer } from "../../repair/reasons/explained.ts";
import { testFor } from "../../repair/reasons/unrelated-types.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { isComparable } from "../../semantic/holders.ts";
import { isNumber, pointee } from "../../semantic/kinds.ts";
import { writerOf } from "../../semantic/variables.ts";
import { withParentheses } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import type { ErrorRule } from "../rule.ts";
import { methodsForOperator, NO_OVERLOADING } from "../../repair/reasons/operator-methods.ts";

const ONLY_BOOL = "Only a `bool` is true or false in Go.";
const ORDERS = ["<", "<=", ">", ">="];

export const invalidOperator: ErrorRule = {
  name: "invalid-operator",
  family: "mismatch",
  severity: "error",
  general: true,
  doc: {
    summary: "An operator or a condition is given a type that it does not work on",
    problem:
      "Slices or structs that hold one are compared with `==`, times with `<`, a float is taken `%`, or a number, pointer or error stands as a condition. " +
      "The finding names the field that is to blame, and the function or method that does the job.",
    reason: `${NO_OVERLOADING} ${ONLY_BOOL}`,
    wrong: "package example\n\nfunc Same(a, b []string) bool {\n\treturn a == b\n}\n",
    right: 'package example\n\nimport "slices"\n\nfunc Same(a, b []string) bool {\n\treturn slices.Equal(a, b)\n}\n',
    silent: "There is never a fix. Where a `*`, a call or an assertion is all that is missing, other rules offer it.",
  },
  diagnose: (error, context) => byCode(EXPLAINERS, error, context),
};

const EXPLAINERS: Record<string, Explainer> = {
  UndefinedOp: ofOperand,
  NonNumericIncDec: ofOperand,
  InvalidShiftOperand: (node, _, { given }) =>
    given &&
    explained(
      node,
      given.untyped
        ? `${quote(node)} would be a float here, and only an integer can be shifted`
        : `${quote(node)} is ${aType(given)}, and only an integer can be shifted`,
      given.untyped
        ? `A constant that is shifted by a variable takes the type that the whole shift is used as. Give it one, as in ${quote(`int(${node.text})`)}, and convert the result.`
        : "Convert it to an integer type, or multiply by a power of two with `math.Ldexp`.",
    ),
  InvalidCond: (node, _, { given }) =>
    given &&
    explained(
      node,
      `${quote(node)} is ${aType(given)}, but a condition must be a \`bool\``,
      `${ONLY_BOOL} ${testFor(given, node.text)}`,
    ),
  DivByZero: (node) =>
    explained(
      node,
      `The divisor ${quote(node)} is a constant zero`,
      "Integer constants divide without a fraction, so `1 / 2` is zero too. For an infinity or NaN, use `math.Inf` or `math.NaN`.",
    ),
};

async function ofOperand(
  node: Node,
  { program }: RuleContext,
  { given }: CompileError,
): Promise<Diagnosis | undefined> {
  const operation = writerOf(node) ?? withParentheses(node).parent;
  const operator = operation?.operator ?? (operation && /(\+\+|--)$/.exec(operation.text)?.[0]);
  if (!given || !operation || !operator) return undefined;
  const plain = operation.type === "assignment_statement" ? operator.slice(0, -1) : operator;
  return explained(
    node,
    `${quote(node)} is ${aType(given)}, which has no operator \`${operator}\``,
    await advice(program, node, given, plain),
  );
}

async function advice(program: Program, node: Node, type: GoType, operator: string): Promise<string> {
  if (operator === "!") return `${ONLY_BOOL} ${testFor(type, node.text).replace("!=", "==").replace("> 0", "== 0")}`;
  if (operator === "&&" || operator === "||") {
    const fallback =
      operator === "||" && (await isComparable(program, type))
        ? " For the first value that is not zero, use `cmp.Or`."
        : "";
    return `${ONLY_BOOL} ${testFor(type, node.text)}${fallback}`;
  }
  const kind = operator === "!=" ? "==" : ORDERS.includes(operator) ? "<" : operator;
  const own = await methodsForOperator(program, type, operator);
  if (kind === "==") return `${await whyNotComparable(program, type)} ${own ?? equality(type)}`.trim();
  if (kind === "<") return `Only numbers and strings have an order. ${own ?? ordering(type)}`;
  if (own) return `${NO_OVERLOADING} ${own}`;
  if (type.kind === "pointer" && !isNumber(pointee(type)))
    return "Go has no pointer arithmetic. Use a slice and an index.";
  if (type.kind === "float")
    return `Only integers have it. ${operator === "%" ? "Use `math.Mod`, or convert both sides to an integer type." : operator === "^" ? "It is exclusive or; for a power, use `math.Pow`." : "Convert it to an integer type first."}`;
  if (type.kind === "bool")
    return "A `bool` is not a number. It has `&&`, `||` and `!`, and `!=` serves as exclusive or.";
  if (type.kind === "string")
    return operator === "*"
      ? "To repeat a string, use `strings.Repeat`."
      : operator === "%"
        ? "To fill in a format, use `fmt.Sprintf`."
        : "A string has `+` and the comparisons. To calculate with its digits, parse it with `strconv`.";
  if (type.kind === "slice" && operator === "+")
    return "To join two slices, use `append(a, b...)` or `slices.Concat`. To add their elements, write a loop.";
  return `${NO_OVERLOADING} Calculate with its parts, or write a function for it.`;
}

function equality({ kind, elem }: GoType): string {
  if (kind === "func") return "To tell functions apart, keep a name or an id beside each.";
  if (kind === "slice")
    return `Use \`${elem?.identity === "uint8" ? "bytes" : "slices"}.Equal\` to compare the elements.`;
  return kind === "map"
    ? "Use `maps.Equal` to compare the entries."
    : "Compare the parts one by one, or use `reflect.DeepEqual`.";
}

function ordering(type: GoType): string {
  if (type.kind === "slice") return "Compare its `len`, or its elements with `slices.Compare`.";
  if (type.kind === "bool") return "Comparisons do not chain: write `a < b && b < c`.";
  return isNamed(type, "", "error")
    ? "Use `errors.Is`."
    : "Compare one of its parts, or write a function for the order.";
}
