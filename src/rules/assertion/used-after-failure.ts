import * as z from "zod";
import { list, span, type } from "../../checker/schemas.ts";
import type { Diagnosis } from "../../fix/diagnosis.ts";
import { quote } from "../../fix/quote.ts";
import { nodeAt } from "../../repair/receivers/places.ts";
import type { RuleContext } from "../../semantic/context.ts";
import type { WarningRule } from "../rule.ts";

const failedUse = z.object({ at: span, assertion: span, asked: type });

export const usedAfterFailure: WarningRule = {
  name: "used-after-failure",
  family: "assertion",
  severity: "warning",
  doc: {
    summary: "The result of an assertion is dereferenced or called where its `ok` is false",
    problem: "The program panics whenever it gets there, often in the very code that was to report the failure.",
    reason:
      "An assertion that fails gives the zero value of the asked type, not the value that was asked about. For a " +
      "pointer, an interface, a function or a map, that is nil.",
    wrong: `package example

import "os"

func Describe(err error) string {
	failure, ok := err.(*os.PathError)
	if !ok {
		return failure.Error()
	}
	return failure.Path
}
`,
    right: `package example

import "os"

func Describe(err error) string {
	failure, ok := err.(*os.PathError)
	if !ok {
		return err.Error()
	}
	return failure.Path
}
`,
    silent:
      "Nothing is reported if the variable is given another value first, or for a method that can take a nil receiver. " +
      "There is no fix: either the test is the wrong way round, or another variable was meant.",
  },
  inspect: async (context) =>
    (await context.program.ask("failedUses", {}, list(failedUse))).map((use) => diagnose(context, use)),
};

function diagnose(context: RuleContext, { at, assertion, asked }: z.infer<typeof failedUse>): Diagnosis {
  const name = quote(nodeAt(context, at));
  return {
    at,
    message: `${name} is nil here, because its assertion has failed, so this panics`,
    explanation:
      `Where the \`ok\` is false, ${name} is the zero ${quote(asked)} and not the value that was asked about. ` +
      "Either the test is the wrong way round, or that value was meant.",
    related: [{ at: assertion, message: "this assertion has failed by then" }],
    candidates: [],
  };
}
