import type { WarningRule } from "../rule.ts";

export const RECEIVER_RULES: WarningRule[] = [];
