import { wrongForm } from "../receiver/wrong-form.ts";
import type { WarningRule } from "../rule.ts";
import { failingAssertion } from "./failing-assertion.ts";
import { jsonAssertion } from "./json-assertion.ts";
import { stringOfInteger } from "./string-of-integer.ts";
import { uncheckedAssertion } from "./unchecked-assertion.ts";
import { unsizedBinary } from "./unsized-binary.ts";

/** `wrongForm` belongs to the receiver family, but stands on the same facts as these. */
export const ASSERTION_RULES: WarningRule[] = [
  wrongForm,
  failingAssertion,
  jsonAssertion,
  stringOfInteger,
  unsizedBinary,
  uncheckedAssertion,
];
