import type { Diagnosis } from "../../fix/diagnosis.ts";
import { quote } from "../../fix/quote.ts";
import { byCode, declaredHere, explained, type Explainer } from "../../repair/reasons/explained.ts";
import type { RuleContext } from "../../semantic/context.ts";
import type { Node } from "../../syntax/node.ts";
import type { ErrorRule } from "../rule.ts";

const TILDE = "`~T` stands for the types whose underlying type is `T`.";
const IDS = "package example\n\ntype ID int\n\n";

export const invalidConstraint: ErrorRule = {
  name: "invalid-constraint",
  family: "mismatch",
  severity: "error",
  general: true,
  doc: {
    summary: "A constraint lists a term that Go does not allow, or is used as an ordinary type",
    problem:
      "`~` stands before a defined type or an interface, a union has a term with methods or two terms that overlap, " +
      "or an interface that lists types is the type of a variable.",
    reason: `${TILDE} An interface that lists types exists only for the compiler: Go has no union values.`,
    wrong: `${IDS}func Same[T ~ID](id T) T {\n\treturn id\n}\n`,
    right: `${IDS}func Same[T ~int](id T) T {\n\treturn id\n}\n`,
    silent: "There is never a fix, since each choice admits other types.",
  },
  diagnose: (error, context) => byCode(EXPLAINERS, error, context),
};

const EXPLAINERS: Record<string, Explainer> = {
  InvalidUnion: ofTerm,
  MisplacedConstraintIface: (node, _, { given }) =>
    explained(
      node,
      `${quote(node)} can only constrain a type parameter, and cannot be the type of a value`,
      `An interface that lists types, or is \`comparable\`, exists only for the compiler. Declare a type parameter, as in ${quote(`[T ${node.text}]`)}, and use \`T\`. To mix types in one variable or slice, use \`any\` or an interface of methods.`,
      declaredHere(given?.named),
    ),
};

async function ofTerm(node: Node, { program }: RuleContext): Promise<Diagnosis | undefined> {
  const name = node.type === "negated_type" ? node.children[0] : node;
  const type = name && (await program.expression(name))?.type;
  if (!name || !type) return undefined;
  if (name !== node && type.kind === "interface")
    return explained(
      node,
      `${quote(name)} is an interface, so \`~\` does not apply to it`,
      `${TILDE} Without it, the interface already admits every type that implements it.`,
    );
  if (name !== node && type.named)
    return explained(
      node,
      `${quote(node)} admits no type, because ${quote(name)} is not an underlying type`,
      `${TILDE} That of ${quote(name)}, and of any type defined from it, is ${quote(type.underlying)}. Write ${quote(`~${type.underlying.text}`)} for them all, or ${quote(name)} for this one.`,
      declaredHere(type.named),
    );
  if (type.kind === "interface")
    return explained(
      node,
      `${quote(node)} cannot be one of a union's alternatives`,
      "An interface that has methods or is `comparable` can only be required as well, on a line of its own. To accept either, take `any` and use a type switch.",
    );
  return explained(
    node,
    `${quote(node)} overlaps another term of this union`,
    `Each type may be listed once. ${TILDE.replace(/\.$/, ", `T` itself among them.")}`,
  );
}
