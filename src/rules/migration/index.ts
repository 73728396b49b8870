import type { Rule } from "../rule.ts";

export const MIGRATION_RULES: readonly Rule[] = [];
