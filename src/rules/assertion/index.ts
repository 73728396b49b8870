import type { WarningRule } from "../rule.ts";

export const ASSERTION_RULES: WarningRule[] = [];
