import { aType, quote } from "../../fix/quote.ts";
import type { ErrorRule } from "../rule.ts";
import { diagnoseMismatch } from "../../repair/definitions/diagnose.ts";
import { areRivals, isBasic, isNumber } from "../../semantic/kinds.ts";

const DISTINCT =
  "A defined type is distinct from the type that it is defined from, and only an untyped constant fits both.";

export const definedType: ErrorRule = {
  name: "defined-type",
  family: "mismatch",
  severity: "error",
  doc: {
    summary: "A plain string or bool is mixed with a type that is defined from it",
    problem:
      "A `string` is given for a `type Country string`, or the reverse. The fix converts it, which changes only the type.",
    reason: `${DISTINCT} That is what lets a type keep country codes apart from other text.`,
    wrong:
      "package example\n\ntype Country string\n\nfunc Prefix(prefixes map[Country]int, code string) int {\n\treturn prefixes[code]\n}\n",
    right:
      "package example\n\ntype Country string\n\nfunc Prefix(prefixes map[Country]int, code string) int {\n\treturn prefixes[Country(code)]\n}\n",
    silent:
      "There is no fix between two different defined types, such as two kinds of id, since the value is probably the wrong one.",
  },
  diagnose: (error, context) =>
    diagnoseMismatch(error, context, {
      async covers({ value, goal }) {
        if (value.type.kind !== "typeParam")
          return isBasic(value.type) && !isNumber(value.type) && value.type.kind === goal.type.kind;
        const terms = await context.program.terms(value.type);
        return terms.length > 0 && terms.every(({ type }) => type.kind === goal.type.kind && isBasic(type));
      },
      explain: ({ value, goal }) =>
        areRivals(value.type, goal.type)
          ? `${quote(value.type)} and ${quote(goal.type)} are defined separately so that they are not mixed up. ` +
            `Use a value that is ${aType(goal.type)}, or convert explicitly if the same value is meant.`
          : DISTINCT,
    }),
};
