import type { Span } from "../../syntax/span.ts";
import { propose } from "../../fix/draft.ts";
import { listed, quote } from "../../fix/quote.ts";
import type { Candidate } from "../../fix/diagnosis.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { receiverEffects } from "../../semantic/receivers/facts.ts";
import { lineOf } from "./places.ts";
import { keepBodyColumn } from "./body-column.ts";
import { mentionAsValue } from "./mentions.ts";
import {
  editableMethod,
  isNeverCalledOnNil,
  isPublic,
  qualifiedName,
  cautionsOf,
  type MethodSyntax,
} from "./method.ts";

/**
 * Gives pointer methods value receivers, as a list of one candidate or none.
 * There is none if a method writes, locks or compares its receiver, or would come to call itself.
 */
export async function toValueReceiver(context: RuleContext, ...methodNames: Span[]): Promise<Candidate[]> {
  const methods: MethodSyntax[] = [];
  const cautions: string[] = [];
  for (const name of methodNames) {
    const method = editableMethod(context, name);
    const effects = method && (await receiverEffects(context.program, method.name));
    if (method?.receiverType.type !== "pointer_type" || !effects || effects.needsPointer || effects.changes.length > 0)
      return [];
    methods.push(method);
    if (isPublic(method))
      cautions.push(
        `This changes the exported API: every ${quote(method.typeName)} has ${quote(method.name)} now, and calling it on a nil pointer panics.`,
      );
    else if (effects.mayTakeNil && !(await isNeverCalledOnNil(context, method.name)))
      cautions.push(`Calling ${quote(method.name)} on a nil pointer now panics.`);
    for (const leak of effects.leaks.slice(0, 1))
      cautions.push(
        `The code at ${lineOf(context, leak)} will get the address of a copy, so it must not change or keep it.`,
      );
  }
  const [first] = methods;
  if (!first) return [];
  const title = `Give ${listed(methods.map(qualifiedName))} ${methods.length > 1 ? "value receivers" : "a value receiver"}`;
  return propose(context, first.name, { title, ...cautionsOf(cautions) }, async (draft) => {
    for (const { name, receiver, receiverType } of methods) {
      draft.replace({ path: receiverType.path, start: receiverType.start, end: receiverType.start + 1 }, "");
      keepBodyColumn(draft, name, -1);
      if (receiver) await mentionAsValue(draft, receiver);
    }
  });
}
