import type { CompileError } from "../../checker/facts.ts";
import type { GoType } from "../../checker/go-type.ts";
import { callAround } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import type { ErrorRule } from "../rule.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { shortfall } from "../../repair/interfaces/shortfall.ts";
import { quote } from "../../fix/quote.ts";

export const doesNotImplement: ErrorRule = {
  name: "does-not-implement",
  family: "mismatch",
  severity: "error",
  doc: {
    summary: "A type lacks a method of the interface that it is used as",
    problem: "A method is missing or has another signature. The finding names every one, wanted beside given.",
    reason:
      "A type implements an interface only if each method matches exactly: in name, parameters and results. A result that merely looks the same, or implements the wanted one, is not enough.",
    wrong:
      'package example\n\nimport "io"\n\ntype meter struct{ n int }\n\nfunc (m *meter) Write(s string) { m.n += len(s) }\n\nvar _ io.Writer = &meter{}\n',
    right:
      'package example\n\nimport "io"\n\ntype meter struct{ n int }\n\nfunc (m *meter) Write(p []byte) (int, error) {\n\tm.n += len(p)\n\treturn len(p), nil\n}\n\nvar _ io.Writer = &meter{}\n',
    silent:
      "There is never a fix, since a generated method would be a stub. Where a `&` or an adapter is all that is missing, other rules offer it.",
  },
  async diagnose(error, context) {
    const node = context.file(error.at.path)?.nodeAt(error.at);
    const pair = node && (await pairOf(error, node, context));
    if (!pair || !(hasOwnMethods(pair.given) || error.code === "ImpossibleAssert") || pair.wanted.kind !== "interface")
      return undefined;
    const wording = await shortfall(context.program, pair.given, pair.wanted, "implement");
    if (!wording) return undefined;
    if (error.code !== "ImpossibleAssert") return { ...wording, at: node, candidates: [] };
    const { given, wanted } = pair;
    const isOwn = (given.elem ?? given).named?.package === (await context.program.file(node)).package;
    const held = `${quote(wanted)} only ever holds types that implement it. Test for one of those, or call one of its methods.`;
    const explanation = isOwn ? wording.explanation : held;
    return {
      ...wording,
      at: node,
      message: `The type can never match, because ${wording.message}`,
      explanation,
      candidates: [],
    };
  },
};

async function pairOf(
  { code, given, wanted }: CompileError,
  node: Node,
  { program }: RuleContext,
): Promise<{ given: GoType; wanted: GoType } | undefined> {
  if (code === "ImpossibleAssert") {
    const assertion = node.type === "type_assertion_expression" ? node : undefined;
    const operand = assertion?.field("operand") ?? node.closest("type_switch_statement")?.field("value");
    const [value, type] = await Promise.all([
      operand && program.expression(operand),
      program.expression(assertion?.field("type") ?? node),
    ]);
    return value && type && { given: type.type, wanted: value.type };
  }
  if (!["InvalidIfaceAssign", "InvalidConversion", "IncompatibleAssign"].includes(code) || !given || !wanted)
    return undefined;
  const needsSpreading = wanted.variadic && given.kind === "slice" && callAround(node)?.args.at(-1) === node;
  return needsSpreading ? undefined : { given, wanted: wanted.type };
}

/** A function or an unnamed type was not meant to implement anything, and may need an adapter or a call. */
function hasOwnMethods(type: GoType): boolean {
  const base = type.kind === "pointer" && type.elem ? type.elem : type;
  return base.kind === "interface" || (base.named !== undefined && base.kind !== "func");
}
