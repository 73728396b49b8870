import type { GoType } from "../../checker/go-type.ts";
import { propose } from "../../fix/draft.ts";
import { listed, quote } from "../../fix/quote.ts";
import type { Candidate } from "../../fix/diagnosis.ts";
import type { RuleContext } from "../../semantic/context.ts";
import type { Instance } from "./inference.ts";

/** Writes type arguments after those that the instance has. */
export function supply(
  context: RuleContext,
  { name, written }: Instance,
  types: GoType[],
  consequence?: string,
): Promise<Candidate[]> {
  const title = `Supply the type ${types.length === 1 ? "argument" : "arguments"} ${listed(types.map(quote))}`;
  const label = { title, consequence };
  return propose(context, name, label, async (draft) => {
    const list = (await Promise.all(types.map((type) => draft.type(type)))).join(", ");
    const last = written.at(-1);
    draft.insert(name.path, (last ?? name).end, last ? `, ${list}` : `[${list}]`);
  });
}

/** `Cache[K, V]` */
export function withParams({ name, generic }: Instance): string {
  return quote(`${name.text}[${generic.typeParams.map(({ text }) => text).join(", ")}]`);
}
