import { quote } from "../../fix/quote.ts";
import { evidenceOf, whyNil, whyNotNil } from "../../repair/typed-nil/evidence.ts";
import { proposeFixes } from "../../repair/typed-nil/index.ts";
import { findTypedNilResults } from "../../semantic/nilness/facts.ts";
import { FUNCTIONS } from "../../syntax/expressions.ts";
import type { Warning, WarningRule } from "../rule.ts";

export const typedNilResult: WarningRule = {
  name: "typed-nil-result",
  family: "typed-nil",
  severity: "warning",
  offByDefault: true,
  doc: {
    summary: "An exported function returns a nil pointer in an interface beside an error",
    problem:
      "A function that other modules can call returns an interface and an `error`, and when it fails the interface " +
      "holds a nil pointer. A caller that cleans up with `if conn != nil { conn.Close() }` then panics.",
    reason:
      "An interface holds a type and a value, and equals `nil` only when it has neither. " +
      "Passing on the results of a call converts its nil `*os.File` too, so the `io.ReadCloser` is not nil.",
    wrong: `package example

import (
	"io"
	"os"
)

func Open(name string) (io.ReadCloser, error) {
	return os.Open(name)
}
`,
    right: `package example

import (
	"io"
	"os"
)

func Open(name string) (io.ReadCloser, error) {
	file, err := os.Open(name)
	if err != nil {
		return nil, err
	}
	return file, nil
}
`,
    silent:
      "Most callers never look at a result that comes with an error, so this is for libraries that want to promise " +
      "a plain `nil`. Nothing is reported in tests, in `main` or `internal` packages, or for unexported functions. " +
      "If the repository itself compares the result with nil, `typed-nil-compared` reports it.",
  },
  async inspect(context) {
    const all = await findTypedNilResults(context);
    const diagnoses: Warning[] = [];
    for (const found of all) {
      const exit = found.exit && context.file(found.exit.path)?.nodeAt(found.exit);
      const name = quote(exit?.closest(...FUNCTIONS)?.field("name") ?? "");
      const leaves = exit && exit.line !== found.node.line ? [{ at: exit, message: "It is returned here" }] : [];
      diagnoses.push({
        at: found.node,
        message: `${name} returns a non-nil ${quote(found.wanted)} beside its error`,
        explanation: `${whyNil(found)} ${whyNotNil(found)}, so a caller that tests it for nil goes on to use it.`,
        related: [...(await evidenceOf(context, found)), ...leaves],
        candidates: () => proposeFixes(context, found, all),
      });
    }
    return diagnoses;
  },
};
