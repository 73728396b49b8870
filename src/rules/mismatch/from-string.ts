import { isError, isNamed } from "../../checker/go-type.ts";
import { isBasic, isText, pointee } from "../../semantic/kinds.ts";
import type { Candidate } from "../../fix/diagnosis.ts";
import { returnsError } from "../../fix/pass-error.ts";
import { aType, quote } from "../../fix/quote.ts";
import { hasTextForm } from "../../repair/convert/from-text.ts";
import type { Mismatch } from "../../repair/convert/mismatch.ts";
import { findRoutes } from "../../repair/convert/search.ts";
import { diagnoseMismatch } from "../../repair/definitions/diagnose.ts";
import type { ErrorRule } from "../rule.ts";

export const fromString: ErrorRule = {
  name: "from-string",
  family: "mismatch",
  severity: "error",
  doc: {
    summary: "A string is used where bytes, an error or a number is needed",
    problem:
      "Text stands where another type is needed. The fix converts it to `[]byte` or `[]rune`, makes an error of it with `errors.New`, " +
      "or parses it and passes the parser's error on. A string type made for the purpose, such as `http.Dir` or an error type " +
      "that the function already returns, goes first.",
    reason: "Text may not spell a number, so reading one can fail, and a conversion has no way to say so.",
    wrong: "package example\n\nfunc Port(text string) (int, error) {\n\treturn text, nil\n}\n",
    right:
      'package example\n\nimport "strconv"\n\nfunc Port(text string) (int, error) {\n\tn, err := strconv.Atoi(text)\n\tif err != nil {\n\t\treturn 0, err\n\t}\n\treturn n, nil\n}\n',
    silent:
      "There is no fix when parsing can fail and the function returns no error, when no statement can go before the expression, " +
      "or when the type has a text form of its own and no parser for it.",
  },
  diagnose: (error, context) =>
    diagnoseMismatch(error, context, {
      async covers({ value, goal }) {
        if (isNamed(goal.type, "io", "Reader") && isText(value.type)) return true;
        if (value.type.kind !== "string" || pointee(goal.type).kind === "string") return false;
        const isUsual =
          isBasic(goal.type) || isText(goal.type) || isError(goal.type) || isNamed(goal.type, "time", "Time");
        return isUsual || (await findRoutes(value, goal)).length > 0;
      },
      explain,
    }),
};

async function explain({ node, value, goal: { type, context } }: Mismatch, candidates: Candidate[]): Promise<string> {
  if (isError(type)) return "An `error` is a value with an `Error` method, which a string lacks. No error is `nil`.";
  if (type.kind === "interface" && !isNamed(type, "io", "Reader"))
    return "A string has no methods. Converting it to a defined type gives it that type's methods.";
  if (type.kind === "interface") return "A reader is a value with a `Read` method, which plain text lacks.";
  if (isText(type) && (candidates.length > 0 || !type.named))
    return "A string cannot be changed, so it takes a conversion, which copies the text.";
  if (type.basic === "byte" || type.basic === "rune")
    return "A string holds any number of characters. One character is written in single quotes.";
  if (type.named && candidates.length === 0 && (await hasTextForm(context.program, type))) {
    return `${quote(type)} has a text form of its own. Use one of its constants, or a function that reads that form.`;
  }
  if (value.constant !== undefined && candidates.length === 0)
    return `Go never reads text as ${aType(type)}. Write ${type.named ? "one of its constants" : "a value of that type"} in its place.`;
  const fails = `Text has to be parsed to give ${aType(type)}, and that can fail.`;
  if (candidates.length > 0) return fails;
  return (await returnsError(context.program, node))
    ? `${fails} Parse it in a statement of its own, and return the error.`
    : `${fails} This function returns no error, so decide what bad input means: return an error too, or use a default.`;
}
