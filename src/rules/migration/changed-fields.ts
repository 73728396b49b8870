import { listed, quote } from "../../fix/quote.ts";
import { withhold } from "../../fix/withheld.ts";
import { zeroValue } from "../../fix/zero-value.ts";
import { closeOf, rewriteList } from "../../repair/migration/lists.ts";
import { sketch } from "../../repair/migration/sketch.ts";
import { isIdentity } from "../../semantic/change/alignment.ts";
import { changedOf } from "../../semantic/change/changed.ts";
import type { Declaration, Index } from "../../semantic/change/declaration.ts";
import { pairOf } from "../../semantic/change/uses.ts";
import { pointee } from "../../semantic/kinds.ts";
import { hasNoEffect } from "../../semantic/local-flow.ts";
import type { Node } from "../../syntax/node.ts";
import type { ErrorRule } from "../rule.ts";
import { attempt, nameOf } from "./wording.ts";

const example = (fields: string, values: string): string =>
  `package example\n\ntype Point struct{ ${fields} int }\n\nvar Corner = Point{${values}}\n`;

export const changedFields: ErrorRule = {
  name: "changed-fields",
  family: "migration",
  severity: "error",
  doc: {
    summary: "A struct has other fields, and a literal without keys still lists the old ones",
    problem: "Fields were added, removed or reordered.",
    reason:
      "A literal without keys must have a value for every field, in order. The fix moves each value to its field. " +
      "A new field gets its zero value, as it does in every literal with keys (`check`).",
    before: example("X, Y", "3, 4"),
    wrong: example("X, Y, Z", "3, 4"),
    right: example("X, Y, Z", "3, 4, 0"),
    silent: "There is no fix if a dropped or moved value has effects.",
  },
  async diagnose({ code, at, wanted, message }, context) {
    const { change: model, program } = context;
    const node =
      model && (code === "InvalidStructLit" || wanted?.place === "field")
        ? context.file(at.path)?.nodeAt(at)
        : undefined;
    // With too few values, the error is about the whole literal, and otherwise about one of them.
    const own = node?.type === "composite_literal" ? node.field("body") : node;
    const isWhole = own?.type === "literal_value" && message.startsWith("too few");
    const literal = isWhole ? own : node?.parent?.closest("literal_value");
    if (!model || !literal || literal.children.some(({ type }) => type === "keyed_element")) return undefined;
    const type = (await program.expression(literal.parent?.type === "composite_literal" ? literal.parent : literal))
      ?.type;
    const pair = type && (await pairOf(pointee(type).named, model));
    if (!pair) return undefined;
    const { matcher } = pair;
    const [before, after, values] = [
      fieldsOf(matcher.was, pair.was),
      fieldsOf(matcher.now, pair.now),
      literal.children,
    ];
    const heirs = before.map((field) => matcher.successorOf(field).match?.now);
    const sources = after.map((field) => (heirs.includes(field) ? heirs.indexOf(field) : undefined));
    const isNew = values.length === after.length && (context.isChanged(literal) || model.setting.isRepaired(literal));
    if (values.length !== before.length || isIdentity(sources, before.length) || isNew) return undefined;

    const names = (fields: Declaration[]): string => listed(fields.map(({ name }) => quote(name)));
    const [added, removed] = [
      after.filter((_, i) => sources[i] === undefined),
      before.filter((_, i) => !sources.includes(i)),
    ];
    const { candidates, obstacle } = await attempt(context, (it) =>
      sketch(it, literal, async ({ draft, actions, doubts }) => {
        const next: (Node | string)[] = [];
        for (const [i, field] of (await program.fields(pointee(type))).entries())
          next.push(values[sources[i] ?? -1] ?? (await zeroValue(draft, field.type)));
        const kept = next.filter((item) => typeof item !== "string");
        const inOrder = values.filter((value) => kept.includes(value));
        for (const value of values.filter((one) => !kept.includes(one) || kept.indexOf(one) !== inOrder.indexOf(one)))
          if (!(await hasNoEffect(context.program, value))) withhold("a dropped or moved value has effects");
        rewriteList(draft, values, next, closeOf(literal));
        actions.push("align the values with the fields");
        if (added.length > 0) doubts.push(`Check that the zero value suits ${names(added)}.`);
        if (removed.length > 0) doubts.push(`Check that nothing should take over the value of ${names(removed)}.`);
      }),
    );
    const changes = [
      added.length > 0 ? `now has ${names(added)}` : "",
      removed.length > 0 ? `no longer has ${names(removed)}` : "",
    ];
    return {
      at: node ?? literal,
      message: `${nameOf(pair.now)} ${listed(changes.filter(Boolean)) || "has its fields in another order"}`,
      explanation: obstacle,
      candidates,
      changed: changedOf(model, pair.was, pair.now),
    };
  },
};

function fieldsOf(index: Index, type: Declaration): Declaration[] {
  return index.membersOf(type).filter(({ kind }) => kind === "field");
}
