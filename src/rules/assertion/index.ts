import type { Rule } from "../rule.ts";
import { failingAssertion } from "./failing-assertion.ts";
import { jsonAssertion } from "./json-assertion.ts";
import { stringOfInteger } from "./string-of-integer.ts";
import { uncheckedAssertion } from "./unchecked-assertion.ts";
import { unsizedBinary } from "./unsized-binary.ts";

export const ASSERTION_RULES: readonly Rule[] = [
  failingAssertion,
  jsonAssertion,
  stringOfInteger,
  unsizedBinary,
  uncheckedAssertion,
];
