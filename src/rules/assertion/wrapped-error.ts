import { aType } from "../../fix/quote.ts";
import { unwrapFixes } from "../../repair/assertions/errors-as.ts";
import { repeatKeyOf, sourceNotes, subjectOf } from "../../repair/assertions/evidence.ts";
import { wrappedErrors, type WrappedError } from "../../semantic/assertions/errors.ts";
import { isProbe, siteOf } from "../../semantic/assertions/site.ts";
import type { RuleContext } from "../../semantic/context.ts";
import type { Warning, WarningRule } from "../rule.ts";

const MOST_WRAPPERS = 3;

export const wrappedError: WarningRule = {
  name: "wrapped-error",
  family: "assertion",
  severity: "warning",
  doc: {
    summary: "An assertion or `case` asks for an error that always arrives wrapped in another",
    problem: "The branch never runs, or the assertion panics, although the error that it is for has happened.",
    reason:
      "An assertion sees only the outermost error. `fmt.Errorf` with `%w`, `errors.Join` and a type with an `Unwrap` " +
      "method each make a new one, and only `errors.As` and `errors.AsType` look inside it.",
    wrong: `package example

import "fmt"

type Sold struct{ Seat int }

func (*Sold) Error() string { return "sold" }

func book(seat int) error { return fmt.Errorf("book: %w", &Sold{seat}) }

func IsSold(seat int) bool {
	_, ok := book(seat).(*Sold)
	return ok
}
`,
    right: `package example

import (
	"errors"
	"fmt"
)

type Sold struct{ Seat int }

func (*Sold) Error() string { return "sold" }

func book(seat int) error { return fmt.Errorf("book: %w", &Sold{seat}) }

func IsSold(seat int) bool {
	return errors.As(book(seat), new(*Sold))
}
`,
    silent:
      "Nothing is reported if the error may also arrive bare, as it may from another module's code, or if the function " +
      "goes on with `errors.As`. There is no fix for an assertion without an `ok`, since nothing says what to do on a failure.",
  },
  async inspect(context) {
    const warnings: Warning[] = [];
    for (const found of await wrappedErrors(context.program)) warnings.push(...(await diagnose(context, found)));
    return warnings;
  },
};

async function diagnose(context: RuleContext, found: WrappedError): Promise<Warning[]> {
  const { asked, checked, values, wrappers } = found;
  const site = await siteOf(context, { ...found, unwraps: false });
  // A test may be there to show that the error is wrapped.
  if (!site || (isProbe(site) && site.node.path.endsWith("_test.go"))) return [];
  const outcome = site.form === "case" ? "case never runs" : `assertion ${checked ? "always fails" : "panics"}`;
  return [
    {
      at: site.node,
      message: `${subjectOf(site)} holds ${aType(asked)} only wrapped in another error, so this ${outcome}`,
      explanation: "An assertion sees only the outermost error. `errors.As` looks through the wrappers.",
      related: [
        ...wrappers
          .filter(({ path }) => context.file(path))
          .slice(0, MOST_WRAPPERS)
          .map((at) => ({ at, message: "it is wrapped here" })),
        ...sourceNotes(context, values),
      ],
      repeatKey: repeatKeyOf(asked, values),
      candidates: () => unwrapFixes(context, site),
    },
  ];
}
