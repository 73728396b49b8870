import type { ErrorRule } from "../rule.ts";

export const STRUCTURE_RULES: ErrorRule[] = [];
