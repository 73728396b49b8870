import type { WarningRule } from "../rule.ts";

export const TYPED_NIL_RULES: WarningRule[] = [];
