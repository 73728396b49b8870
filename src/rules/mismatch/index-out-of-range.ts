import { quote } from "../../fix/quote.ts";
import { explained } from "../../repair/reasons/explained.ts";
import { isInteger, pointee } from "../../semantic/kinds.ts";
import type { ErrorRule } from "../rule.ts";

export const indexOutOfRange: ErrorRule = {
  name: "index-out-of-range",
  family: "mismatch",
  severity: "error",
  general: true,
  doc: {
    summary: "A constant index is negative, or past the end of an array",
    problem: "`xs[-1]` is written for the last element, or an array's length for its last index.",
    reason: "Indexes run from 0 to one less than the length, and Go checks a constant one when it compiles.",
    wrong: "package example\n\nfunc Last(xs []int) int {\n\treturn xs[-1]\n}\n",
    right: "package example\n\nfunc Last(xs []int) int {\n\treturn xs[len(xs)-1]\n}\n",
    silent: "There is never a fix.",
  },
  async diagnose(error, context) {
    const { program } = context;
    const node = error.code === "InvalidIndex" ? context.file(error.at.path)?.nodeAt(error.at) : undefined;
    const index = node && (await program.evaluate(node.text, node));
    const operand = node?.parent?.field("operand");
    if (!node || !operand || index?.constant === undefined || !isInteger(index.type)) return undefined;
    if (index.constant.startsWith("-")) {
      const fromEnd = quote(`len(${operand.text})${index.constant}`);
      return explained(
        node,
        `The index ${quote(node)} is negative`,
        `Go does not count from the end. Write ${fromEnd}, once it is known to be that long.`,
      );
    }
    const type = (await program.expression(operand))?.type;
    const length = type && pointee(type).length;
    return explained(
      node,
      `The index ${quote(node)} is past the end of ${quote(operand)}`,
      `${length === undefined ? "Its length is constant" : `Its length is ${length}`}, and indexes run from 0 to one less than that.`,
    );
  },
};
