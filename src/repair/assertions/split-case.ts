import { identical, type GoType } from "../../checker/go-type.ts";
import { applyEdits, type Edit } from "../../syntax/edits.ts";
import type { Node } from "../../syntax/node.ts";
import { dedented } from "../../syntax/statements.ts";
import { buildEdits, type Draft } from "../../fix/draft.ts";
import { withhold } from "../../fix/withheld.ts";
import { assertionSite } from "../../semantic/assertions/site.ts";
import { cross, type Bridge } from "./bridge.ts";
import { retype } from "./retype.ts";

/** The assertions in a clause that repeat this one. */
export function repeatsOf(assertion: Node, clause: Node): Node[] {
  return clause.descendants("type_assertion_expression").filter(({ text }) => text === assertion.text);
}

/** Gives each type of a `case` a clause of its own, in which the assertion suits that type. */
export async function splitCase(
  draft: Draft,
  clause: Node,
  types: GoType[],
  bridges: (Bridge | undefined)[],
  wanted: GoType,
): Promise<void> {
  const listed = clause.fields("type");
  const [first, last] = [listed[0], listed.at(-1)];
  if (!first || !last || listed.length !== types.length) withhold("the case also lists nil");
  if (clause.descendants("labeled_statement").length > 0) withhold("a label cannot be repeated");
  const { file, path } = clause;
  const end = file.lineEnd(file.position(clause.start + Buffer.byteLength(clause.text.trimEnd())).line);
  if (end >= (clause.parent?.end ?? 0)) withhold("the switch ends on the same line");
  const clauses: string[] = [];
  for (const [index, type] of types.entries()) {
    const edits = await editsFor(
      draft,
      clause,
      bridges[index] ?? (identical(type, wanted) ? undefined : withhold("no conversion")),
    );
    const shifted = edits.map((edit) => ({ ...edit, start: edit.start - last.end, end: edit.end - last.end }));
    if (shifted.some(({ start }) => start < 0)) withhold("the body needs an import");
    clauses.push(`${listed[index]?.text ?? ""}${applyEdits(file.bytes.subarray(last.end, end), shifted).toString()}`);
  }
  draft.replace({ path, start: first.start, end }, clauses.map((text) => dedented(clause, text)).join("\ncase "));
}

async function editsFor({ context, at }: Draft, clause: Node, bridge: Bridge | undefined): Promise<Edit[]> {
  const operand = at.field("operand");
  const isAlias = operand !== undefined && operand.text === clause.parent?.field("alias")?.text;
  if (!bridge && !isAlias) return [];
  const edits = await buildEdits(context, at, async (draft) => {
    for (const assertion of repeatsOf(at, clause)) {
      if (!isAlias && bridge) {
        await retype(draft, assertionSite(assertion, assertion.field("type"), undefined), bridge);
      } else if (operand && bridge?.kind !== "copy") {
        // In a clause with one type, the switch's variable has that type.
        draft.rewrite(assertion, bridge ? await cross(draft, bridge, operand.text) : operand.text);
      }
    }
  });
  return edits ?? withhold("one of the types cannot be converted");
}
