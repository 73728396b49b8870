import type { Program } from "../../checker/program.ts";
import { quote } from "../../fix/quote.ts";
import { declaredHere, explained } from "../../repair/reasons/explained.ts";
import { asCall, unparenthesized } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import type { ErrorRule } from "../rule.ts";

const COUNTER = "package example\n\ntype Counter struct{ N int }\n\nfunc Reset(x any) {\n";

export const notAssignable: ErrorRule = {
  name: "not-assignable",
  family: "mismatch",
  severity: "error",
  general: true,
  doc: {
    summary: "Something that is not a variable is assigned to",
    problem:
      "The left side is an asserted value, a call's result or a part of one, a byte of a string, a constant or a function.",
    reason:
      "An assertion and a call give a copy that lives in no variable, so a write to it would be lost. Strings and constants never change.",
    wrong: `${COUNTER}\tx.(Counter).N = 0\n}\n`,
    right: `${COUNTER}\tx.(*Counter).N = 0\n}\n`,
    silent:
      "There is never a fix, since it is the code that stores or returns the value that has to change. A map element's field has a rule of its own.",
  },
  async diagnose(error, context) {
    const target = error.code === "UnassignableOperand" ? context.file(error.at.path)?.nodeAt(error.at) : undefined;
    if (!target) return undefined;
    const { program } = context;
    const root = await copyIn(program, target);
    const facts = await program.expression(root);
    if (!facts) return undefined;
    const { type, object } = facts;
    const refused = (reason: string, advice: string): ReturnType<typeof explained> =>
      explained(target, `${quote(target)} cannot be assigned to, because ${reason}`, advice, declaredHere(object));
    const subject = root === unparenthesized(target) ? "it" : quote(root);
    if (type.kind === "string" && subject !== "it")
      return refused(
        "a string never changes",
        "Convert it to `[]byte`, or to `[]rune` for characters, change that and convert it back; or build a new string from slices of this one.",
      );
    if (root.type === "type_assertion_expression") {
      const holder = quote(root.field("operand") ?? root);
      return refused(
        `${subject} is a copy of what ${holder} holds`,
        subject === "it"
          ? `Assign to ${holder} itself, which then holds the new value.`
          : `A value inside an interface never changes. Store a ${quote(`*${type.text}`)} in it and assert that, or copy the value to a variable, change it and assign it to ${holder} again.`,
      );
    }
    if (asCall(root))
      return refused(
        `${subject} is a result, which is a copy`,
        "The write would be lost. Keep the result in a variable, have the function return a pointer, or give it a setter.",
      );
    if (facts.mode === "constant")
      return refused(
        `${subject} is a constant`,
        "A constant is fixed when the program is compiled. Declare it with `var` if it has to change.",
      );
    if (object?.kind === "func" || object?.kind === "method")
      return refused(
        `it is a ${object.kind === "func" ? "declared function" : "method"}`,
        "To replace it, as in a test, call it through a variable or field of its type, or through an interface.",
      );
    return refused(
      `${subject} is not a variable`,
      "Only a variable, a part of one, what a pointer leads to, and a slice's or map's element can be assigned to.",
    );
  },
};

/** The innermost part of `a.b[i].c` that is no variable, which is why the whole is none. */
async function copyIn(program: Program, target: Node): Promise<Node> {
  const node = unparenthesized(target);
  const operand = ["selector_expression", "index_expression"].includes(node.type) ? node.field("operand") : undefined;
  const facts = operand && (await program.expression(operand));
  if (!operand || !facts || facts.object?.kind === "package") return node;
  if (facts.type.kind === "string" && node.type === "index_expression") return operand;
  return (await program.expression(node))?.object?.kind === "method" || facts.mode === "variable"
    ? node
    : copyIn(program, operand);
}
