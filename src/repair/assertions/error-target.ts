import { prefixed } from "../../syntax/code.ts";
import { asCall, callAround, unaryOperand, unparenthesized } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { contains } from "../../syntax/span.ts";
import type { Draft } from "../../fix/draft.ts";
import { withhold } from "../../fix/withheld.ts";
import { zeroValue } from "../../fix/zero-value.ts";
import type { Target } from "../../semantic/assertions/site.ts";
import type { Bridge } from "./bridge.ts";
import { alwaysReaches, hasSucceeded, isKnownNotNil } from "../../semantic/local-flow.ts";
import { usesOf } from "../../semantic/receivers/variable.ts";
import { adapt } from "./uses.ts";

/** Makes the target of `errors.As` a pointer to the type that is held. */
export async function retypeTarget(draft: Draft, site: Target, bridge: Bridge): Promise<void> {
  const target = unparenthesized(site.target);
  const addressed = unaryOperand(target, "&");
  if (target.type === "identifier" && bridge.kind === "dereference") {
    // It already has the held type, and only its address is missing.
    draft.rewrite(target, prefixed("&", target));
  } else if (addressed?.type === "identifier") {
    await retypeVariable(draft, site, addressed, bridge);
  } else if (isBlank(target)) {
    draft.rewrite(target, `${await draft.builtin("new")}(${await draft.type(bridge.held)})`);
  } else {
    withhold("the target is not a local variable");
  }
}

/** `T{}`, `&T{}` or `new(T)` */
function isBlank(value: Node): boolean {
  const literal = unaryOperand(value, "&") ?? value;
  return (
    asCall(value)?.callee.text === "new" ||
    (literal.type === "composite_literal" && literal.field("body")?.children.length === 0)
  );
}

async function retypeVariable(draft: Draft, site: Target, variable: Node, bridge: Bridge): Promise<void> {
  const object = (await draft.program.expression(variable))?.object;
  if (object?.kind !== "local" || !object.declaration) withhold("the target is not a local variable");
  const name = variable.file.nodeAt(object.declaration);
  await redeclare(draft, name, bridge);
  const uses = await usesOf(draft.program, name);
  const calls = new Map(uses.map((use) => [use, fillingCall(use, site)]));
  const fills = [...calls.values()].filter((call) => call !== undefined);
  for (const use of uses.filter((use) => !calls.get(use))) {
    const succeeded = await Promise.all(fills.map((call) => hasSucceeded(draft.program, call, use)));
    if (bridge.kind === "dereference" && !succeeded.includes(true) && !(await isRequired(draft, site, use)))
      withhold("the pointer may be nil there");
    await adapt(draft, bridge, use);
  }
}

/** The call that has a use of the variable as its target, if it is of the same function as the site's. */
function fillingCall({ parent }: Node, site: Target): Node | undefined {
  const call = parent && unaryOperand(parent, "&") && callAround(parent);
  return call?.callee.text === asCall(site.node)?.callee.text ? call?.node : undefined;
}

async function redeclare(draft: Draft, name: Node, { held }: Bridge): Promise<void> {
  const declaration = name.closest("var_spec", "short_var_declaration") ?? withhold("it is declared by a clause");
  const type = declaration.field("type");
  const [value, ...more] = (declaration.field("value") ?? declaration.field("right"))?.children ?? [];
  if (declaration.fields("name").length > 1 || more.length > 0) withhold("it is declared with others");
  if (type && !value) draft.replace(type, await draft.type(held));
  else if (type || !value || !isBlank(value)) withhold("it starts out with a value");
  else if (held.kind === "pointer" && value.type === "composite_literal") draft.rewrite(value, prefixed("&", value));
  else if (held.kind === "struct") draft.rewrite(value, await zeroValue(draft, held));
  else withhold("its zero value has no literal");
}

/** Whether the site is a test library's call, which ends the test when it fails, and comes before a use. */
async function isRequired({ program }: Draft, { node, operand }: Target, use: Node): Promise<boolean> {
  const block = node.parent?.type === "expression_statement" ? node.parent.parent : undefined;
  const isStatement = block !== undefined && contains(block, use);
  return (
    isStatement &&
    operand !== undefined &&
    (await alwaysReaches(program, node, use)) &&
    isKnownNotNil(program, operand, use)
  );
}
