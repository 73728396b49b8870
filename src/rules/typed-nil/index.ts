import type { Rule } from "../rule.ts";
import { typedNilCompared } from "./typed-nil-compared.ts";
import { typedNilError } from "./typed-nil-error.ts";
import { typedNilResult } from "./typed-nil-result.ts";

export const TYPED_NIL_RULES: readonly Rule[] = [typedNilError, typedNilCompared, typedNilResult];
