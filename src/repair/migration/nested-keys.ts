import type { GoType } from "../../checker/go-type.ts";
import type { Draft } from "../../fix/draft.ts";
import { withhold } from "../../fix/withheld.ts";
import { keyedElementOf, type StaleUse } from "../../semantic/change/uses.ts";
import type { Declaration } from "../../semantic/change/declaration.ts";
import { pointee } from "../../semantic/kinds.ts";
import { hasNoEffect } from "../../semantic/local-flow.ts";
import { unaryOperand } from "../../syntax/expressions.ts";
import { dedented } from "../../syntax/statements.ts";
import { closeOf, rewriteList } from "./lists.ts";

/** Puts all the keys of a literal that moved into the struct of `field` in a literal of their own. */
export async function nestKeys(
  draft: Draft,
  { name, was, matcher }: StaleUse,
  now: Declaration,
  field: { name: string; type: GoType },
): Promise<void> {
  const literal = keyedElementOf(name)?.parent ?? withhold("it is no key");
  const elements = literal.children;
  const existing = elements.find(({ children: [key] }) => key?.text === field.name);
  const moved = elements.flatMap((element) => {
    const [key, value] = element.children;
    const old = key && matcher.was.find(was.package, was.owner, key.text);
    const heir = old && matcher.successorOf(old).match?.now;
    return value && heir?.package === now.package && heir.owner === now.owner ? [{ element, value, heir }] : [];
  });
  const [first] = moved;
  if (!first) withhold("no key moved");
  const start = elements.indexOf(first.element);
  for (const [i, { element, value }] of moved.entries()) {
    if ((existing || elements[start + i] !== element) && !(await hasNoEffect(draft.program, value)))
      withhold("a moved value has effects");
  }
  const entries = moved.map(({ element, value, heir }) => `${heir.name}: ${dedented(element, value.text)}`);
  if (existing) {
    const [value] = existing.children[1]?.children ?? [];
    const inner =
      (value && (unaryOperand(value, "&") ?? value).field("body")) ?? withhold("the literal sets that struct already");
    rewriteList(draft, inner.children, [...inner.children, ...entries], closeOf(inner));
    const kept = elements.filter((element) => !moved.some((one) => one.element === element));
    rewriteList(draft, elements, kept, closeOf(literal));
    return;
  }
  const inside = first.element.startsLine
    ? `\n${entries.map((entry) => `\t${entry.replaceAll("\n", "\n\t")},\n`).join("")}`
    : entries.join(", ");
  const type = (field.type.kind === "pointer" ? "&" : "") + (await draft.type(pointee(field.type)));
  const margin = literal.file.indentation(first.element.line);
  const nested = `${field.name}: ${type}{${inside}}`.replaceAll("\n", `\n${margin}`);
  const next = elements.flatMap((element) =>
    element === first.element ? nested : moved.some((one) => one.element === element) ? [] : element,
  );
  rewriteList(draft, elements, next, closeOf(literal));
}
