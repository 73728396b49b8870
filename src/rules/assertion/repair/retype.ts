import { withParentheses } from "../../../syntax/expressions.ts";
import type { Node } from "../../../syntax/node.ts";
import type { Draft } from "../../fixing/draft.ts";
import { hoist, movedText } from "../../fixing/hoist.ts";
import { withhold } from "../../fixing/withheld.ts";
import { assertionSite, type Case, type Plain, type Site } from "../held/site.ts";
import type { Bridge } from "./bridge.ts";
import { retypeCommaOk } from "./comma-ok.ts";
import { copyLoop } from "./copy-loop.ts";
import { retypeTarget } from "./error-target.ts";
import { adapt, usesOf } from "./uses.ts";

/** Makes a site ask for the type that is held, while the code after it goes on with the wanted one. */
export async function retype(draft: Draft, site: Site, bridge: Bridge): Promise<void> {
  switch (site.form) {
    case "plain":
      return retypePlain(draft, site, bridge);
    case "commaOk":
      return retypeCommaOk(draft, site, bridge);
    case "case":
      return retypeCase(draft, site, bridge);
    case "target":
      return retypeTarget(draft, site, bridge);
    case "unwritten":
      withhold("the type is not written here");
  }
}

async function retypePlain(draft: Draft, site: Plain, bridge: Bridge): Promise<void> {
  const { node, type } = site;
  const variable = definedBy(node);
  const held = await draft.type(bridge.held);
  if (bridge.kind === "copy") {
    const from = await draft.name(bridge.held.kind === "map" ? "entries" : "items", "raw");
    if (variable?.parent?.parent?.parent?.type === "statement_list") {
      draft.replace(variable, from);
      draft.replace(type, held);
      return draft.after(
        variable.parent.parent,
        await copyLoop(draft, bridge, { from, into: variable.text, declares: true }),
      );
    }
    const into = await draft.name("converted");
    const assertion = node.file.slice(node.start, type.start) + held + node.file.slice(type.end, node.end);
    const loop = await copyLoop(draft, bridge, { from, into, declares: true });
    await hoist(draft, node, [`${from} := ${movedText(node, assertion)}`, ...loop]);
    return draft.rewrite(node, into);
  }
  draft.replace(type, held);
  const uses = bridge.kind === "address" && variable ? await usesOf(draft.program, variable) : [node];
  for (const use of uses) await adapt(draft, bridge, use);
}

/** The `x` of `x := expression`. */
export function definedBy(expression: Node): Node | undefined {
  const statement = withParentheses(expression).parent?.parent;
  const names = statement?.type === "short_var_declaration" ? statement.field("left")?.children : undefined;
  return names?.length === 1 ? names[0] : undefined;
}

async function retypeCase(draft: Draft, { node, clause, operand }: Case, bridge: Bridge): Promise<void> {
  draft.replace(node, await draft.type(bridge.held));
  const alias = clause.parent?.field("alias")?.children[0];
  if (alias && clause.fields("type").length === 1) {
    for (const use of await usesOf(draft.program, alias, clause)) await adapt(draft, bridge, use);
  }
  // The body may assert again what the case has found.
  for (const again of clause.descendants("type_assertion_expression")) {
    const [type, subject] = [again.field("type"), again.field("operand")];
    if (type?.text === node.text && [operand?.text, alias?.text].includes(subject?.text)) {
      await retype(draft, assertionSite(again, type, subject), bridge);
    }
  }
}
