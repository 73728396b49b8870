import { isError } from "../../checker/go-type.ts";
import { FUNCTIONS } from "../../syntax/expressions.ts";
import { quote } from "../../fix/quote.ts";
import type { Diagnosis } from "../../fix/diagnosis.ts";
import type { RuleContext } from "../../semantic/context.ts";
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
import { meaningOfNil } from "../../semantic/nilness/failure-path.ts";
import { proposeFixes } from "../../repair/typed-nil/index.ts";
import { holderOf, returnOf } from "../../semantic/nilness/syntax.ts";

export const typedNilError: WarningRule = {
  name: "typed-nil-error",
  family: "typed-nil",
  severity: "warning",
  doc: {
    summary: "A nil pointer, slice, map or function becomes an `error` that is not nil",
    problem:
      "A value of a concrete error type that may be nil is returned, assigned or passed as an `error`. " +
      "Every `err != nil` then reports a failure that did not happen, and calling `Error` usually panics.",
    reason:
      "An interface holds a type and a value, and equals `nil` only when it has neither. " +
      "A nil `*FieldError` gives it a type, so the `error` is not nil.",
    wrong: `package example

type FieldError struct{ Field string }

func (e *FieldError) Error() string { return e.Field + " is missing" }

func Validate(name string) error {
	var problem *FieldError
	if name == "" {
		problem = &FieldError{Field: "name"}
	}
	return problem
}
`,
    right: `package example

type FieldError struct{ Field string }

func (e *FieldError) Error() string { return e.Field + " is missing" }

func Validate(name string) error {
	var problem *FieldError
	if name == "" {
		problem = &FieldError{Field: "name"}
	}
	if problem == nil {
		return nil
	}
	return problem
}
`,
    silent:
      "The code must show where the nil comes from: a variable that is not set on every path, a function that " +
      "returns nil, a field that may be unset, a map lookup, or a callback whose result another caller tests for " +
      "nil. Nothing is reported after a nil, `len`, comma-ok or `err` guard, after a helper that ends the test or " +
      "the program on nil, after a flag or a receive that only comes about with the pointer set, for a wrapper that " +
      "is given a checked error, for a callee that looks inside the interface, or for `(*T)(nil)`. On a failure " +
      "path no fix is offered, because `return nil` would turn the failure into a success. One pointer that is " +
      "given to one function in many places is one finding.",
  },
  async inspect(context) {
    const all = await findTypedNils(context);
    const diagnoses: Warning[] = [];
    for (const found of all.filter(({ wanted }) => isError(wanted))) {
      diagnoses.push({
        at: found.node,
        ...(meaningOfNil(found) === "failure" ? failureWording(found) : await wording(context, found)),
        repeatKey: await repeatKeyOf(context, found),
        related: await evidenceOf(context, found),
        candidates: () => proposeFixes(context, found, all),
      });
    }
    return diagnoses;
  },
};

type Words = Pick<Diagnosis, "message" | "explanation">;

async function wording(context: RuleContext, found: TypedNil): Promise<Words> {
  const test = defeatedTest(context, found) ?? "`err != nil` is true even then";
  return {
    message: await headline(context, found),
    explanation: `${whyNil(found)} ${whyNotNil(found)}, so ${test}.${whyNoGuard(found)}`,
  };
}

async function headline({ program }: RuleContext, found: TypedNil): Promise<string> {
  const { node, result } = found;
  if (returnOf(node)) return `${returner(found)} returns a non-nil \`error\` even when nothing failed`;
  const holder = holderOf(node);
  const target = holder?.field("left")?.children[result ?? holder.field("right")?.children.indexOf(node) ?? 0];
  const outcome = result === undefined ? "is nil" : "succeeds";
  if (target) return `${quote(target)} is a non-nil \`error\` even when ${quote(node)} ${outcome}`;
  const { place, name, owner } = (await program.wanted(node)) ?? {};
  if (place === "argument" && owner)
    return `${quote(owner)} is given a non-nil \`error\` even when ${quote(node)} is nil`;
  if (name) return `${quote(name)} is a non-nil \`error\` even when ${quote(node)} is nil`;
  return `${quote(node)} becomes a non-nil \`error\` even when it is nil`;
}

function failureWording(found: TypedNil): Words {
  return {
    message: `${returner(found)} can fail with an \`error\` that holds a nil ${quote(found.given)}`,
    explanation:
      `${whyNil(found)} ${whyNotNil(found)}, so callers see a failure that has no cause, and calling \`Error\` on it ` +
      "may panic. A plain `nil` would turn this failure into a success, so return another error for that case.",
  };
}

function returner({ node }: TypedNil): string {
  const name = node.closest(...FUNCTIONS)?.field("name");
  return name ? quote(name) : "This function literal";
}
