import type { Program } from "../../checker/program.ts";
import type { Node } from "../../syntax/node.ts";
import type { Draft } from "../../fix/draft.ts";
import { takerOf } from "../../semantic/sole-value.ts";

/** The names of the `x := value` that starts an `if` or `switch`, if they can be declared before it, where they live longer. */
export async function namesFreeOfHeader(program: Program, value: Node): Promise<string[] | undefined> {
  const declaration = takerOf(value);
  const header = declaration?.parent;
  if (declaration?.type !== "short_var_declaration" || header?.field("initializer") !== declaration) return undefined;
  if (header.parent?.type !== "statement_list") return undefined;
  const names = declaration.field("left")?.children.map(({ text }) => text) ?? [];
  const later = header.parent.children.filter(({ start }) => start >= header.end);
  const isMentioned = later.some((node) =>
    node.descendants("identifier").some(({ text }) => text !== "_" && names.includes(text)),
  );
  const visible = await Promise.all(names.map((name) => program.lookup(name, header)));
  return isMentioned || visible.some(Boolean) ? undefined : names;
}

/** Removes that `x := value;` from its header. */
export function dropInitializer(draft: Draft, value: Node): void {
  const { path, start, end, file } = value.closest("short_var_declaration") ?? value;
  draft.replace({ path, start, end: end + (/^ *;? */.exec(file.slice(end, end + 4))?.[0].length ?? 0) }, "");
}
