import { asCall, unaryOperand, unparenthesized } from "../../../syntax/expressions.ts";
import { prefixed } from "../../../syntax/code.ts";
import type { Node } from "../../../syntax/node.ts";
import { contains } from "../../../syntax/span.ts";
import type { Draft } from "../../fixing/draft.ts";
import { withhold } from "../../fixing/withheld.ts";
import { zeroValue } from "../../fixing/zero-value.ts";
import type { Target } from "../held/site.ts";
import type { Bridge } from "./bridge.ts";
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
  for (const use of await usesOf(draft.program, name)) {
    const isTarget =
      use.parent && unaryOperand(use.parent, "&") && /As$/.test(asCall(use.parent.parent?.parent)?.callee.text ?? "");
    if (isTarget) continue;
    if (bridge.kind === "dereference" && !isAfterSuccess(use, site.node)) withhold("the pointer may be nil there");
    await adapt(draft, bridge, use);
  }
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

/** Whether a use is reached only when the call has filled the target. */
function isAfterSuccess(use: Node, call: Node): boolean {
  const branch = call.closest(
    "if_statement",
    "expression_case",
    "return_statement",
    "expression_statement",
    "short_var_declaration",
    "assignment_statement",
  );
  if (!branch || use.start < call.end) return false;
  const body = branch.field("consequence") ?? branch;
  const isNegated = call.parent !== undefined && unaryOperand(call.parent, "!") !== undefined;
  if (isNegated) return !contains(body, use);
  if (call.parent?.operator === "||") return false;
  const isConjunct =
    call.parent?.operator === "&&" &&
    contains(call.parent.closest("expression_list", "if_statement") ?? call, use) &&
    use.start < body.end;
  // A test library's call ends the test when it fails.
  return (
    isConjunct || branch.type === "expression_statement" || (branch.type !== "return_statement" && contains(body, use))
  );
}
