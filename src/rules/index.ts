import { ASSERTION_RULES } from "./assertion/index.ts";
import { compileError } from "./mismatch/compile-error.ts";
import { STRUCTURE_RULES } from "./mismatch/structure-rules.ts";
import { VALUE_RULES } from "./mismatch/value-rules.ts";
import { RECEIVER_RULES } from "./receiver/index.ts";
import type { Rule } from "./rule.ts";
import { TYPED_NIL_RULES } from "./typed-nil/index.ts";

/** Every rule. Those for compile errors are asked in this order, so the specific ones come first. */
export const RULES: readonly Rule[] = [
  ...STRUCTURE_RULES,
  ...VALUE_RULES,
  compileError,
  ...TYPED_NIL_RULES,
  ...RECEIVER_RULES,
  ...ASSERTION_RULES,
];
