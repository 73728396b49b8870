import { callAround } from "../../syntax/expressions.ts";
import { propose } from "../../fix/draft.ts";
import { quote } from "../../fix/quote.ts";
import type { Candidate } from "../../fix/diagnosis.ts";
import type { ErrorRule } from "../rule.ts";
import { textMethod, toBytes } from "../../repair/convert/to-text.ts";
import { diagnoseMismatch } from "../../repair/definitions/diagnose.ts";
import { isBasic, isDefined, isInteger, isText, pointee } from "../../semantic/kinds.ts";
import { labelOf } from "../../fix/label.ts";
import type { Mismatch } from "../../repair/convert/mismatch.ts";

export const toString: ErrorRule = {
  name: "to-string",
  family: "mismatch",
  severity: "error",
  doc: {
    summary: "A number, an error or bytes are used where a string is needed",
    problem:
      "A value stands where text is needed. The fix calls its `Error` or `String` method if it has one, converts bytes and runes, " +
      "and formats any other number as decimal digits, over its type's whole range.",
    reason:
      "Go turns nothing into text by itself; only `fmt` looks for a `String` method. " +
      "`string(n)` compiles, but it gives the character with that code, not the digits.",
    wrong: 'package example\n\nfunc Link(page int) string {\n\treturn "/list?page=" + page\n}\n',
    right:
      'package example\n\nimport "strconv"\n\nfunc Link(page int) string {\n\treturn "/list?page=" + strconv.Itoa(page)\n}\n',
    silent:
      "There is no fix when a number is compared with text, or is given for a defined string type, whose values are usually names.",
  },
  diagnose: (error, context) =>
    diagnoseMismatch(error, context, {
      async covers({ value, goal }) {
        const { type } = value;
        if (goal.type.kind !== "string") return (await toBytes(value, goal)).length > 0;
        const isBytes = pointee(type).kind === "array" && pointee(type).elem?.identity === "uint8";
        return isBasic(type) || isText(type) || isBytes || (await textMethod(value, goal)) !== undefined;
      },
      instead: formatArgument,
      async explain({ value, goal }) {
        const method = await textMethod(value, goal);
        if (method) return `Go does not call \`${method}\` by itself; only \`fmt\` and its like do.`;
        if (isDefined(goal.type) && !isText(value.type))
          return `The values of ${quote(goal.type)} are text, often from a fixed set. Use one of its constants, or format the value and convert that.`;
        if (isText(value.type)) return "A string cannot be changed, so it takes a conversion, which copies the text.";
        if (!isInteger(value.type) || value.type.basic === "rune") return "Go turns nothing into text by itself.";
        return "Go turns nothing into text by itself, and converting a number with `string` gives one character, not its digits.";
      },
    }),
};

/** Text that is made of a value must not become a format, where a `%` in it would be read as a verb. */
async function formatArgument({ node, value, goal }: Mismatch): Promise<Candidate[] | undefined> {
  const { context, place } = goal;
  const call = callAround(node);
  const callee = call && (await context.program.expression(call.callee));
  if (place?.name !== "format" || !callee?.type.variadic || call?.args.at(-1) !== node) return undefined;
  const wraps =
    callee.object?.package === "fmt" && place.owner === "Errorf" && (await textMethod(value, goal)) === "Error";
  const isBytes = isText(value.type) && value.type.elem?.basic !== "rune";
  if (isText(value.type) && !isBytes) return undefined;
  const verb = wraps ? "%w" : isBytes ? "%s" : value.type.basic === "rune" ? "%c" : "%v";
  return propose(context, node, labelOf([`format ${quote(node)} with \`${verb}\``]), (draft) => {
    draft.insert(node.path, node.start, `"${verb}", `);
  });
}
