import type { Expression } from "../../checker/facts.ts";
import { isNamed, type GoType } from "../../checker/go-type.ts";
import type { Node } from "../../syntax/node.ts";
import { aType, quote } from "../../fix/quote.ts";
import type { ErrorRule } from "../rule.ts";
import { nameTheValue, valuesOf } from "../../repair/names/value-of-type.ts";
import { hiddenBy } from "../../repair/reasons/hidden-name.ts";
import type { Program } from "../../checker/program.ts";
import type { Candidate } from "../../fix/diagnosis.ts";
import { propose } from "../../fix/draft.ts";
import { labelOf } from "../../fix/label.ts";
import { demandOn } from "../../repair/numbers/demand.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { suffixed } from "../../syntax/code.ts";

const NOUNS: Record<string, string> = {
  const: "a constant",
  func: "a function",
  method: "a method",
  field: "a field",
  param: "a parameter",
  receiver: "the receiver",
  builtin: "a built-in function",
};

export const valueAsType: ErrorRule = {
  name: "value-as-type",
  family: "mismatch",
  severity: "error",
  doc: {
    summary: "A value stands where a type is needed, or a type where a value is",
    problem:
      "A variable is used as a type. Often it holds a `reflect.Type`, or it hides a type or package of the same name.",
    reason:
      "Types are fixed when the program is compiled, and values exist only when it runs, so neither can stand for the other.",
    wrong:
      'package example\n\nimport "reflect"\n\nfunc Blank(sample any) any {\n\tkind := reflect.TypeOf(sample)\n\tvar blank kind\n\treturn blank\n}\n',
    right: "package example\n\nfunc Blank[T any](sample T) T {\n\tvar blank T\n\treturn blank\n}\n",
    silent:
      "The only fixes are for a type's name: the one variable of that type in scope, or the one value of an empty struct.",
  },
  async diagnose(error, context) {
    if (error.code !== "NotAType" && error.code !== "NotAnExpr") return undefined;
    const { program } = context;
    const found = context.file(error.at.path)?.nodeAt(error.at);
    const node = found?.parent?.type === "qualified_type" ? found.parent : found;
    if (!node) return undefined;
    const facts = await program.evaluate(node.text, node);
    if (error.code === "NotAnExpr") {
      if (facts?.mode !== "type") return undefined;
      const message = `${quote(node)} is a type, but a value is needed here`;
      const explanation = await adviceOnType(program, node, facts);
      return { at: node, message, explanation, candidates: await valuesFor(context, node, facts.type) };
    }
    const name = node.field("package") ?? node;
    const object = await program.lookup(name.text, name);
    const culprit = object?.kind === "package" ? facts?.object : object;
    if (!culprit) return undefined;
    const subject = quote(culprit === object ? name : node);
    const outer = (await hiddenBy(program, name))?.kind;
    const hidden = outer === "type" || outer === "package" ? outer : undefined;
    const noun = NOUNS[culprit.kind] ?? "a variable";
    return {
      at: node,
      message: hidden
        ? `${quote(node)} is not a type here, because ${noun} named ${subject} hides the ${hidden}`
        : `${quote(node)} is ${culprit === object && name !== node ? "a field" : noun}, but a type is needed here`,
      explanation: hidden ? `Rename it, so that ${subject} means the ${hidden} again.` : adviceOnValue(facts),
      related: culprit.declaration ? [{ at: culprit.declaration, message: `${subject} is declared here` }] : [],
      candidates: [],
    };
  },
};

function adviceOnValue(facts: Expression | undefined): string {
  if (isNamed(facts?.type, "reflect", "Type")) {
    return (
      "A `reflect.Type` describes a type while the program runs, and the compiler needs one before that. " +
      "Use a type parameter if the caller knows the type, or `reflect.New` and `reflect.Zero` if it does not."
    );
  }
  const own = facts && facts.type.kind !== "func" && !facts.type.untyped ? ` This is ${aType(facts.type)}.` : "";
  return `Types are fixed when the program is compiled, so a value cannot name one.${own} Write the type's own name, or use a type parameter.`;
}

async function valuesFor(context: RuleContext, node: Node, type: GoType): Promise<Candidate[]> {
  // `T.(type)` and `reflect.TypeOf(x) == T` are about the type itself.
  if (node.parent?.field("value") === node || node.parent?.type === "binary_expression") return [];
  if (type.kind !== "struct" || (await context.program.fields(type)).length > 0)
    return nameTheValue(context, node, await valuesOf(context, type, node));
  return propose(context, node, labelOf([`write its one value, ${quote(`${node.text}{}`)}`]), (draft) =>
    draft.rewrite(node, suffixed(node, "{}")),
  );
}

async function adviceOnType(program: Program, node: Node, { type }: Expression): Promise<string> {
  if (node.parent?.type === "type_switch_statement" || node.parent?.type === "type_assertion_expression")
    return `Only a value's type can be tested. Test a variable of it, as in \`any(v).(type)\`; without one, declare ${quote(`var v ${node.text}`)}.`;
  if (isNamed(await demandOn(program, node), "reflect", "Type"))
    return `A \`reflect.Type\` is a value that describes a type: ${quote(`reflect.TypeFor[${node.text}]()`)}. To test what an interface holds, ${quote(`v, ok := x.(${node.text})`)} is simpler.`;
  if (type.kind === "interface")
    return "An interface has no values of its own. Pass a value of a type that implements it.";
  const example = ["struct", "slice", "map", "array"].includes(type.kind) ? `${node.text}{}` : `var v ${node.text}`;
  return `A type cannot be passed or stored. Make a value of it, as in ${quote(example)}, or hand it to a generic function in square brackets.`;
}
