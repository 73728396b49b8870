import type { GoType } from "../../checker/go-type.ts";
import { quote } from "../../fix/quote.ts";
import { converted } from "../../syntax/code.ts";
import { derived, subject, type Step, type Value } from "./step.ts";

/** `T(value)` */
export function conversion(value: Value, type: GoType, consequence?: string): Step {
  return {
    result: derived(value, type, async (code, draft) => converted(await draft.type(type), code)),
    action: `convert ${subject(value)} to ${quote(type)}`,
    consequence,
  };
}
