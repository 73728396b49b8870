import type { CompileError } from "../../checker/facts.ts";
import { type GoType } from "../../checker/go-type.ts";
import type { Program } from "../../checker/program.ts";
import { callAround } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { statementAround } from "../../syntax/statements.ts";
import { propose, type Draft } from "../../fix/draft.ts";
import { quote } from "../../fix/quote.ts";
import type { Diagnosis } from "../../fix/diagnosis.ts";
import type { ErrorRule } from "../rule.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { ZERO_LITERAL, zeroVariable } from "../../fix/zero-variable.ts";
import { comparedWithNil } from "../../semantic/nil-comparison.ts";
import { takerOf } from "../../semantic/sole-value.ts";
import { isComparable } from "../../semantic/holders.ts";

const WHY =
  "Generic code must work for every type that the constraint allows, and no literal suits them all. A variable that is declared without a value does.";

export const typeParameterZero: ErrorRule = {
  name: "type-parameter-zero",
  family: "mismatch",
  severity: "error",
  doc: {
    summary: "`nil`, `0` or `T{}` is written for the zero value of a type parameter",
    problem: "Generic code returns, stores or compares with a literal that only some of its type arguments have.",
    reason: WHY,
    wrong:
      "package example\n\nfunc Last[T any](items []T) (T, bool) {\n\tif len(items) == 0 {\n\t\treturn nil, false\n\t}\n\treturn items[len(items)-1], true\n}\n",
    right:
      "package example\n\nfunc Last[T any](items []T) (T, bool) {\n\tif len(items) == 0 {\n\t\tvar zero T\n\t\treturn zero, false\n\t}\n\treturn items[len(items)-1], true\n}\n",
    silent: "A comparison with `nil` gets a fix only if the type parameter is comparable.",
  },
  async diagnose(error, context) {
    const node = context.file(error.at.path)?.nodeAt(error.at);
    if (!node) return undefined;
    if (error.code === "MismatchedTypes") return ofComparison(context, node);
    const type = await zeroOf(context.program, error, node);
    if (type?.kind !== "typeParam") return undefined;
    const site = error.code === "InvalidConversion" ? (callAround(node)?.node ?? node) : node;
    return {
      at: site,
      message: `${quote(site)} is not a value of the type parameter ${quote(type)}`,
      explanation: WHY,
      candidates: await propose(context, site, { title: `Use the zero value of ${quote(type)}` }, (draft) =>
        writeZero(draft, site, type),
      ),
    };
  },
};

/** The type whose zero value a node was meant to be. */
async function zeroOf(program: Program, { code, wanted }: CompileError, node: Node): Promise<GoType | undefined> {
  const name = code === "InvalidLit" && node.field("body")?.children.length === 0 ? node.field("type") : undefined;
  if (name) return (await program.expression(name))?.type;
  return ["IncompatibleAssign", "InvalidConversion"].includes(code) && ZERO_LITERAL.test(node.text)
    ? wanted?.type
    : undefined;
}

async function ofComparison(context: RuleContext, node: Node): Promise<Diagnosis | undefined> {
  const operand = comparedWithNil(node);
  const type = operand && (await context.program.expression(operand))?.type;
  const nil = operand?.parent?.children.find((child) => child !== operand);
  if (!operand?.parent || !nil || type?.kind !== "typeParam") return undefined;
  const canCompare = await isComparable(context.program, type);
  const label = {
    title: `Compare with the zero value of ${quote(type)}`,
    consequence: 'Where it is not a pointer, `0`, `""` and an empty struct count as absent too.',
  } as const;
  return {
    at: operand.parent,
    message: `${quote(operand)} has the type parameter ${quote(type)} as its type, which may not have a \`nil\``,
    explanation: `${quote(type)} could be an \`int\` or a struct. Use ${quote(`*${type.text}`)} if only pointers are meant, or ${canCompare ? "" : "constrain it by `comparable` and "}compare with its zero value.`,
    candidates: canCompare ? await propose(context, nil, label, (draft) => writeZero(draft, nil, type)) : [],
  };
}

async function writeZero(draft: Draft, site: Node, type: GoType): Promise<void> {
  const { parent } = site;
  const name = await draft.type(type);
  if (parent?.type === "unary_expression" && parent.operator === "&") {
    draft.replace(parent, `${await draft.builtin("new")}(${name})`);
    return;
  }
  const statement = statementAround(site);
  const owner = takerOf(site);
  const declared =
    owner?.type === "var_spec"
      ? owner.field("name")
      : owner === statement && owner.type === "short_var_declaration"
        ? owner.field("left")
        : undefined;
  if (owner && declared) {
    draft.replace(owner, `${owner === statement ? "var " : ""}${declared.text} ${name}`);
    return;
  }
  draft.rewrite(site, await zeroVariable(draft, site, type));
}
