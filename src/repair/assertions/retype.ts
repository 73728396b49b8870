import type { Draft } from "../../fix/draft.ts";
import { hoist, movedText } from "../../fix/hoist.ts";
import { withhold } from "../../fix/withheld.ts";
import { assertionSite, type Case, type Plain, type Site } from "../../semantic/assertions/site.ts";
import type { Bridge } from "./bridge.ts";
import { retypeCommaOk } from "./comma-ok.ts";
import { copyLoop } from "./copy-loop.ts";
import { retypeTarget } from "./error-target.ts";
import { capitalized, definedBy, namesFor, respelled } from "./naming.ts";
import { usesOf } from "../../semantic/receivers/variable.ts";
import { adapt } from "./uses.ts";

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
  if (bridge.kind === "copy") return copyPlain(draft, site, bridge);
  draft.replace(site.type, await draft.type(bridge.held));
  const variable = bridge.kind === "address" ? definedBy(site.node) : undefined;
  for (const use of variable ? await usesOf(draft.program, variable) : [site.node]) await adapt(draft, bridge, use);
}

async function copyPlain(draft: Draft, { node, type }: Plain, bridge: Bridge): Promise<void> {
  const held = await draft.type(bridge.held);
  const variable = definedBy(node);
  const statement = variable?.parent?.parent;
  const isStatement = variable !== undefined && statement?.parent?.type === "statement_list";
  const into = isStatement ? variable.text : await draft.name(...namesFor(node), "converted");
  const from = await draft.name(into === "converted" ? "items" : `raw${capitalized(into)}`);
  const loop = await copyLoop(draft, bridge, { from, into, declares: true });
  if (isStatement) {
    draft.replace(variable, from);
    draft.replace(type, held);
    draft.after(statement, loop);
  } else {
    await hoist(draft, node, [`${from} := ${movedText(node, respelled(node, type, held))}`, ...loop]);
    draft.rewrite(node, into);
  }
}

async function retypeCase(draft: Draft, { node, clause, operand }: Case, bridge: Bridge): Promise<void> {
  draft.replace(node, await draft.type(bridge.held));
  const alias = clause.parent?.field("alias")?.children[0];
  const uses = alias && clause.fields("type").length === 1 ? await usesOf(draft.program, alias, clause) : [];
  const first = clause.children.at(-1)?.children[0];
  if (bridge.kind === "copy" && alias && first && uses.length > 0) {
    const into = await draft.name(`${alias.text}Copy`);
    draft.before(first, await copyLoop(draft, bridge, { from: alias.text, into, declares: true, ok: "_" }));
    for (const use of uses) draft.replace(use, into);
  } else {
    for (const use of uses) await adapt(draft, bridge, use);
  }
  // The body may assert again what the case has found.
  for (const again of clause.descendants("type_assertion_expression")) {
    const [type, subject] = [again.field("type"), again.field("operand")];
    if (type?.text === node.text && [operand?.text, alias?.text].includes(subject?.text)) {
      await retype(draft, assertionSite(again, type, subject), bridge);
    }
  }
}
