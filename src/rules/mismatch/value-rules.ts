import type { ErrorRule } from "../rule.ts";

export const VALUE_RULES: ErrorRule[] = [];
