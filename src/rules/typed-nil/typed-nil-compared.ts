import { isError } from "../../checker/go-type.ts";
import { aType, quote } from "../../fix/quote.ts";
import type { Warning, WarningRule } from "../rule.ts";
import {
  defeatedTest,
  evidenceOf,
  repeatKeyOf,
  whyNil,
  whyNoGuard,
  whyNotNil,
} from "../../repair/typed-nil/evidence.ts";
import { findTypedNils, type TypedNil } from "../../semantic/nilness/facts.ts";
import { proposeFixes } from "../../repair/typed-nil/index.ts";

export const typedNilCompared: WarningRule = {
  name: "typed-nil-compared",
  family: "typed-nil",
  severity: "warning",
  doc: {
    summary: "A nil pointer, slice, map or function becomes an interface that is then compared with nil",
    problem:
      "A value that may be nil is put in an interface, and later code tests that interface for nil: in the same " +
      "function, in a caller or callee, through a field, or in a library such as `http.NewRequest`. " +
      "The test lets the nil value through, and the first use of it usually panics.",
    reason:
      "An interface holds a type and a value, and equals `nil` only when it has neither. " +
      "A nil `*bytes.Buffer` gives it a type, so the `io.Reader` is not nil.",
    wrong: `package example

import (
	"bytes"
	"net/http"
)

func Build(url string, payload []byte) (*http.Request, error) {
	var body *bytes.Buffer
	if payload != nil {
		body = bytes.NewBuffer(payload)
	}
	return http.NewRequest(http.MethodPost, url, body)
}
`,
    right: `package example

import (
	"bytes"
	"io"
	"net/http"
)

func Build(url string, payload []byte) (*http.Request, error) {
	var body io.Reader
	if payload != nil {
		body = bytes.NewBuffer(payload)
	}
	return http.NewRequest(http.MethodPost, url, body)
}
`,
    silent:
      "The code must show where the nil comes from, and the interface must reach a comparison with nil. So a " +
      "nil-safe receiver or a forwarded `(pointer, error)` that nobody compares is fine. Nothing is reported after " +
      "a nil, `len`, comma-ok or `err` guard or a helper that ends the test or the program on nil, for a callee " +
      "that also tests with `reflect` or `unsafe`, for `(*T)(nil)`, for a " +
      "type parameter, for an `any` that is handed to a dependency, or for a field given to code that takes any " +
      "node of a tree, as `ast.Walk` does. Where a nil-safe method is then called on the interface, " +
      "no fix gives it a plain `nil`.",
  },
  async inspect(context) {
    const all = await findTypedNils(context);
    const diagnoses: Warning[] = [];
    for (const found of all.filter(({ wanted }) => !isError(wanted))) {
      const test = defeatedTest(context, found) ?? "a later nil test lets it through";
      diagnoses.push({
        at: found.node,
        message: headline(found),
        explanation: `${whyNil(found)} ${whyNotNil(found)}, so ${test}.${whyNoGuard(found)}`,
        repeatKey: await repeatKeyOf(context, found),
        related: await evidenceOf(context, found),
        candidates: () => proposeFixes(context, found, all),
      });
    }
    return diagnoses;
  },
};

function headline({ node, given, wanted, result, comparison }: TypedNil): string {
  const value = `${quote(node)} may ${result === undefined ? "be" : "give"} a nil ${quote(given)}`;
  return comparison?.library
    ? `${value}, which ${quote(comparison.library)} takes for a real ${quote(wanted)}`
    : `${value}, which a nil test misses once it is ${aType(wanted)}`;
}
