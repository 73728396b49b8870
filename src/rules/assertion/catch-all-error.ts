import type { Diagnosis } from "../../fix/diagnosis.ts";
import { quote } from "../../fix/quote.ts";
import { catchAllErrors, type CatchAll } from "../../semantic/assertions/errors.ts";
import type { WarningRule } from "../rule.ts";

export const catchAllError: WarningRule = {
  name: "catch-all-error",
  family: "assertion",
  severity: "warning",
  doc: {
    summary: "A `case` or `errors.As` target has a type that is only `error` by another name",
    problem: "It is meant to pick out one kind of error, and takes them all.",
    reason:
      "`type Timeout error` declares an interface with the one method `Error`. Converting to it leaves no mark on the " +
      "value, and every error implements it.",
    wrong: `package example

type Timeout error

func ShouldRetry(err error) bool {
	_, ok := err.(Timeout)
	return ok
}
`,
    right: `package example

type Timeout struct{ error }

func ShouldRetry(err error) bool {
	_, ok := err.(Timeout)
	return ok
}
`,
    silent:
      "Nothing is reported for `error` itself, or for an interface with a further method. There is no fix, since " +
      "only the author knows which errors are of that kind.",
  },
  inspect: async ({ program }) => (await catchAllErrors(program)).map(diagnose),
};

function diagnose({ at, asked }: CatchAll): Diagnosis {
  const name = quote(asked);
  const declaration = asked.named?.declaration;
  return {
    at,
    message: `Every error matches ${name}, which is only \`error\` by another name`,
    explanation:
      `${name} is an interface with no method but \`Error\`, so converting to it leaves no mark on an error. ` +
      "To tell these errors from others, make it a struct that wraps one.",
    related: declaration ? [{ at: declaration, message: `${name} is declared here` }] : [],
    repeatKey: asked.identity,
    candidates: [],
  };
}
