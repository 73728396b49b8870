import type { Rule } from "../rule.ts";
import { catchAllError } from "./catch-all-error.ts";
import { failingAssertion } from "./failing-assertion.ts";
import { jsonAssertion } from "./json-assertion.ts";
import { stringOfInteger } from "./string-of-integer.ts";
import { uncheckedAssertion } from "./unchecked-assertion.ts";
import { unsizedBinary } from "./unsized-binary.ts";
import { usedAfterFailure } from "./used-after-failure.ts";
import { wrappedError } from "./wrapped-error.ts";

export const ASSERTION_RULES: readonly Rule[] = [
  failingAssertion,
  wrappedError,
  catchAllError,
  usedAfterFailure,
  jsonAssertion,
  stringOfInteger,
  unsizedBinary,
  uncheckedAssertion,
];
