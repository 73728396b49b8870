import { asCall, callAround, unaryOperand, unparenthesized } from "../../../syntax/expressions.ts";
import { prefixed } from "../../../syntax/code.ts";
import type { Node } from "../../../syntax/node.ts";
import type { Draft } from "../../fixing/draft.ts";
import { withhold } from "../../fixing/withheld.ts";
import { zeroValue } from "../../fixing/zero-value.ts";
import type { Target } from "../held/site.ts";
import type { Bridge } from "./bridge.ts";
import { isGuarded, whileUnchanged } from "./guarded.ts";
import { definedBy } from "./naming.ts";
import { adapt, usesOf } from "./uses.ts";

/** Makes the target of `errors.As` a pointer to the type that is held. */
export async function retypeTarget(draft: Draft, site: Target, bridge: Bridge): Promise<void> {
  const target = unparenthesized(site.target);
  const addressed = unaryOperand(target, "&");
  if (target.type === "identifier" && bridge.kind === "dereference") {
    // It already has the held type, and only its address is missing.
    return draft.rewrite(target, prefixed("&", target));
  }
  if (addressed?.type === "identifier") return retypeVariable(draft, site, addressed, bridge);
  if (!isBlank(target)) withhold("the target is not a local variable");
  draft.rewrite(target, `${await draft.builtin("new")}(${await draft.type(bridge.held)})`);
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
  const flags = fills.flatMap((call) => definedBy(call) ?? []).map(whileUnchanged);
  const succeeded = (test: Node): boolean => fills.includes(test) || flags.some((isFlag) => isFlag(test));
  // A test library's call ends the test when it fails.
  const isRequired = site.node.parent?.type === "expression_statement" && site.node.path.endsWith("_test.go");
  for (const use of uses.filter((use) => !calls.get(use))) {
    if (bridge.kind === "dereference" && !isRequired && !isGuarded(use, succeeded))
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
  const [type, values] = [
    declaration.field("type"),
    (declaration.field("value") ?? declaration.field("right"))?.children ?? [],
  ];
  const [value] = values;
  if (declaration.fields("name").length > 1 || values.length > 1) withhold("it is declared with others");
  if (value && (type || !isBlank(value))) withhold("it starts out with a value");
  if (type) return draft.replace(type, await draft.type(held));
  if (!value) return;
  if (held.kind === "pointer" && value.type === "composite_literal") return draft.rewrite(value, prefixed("&", value));
  if (held.kind !== "struct") withhold("its zero value has no literal");
  draft.rewrite(value, await zeroValue(draft, held));
}
