import type { CompileError } from "../../checker/facts.ts";
import type { GoType } from "../../checker/go-type.ts";
import type { Program } from "../../checker/program.ts";
import type { Node } from "../../syntax/node.ts";
import { aType, quote } from "../../fix/quote.ts";
import type { Diagnosis } from "../../fix/diagnosis.ts";
import type { ErrorRule } from "../rule.ts";
import { comparedWithNil, isNeverNil } from "../../semantic/nil-comparison.ts";
import { isComparable } from "../../semantic/holders.ts";

export const neverNil: ErrorRule = {
  name: "never-nil",
  family: "mismatch",
  severity: "error",
  doc: {
    summary: "A struct, string or number is compared with `nil`, or given `nil`",
    problem: "`nil` is used to say that a value is absent, but the value's type has no such state.",
    reason:
      "Only pointers, slices, maps, channels, functions and interfaces can be `nil`. Any other variable always holds a value, at first its zero value.",
    wrong: "package example\n\ntype User struct{ Name string }\n\nfunc Known(u User) bool {\n\treturn u != nil\n}\n",
    right: "package example\n\ntype User struct{ Name string }\n\nfunc Known(u *User) bool {\n\treturn u != nil\n}\n",
    silent: "There is never a fix: a zero value, a pointer and a separate `bool` all mean different things.",
  },
  async diagnose(error, context) {
    const node = context.file(error.at.path)?.nodeAt(error.at);
    if (!node) return undefined;
    return error.code === "MismatchedTypes" ? ofComparison(context.program, node) : ofValue(error, node);
  },
};

async function ofComparison(program: Program, node: Node): Promise<Diagnosis | undefined> {
  const operand = comparedWithNil(node);
  const facts = operand && (await program.expression(operand));
  if (!operand?.parent || !facts || !isNeverNil(facts.type)) return undefined;
  const hasIsZero = (await program.methods(facts.type)).some(({ name }) => name === "IsZero");
  const zero = zeroText(facts.type);
  let test = "test a field that is always set";
  if (hasIsZero) test = "call its `IsZero` method";
  else if (await isComparable(program, facts.type))
    test = `compare it with ${quote(zero.endsWith("}") ? `(${zero})` : zero)}`;
  return {
    at: operand.parent,
    message: `${quote(operand)} is ${aType(facts.type)}, which is never \`nil\``,
    explanation:
      facts.mode === "mapIndex"
        ? `A missing key gives the zero value. To learn whether the key is there, write ${quote(`_, ok := ${operand.text}`)}.`
        : `It always holds a value, at first the zero value. If that means "not set", ${test}. If "absent" has to differ from it, use a pointer or a separate \`bool\`.`,
    candidates: [],
  };
}

function ofValue({ code, wanted }: CompileError, node: Node): Diagnosis | undefined {
  if (code !== "IncompatibleAssign" || node.type !== "nil" || !wanted || !isNeverNil(wanted.type)) return undefined;
  const zero = quote(zeroText(wanted.type));
  const isBesideError = wanted.place === "return" && node.parent?.children.at(-1) !== node;
  const verb = wanted.place === "return" ? "returned" : "given";
  return {
    at: node,
    message: `\`nil\` is ${verb} where ${aType(wanted.type)} is needed, which is never \`nil\``,
    explanation: isBesideError
      ? `Beside an error or a false \`ok\`, return the zero value ${zero}. If callers have to tell "none" from that, return a pointer.`
      : `The nearest thing is the zero value ${zero}. If "absent" has to differ from it, use a pointer or a separate \`bool\`.`,
    related:
      wanted.declaration && wanted.name
        ? [{ at: wanted.declaration, message: `${quote(wanted.name)} is declared here` }]
        : [],
    candidates: [],
  };
}

function zeroText(type: GoType): string {
  if (type.kind === "struct" || type.kind === "array") return `${type.text}{}`;
  return type.kind === "string" ? '""' : type.kind === "bool" ? "false" : "0";
}
