import type { Candidate } from "../../fix/diagnosis.ts";
import { quote } from "../../fix/quote.ts";
import { withhold } from "../../fix/withheld.ts";
import { isCallable, paramsOf, type Declaration } from "../../semantic/change/declaration.ts";
import type { StaleUse } from "../../semantic/change/uses.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { isRepeatable } from "../../semantic/effects.ts";
import { converted, textOf, type Code, type Operand } from "../../syntax/code.ts";
import { asCall } from "../../syntax/expressions.ts";
import { parsed } from "../../syntax/fragment.ts";
import type { Node } from "../../syntax/node.ts";
import { dedented } from "../../syntax/statements.ts";
import { fitsCount } from "./arguments.ts";
import { callOf } from "./examples.ts";
import { sketch, type Sketch } from "./sketch.ts";
import { transplant, transplantType } from "./transplant.ts";

const LONGEST = 160;

/** What a declaration only stood for: the type of an alias, the value of a constant, the one expression of a wrapper. */
export function standsFor(old: Declaration): Node | undefined {
  if (old.kind === "type") return old.alias ? parsed("type", old.type) : undefined;
  if (!isCallable(old)) {
    const value = old.value.includes("iota") ? undefined : parsed("expression", old.value);
    return old.kind === "const" || /^[\w.]+$/.test(old.value) ? value : undefined;
  }
  const [only, second] = parsed("body", old.value)?.children[0]?.children ?? [];
  const [value, another] =
    only?.type === "return_statement"
      ? (only.children[0]?.children ?? [])
      : only?.type === "expression_statement"
        ? only.children
        : [];
  const hasLogic = !value || value.text.length > LONGEST || value.descendants("binary_expression").length > 1;
  return second || another || hasLogic ? undefined : value;
}

/** Writes out the old definition in the place of a use. */
export async function inline(context: RuleContext, use: StaleUse): Promise<Candidate[]> {
  const { matcher, was, whole } = use;
  const definition = standsFor(was);
  if (!definition) return [];
  return sketch(context, whole, async (fix) => {
    const { draft, actions } = fix;
    actions.push(`write out what ${quote(was.name)} stood for`);
    if (isCallable(was)) return inlineCall(fix, use, definition);
    const code = await transplant(draft, definition, { matcher, within: was });
    const isTyped = was.kind === "const" && was.type !== "" && !/^[\p{L}_][\w.]*$/u.test(was.value);
    draft.rewrite(
      whole,
      isTyped ? converted(textOf(await transplantType(draft, was.type, { matcher, within: was })), code) : code,
    );
  });
}

async function inlineCall({ draft }: Sketch, use: StaleUse, body: Node): Promise<void> {
  const { matcher, was, whole, operand } = use;
  const [call, inner, params] = [callOf(use), asCall(body), paramsOf(was)];
  const bindings = new Map<string, Operand>(was.receiver && operand ? [[was.receiver.name, operand]] : []);
  const isForwarding = inner?.args.map(({ text }) => text).join() === params.map(({ name }) => name).join();
  const written = (code: Code): Code => ({
    before: dedented(whole, textOf(code)),
    after: "",
    precedence: code.precedence,
  });
  if (inner && isForwarding && inner.spread === (params.at(-1)?.type.startsWith("...") ?? false)) {
    // Only the callee changes, which also serves a use as a value.
    draft.rewrite(whole, written(await transplant(draft, inner.callee, { matcher, within: was, bindings })));
    return;
  }
  if (!call || !fitsCount(call, was)) withhold("it is not called as it was declared");
  const given = was.receiver && operand ? [{ name: was.receiver.name, node: operand }] : [];
  let source = body;
  for (const [i, { name, type }] of params.entries()) {
    const nodes = call.args.slice(i, type.startsWith("...") ? undefined : i + 1);
    given.push(...nodes.map((node) => ({ name, node })));
    if (!type.startsWith("...") || call.spread) bindings.set(name, nodes[0] ?? "");
    else {
      const spread =
        nodes.length === 0 ? new RegExp(`(, )?\\b${name}\\.\\.\\.`) : new RegExp(`(?<=\\b${name})\\.\\.\\.`);
      source =
        (spread.test(body.text) ? parsed("expression", body.text.replace(spread, "")) : undefined) ??
        withhold("its variadic parameter is used as a slice");
      bindings.set(name, nodes.map(({ text }) => text).join(", "));
    }
  }
  const mentions = source.descendants("identifier").map(({ text }) => text);
  const repeatable = await Promise.all(given.map(({ node }) => isRepeatable(draft.program, node)));
  const active = [...new Set(given.filter((_, i) => !repeatable[i]).map(({ name }) => name))];
  if (mentions.filter((name) => active.includes(name)).join() !== active.join()) withhold("an argument has effects");
  draft.rewrite(call.node, written(await transplant(draft, source, { matcher, within: was, bindings })));
}
