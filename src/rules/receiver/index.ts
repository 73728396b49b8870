import type { WarningRule } from "../rule.ts";
import { decodeTarget } from "./decode-target.ts";
import { lostWrite } from "./lost-write.ts";
import { methodSkipped } from "./method-skipped.ts";
import { receiverReassigned } from "./receiver-reassigned.ts";

export const RECEIVER_RULES: WarningRule[] = [lostWrite, receiverReassigned, methodSkipped, decodeTarget];
