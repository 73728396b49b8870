import type { CompileError } from "../../checker/facts.ts";
import type { GoType } from "../../checker/go-type.ts";
import type { Diagnosis } from "../../fix/diagnosis.ts";
import { quote } from "../../fix/quote.ts";
import { typeParamsIn } from "../../repair/generics/inference.ts";
import { explained } from "../../repair/reasons/explained.ts";
import type { RuleContext } from "../../semantic/context.ts";
import type { Node } from "../../syntax/node.ts";
import { sameSpan } from "../../syntax/span.ts";
import type { ErrorRule } from "../rule.ts";

const WHY = "A method is declared in the same package as its type, so that no import can change what a type does.";

export const invalidMethod: ErrorRule = {
  name: "invalid-method",
  family: "mismatch",
  severity: "error",
  general: true,
  doc: {
    summary: "A method has a receiver that Go does not allow, or that does not mean what it seems to",
    problem:
      "The receiver is a built-in, imported, unnamed, pointer or interface type. " +
      "Or it is written `Box[int]` to serve only that instance, which declares a type parameter named `int`.",
    reason: `${WHY} Every instance of a generic type has the same methods.`,
    wrong: 'package example\n\nimport "time"\n\nfunc (d time.Duration) Days() int {\n\treturn int(d.Hours() / 24)\n}\n',
    right: 'package example\n\nimport "time"\n\nfunc Days(d time.Duration) int {\n\treturn int(d.Hours() / 24)\n}\n',
    silent:
      "There is never a fix: a function, a defined type and a struct that embeds the type all change the callers.",
  },
  async diagnose(error, context) {
    const node = context.file(error.at.path)?.nodeAt(error.at);
    if (!node) return undefined;
    if (error.code === "InvalidRecv") return error.given && ofReceiver(context, node, error.given);
    return ofSpecialised(context, error, node);
  },
};

async function ofReceiver({ program }: RuleContext, node: Node, type: GoType): Promise<Diagnosis | undefined> {
  const method = quote(node.closest("method_declaration")?.field("name") ?? "");
  const refused = (what: string, advice: string): Diagnosis =>
    explained(node, `${method} cannot be a method of ${quote(node)}, which ${what}`, advice);
  const isOwn = type.named?.package === (await program.file(node)).package;
  if (type.kind === "interface" && (isOwn || !type.named))
    return refused(
      "is an interface",
      "An interface only lists methods, and has no code of its own. Write a function that takes the interface, or put the method on a struct that the implementations embed.",
    );
  if (type.kind === "pointer")
    return refused(
      "is a pointer type",
      `A receiver is a defined type, or one \`*\` before it. Declare the method on ${quote(`*${type.elem?.text ?? ""}`)}.`,
    );
  if (isOwn || type.kind === "invalid" || type.kind === "typeParam") return undefined;

  const isAlias = node.type === "type_identifier" && (await program.lookup(node.text, node))?.package !== "";
  if (isAlias)
    return refused(
      "is only an alias",
      `${WHY} An alias is another name for the same type; without its \`=\`, it would be a type of this package.`,
    );
  const defined = quote(`type Name ${node.text}`);
  if (!type.named?.package)
    return refused(
      type.basic ? "is built in" : "has no name",
      `${WHY} Define a type of your own, as in ${defined}, and convert to it, or write a plain function.`,
    );
  return refused(
    `belongs to package \`${type.named.package}\``,
    `${WHY} Write a plain function, or embed it in a struct of your own, which keeps its methods. ${defined} works too, and starts with none.`,
  );
}

/** In `func (b Box[int]) Sum()`, `int` is a new name for the type parameter. */
async function ofSpecialised(
  { program }: RuleContext,
  error: CompileError,
  node: Node,
): Promise<Diagnosis | undefined> {
  const receiver = node.closest("method_declaration")?.field("receiver");
  for (const name of receiver?.descendants("type_arguments").flatMap((list) => list.descendants("type_identifier")) ??
    []) {
    if ((await program.lookup(name.text, name.file.root.children[0] ?? name))?.kind !== "type") continue;
    const around = node.type === "field_identifier" || error.code === "MismatchedTypes" ? node.parent : node;
    const operands = await Promise.all(
      [node, ...node.children, ...(around?.children ?? [])].map((part) => program.expression(part)),
    );
    const involved = [error.wanted, ...operands].flatMap((facts) => typeParamsIn(facts?.type));
    if (!involved.some(({ named }) => named?.declaration && sameSpan(named.declaration, name))) continue;
    const instance = quote(name.closest("generic_type") ?? name);
    return explained(
      name,
      `In the receiver ${instance}, ${quote(name)} is not the type but a type parameter of that name`,
      `A receiver declares names for its type's parameters, so a method cannot serve one instance alone. Write a plain function that takes ${instance}, or define a type that embeds it.`,
    );
  }
  return undefined;
}
