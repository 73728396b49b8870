import type { Rule } from "../rule.ts";
import { decodeTarget } from "./decode-target.ts";
import { lostWrite } from "./lost-write.ts";
import { lostWriteToCopy } from "./lost-write-to-copy.ts";
import { methodSkipped } from "./method-skipped.ts";
import { receiverReassigned } from "./receiver-reassigned.ts";
import { wrongForm } from "./wrong-form.ts";

export const RECEIVER_WARNING_RULES: readonly Rule[] = [
  lostWrite,
  lostWriteToCopy,
  receiverReassigned,
  methodSkipped,
  decodeTarget,
  wrongForm,
];
