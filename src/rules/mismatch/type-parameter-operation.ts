import type { CompileError } from "../../checker/facts.ts";
import type { GoType } from "../../checker/go-type.ts";
import type { Program } from "../../checker/program.ts";
import { called } from "../../syntax/code.ts";
import type { Node } from "../../syntax/node.ts";
import { propose } from "../../fix/draft.ts";
import { listed, quote } from "../../fix/quote.ts";
import type { ErrorRule } from "../rule.ts";
import { constraintOf } from "../../repair/generics/constraint.ts";
import { writerOf } from "../../semantic/variables.ts";

const WHY = "Generic code is checked once, for every type that the constraint allows.";

const CONTAINER_ACTIONS: Record<string, string> = {
  InvalidRangeExpr: "ranged over",
  NonIndexableOperand: "indexed",
  NonSliceableOperand: "sliced",
  InvalidLen: "given to `len`",
  InvalidAppend: "given to `append`",
};

export const typeParameterOperation: ErrorRule = {
  name: "type-parameter-operation",
  family: "mismatch",
  severity: "error",
  doc: {
    summary: "Generic code does something that its constraint does not allow",
    problem:
      "A value of a type parameter is compared, calculated with, ranged over or asserted, or a field or method is selected on it.",
    reason: `${WHY} What the callers happen to pass does not count.`,
    wrong: "package example\n\nfunc Same[T any](a, b T) bool {\n\treturn a == b\n}\n",
    right: "package example\n\nfunc Same[T comparable](a, b T) bool {\n\treturn a == b\n}\n",
    silent:
      "Only an assertion or a type switch gets a fix. A tighter constraint changes what callers may pass, so the finding names it and leaves the choice.",
  },
  async diagnose(error, context) {
    const { program } = context;
    const found = context.file(error.at.path)?.nodeAt(error.at);
    const node = error.code === "MissingFieldOrMethod" ? found?.parent?.field("operand") : found;
    const type = node && (await program.expression(node))?.type;
    const words = node && type?.kind === "typeParam" ? await wordsFor(program, error, node, type) : undefined;
    if (!node || !type || !words) return undefined;
    const constraint = await constraintOf(program, type);
    const declaration = type.named?.declaration;
    const isAsserted = error.code === "InvalidAssert" || error.code === "InvalidTypeSwitch";
    const subject = node.text === type.text ? quote(type) : `${quote(node)} is a ${quote(type)}, which`;
    return {
      at: node,
      message: `${subject} is ${isAsserted ? "a type parameter" : `constrained only by ${quote(constraint)}`}, so it ${words.fault}`,
      explanation: words.advice,
      related: declaration ? [{ at: declaration, message: `${quote(type)} is constrained here` }] : [],
      candidates: isAsserted
        ? await propose(context, node, { title: `Convert ${quote(node)} to \`any\` first` }, async (draft) =>
            draft.rewrite(node, called(await draft.builtin("any"), node)),
          )
        : [],
    };
  },
};

async function wordsFor(
  program: Program,
  { code }: CompileError,
  node: Node,
  type: GoType,
): Promise<{ fault: string; advice: string } | undefined> {
  const action = CONTAINER_ACTIONS[code];
  if (action) {
    const terms = (await program.terms(type)).map((term) => quote(term.type));
    const reason =
      terms.length > 1 ? ` ${listed(terms.slice(0, 3))} differ, and this needs one underlying type for them all.` : "";
    return {
      fault: `cannot be ${action}`,
      advice: `${WHY}${reason} Make the element the type parameter, as in \`[]E\` or \`S ~[]E\`.`,
    };
  }
  switch (code) {
    case "InvalidAssert":
    case "InvalidTypeSwitch":
      return {
        fault: "cannot be asserted",
        advice:
          "Only an interface value has a type to ask for when the program runs, and a type parameter is not an interface.",
      };
    case "IncomparableMapKey":
      return {
        fault: "cannot be a map's key",
        advice: `${WHY} Keys are compared with \`==\`, so constrain ${quote(type)} by \`comparable\`.`,
      };
    case "MissingFieldOrMethod":
      return {
        fault: `has no ${quote(node.parent?.field("field") ?? "")}`,
        advice:
          "A type parameter has the methods of its constraint and never any fields, even if all of its types do. Add a method to the constraint, or take a function that reads the value.",
      };
    case "UndefinedOp":
    case "NonNumericIncDec": {
      const operation = writerOf(node) ?? node.parent;
      const operator = operation?.operator ?? operation?.text.slice(-2) ?? "";
      return {
        fault: `cannot be used with ${quote(operator)}`,
        advice: `${WHY} ${await constraintFor(program, node, operator)}`,
      };
    }
    default:
      return undefined;
  }
}

async function constraintFor(program: Program, at: Node, operator: string): Promise<string> {
  if (operator === "==" || operator === "!=") return "`comparable` admits the types that have `==`.";
  const isOrder = ["<", "<=", ">", ">="].includes(operator);
  if (isOrder && (await program.file(at)).goVersion >= 21) return "`cmp.Ordered` admits the types that have an order.";
  return "List only types that have the operator, as in `~int | ~float64`.";
}
