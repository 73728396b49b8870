import { withParentheses } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { propose, type Draft } from "../../fix/draft.ts";
import { isRepeatable } from "../../semantic/effects.ts";
import { nilnessOf } from "../../semantic/local-flow.ts";
import { movedText } from "../../fix/hoist.ts";
import { withhold } from "../../fix/withheld.ts";
import type { Candidate } from "../../fix/diagnosis.ts";
import type { RuleContext } from "../../semantic/context.ts";
import type { TypedNil } from "../../semantic/nilness/facts.ts";
import { holderOf } from "../../semantic/nilness/syntax.ts";
import { concreteName, guardLabel, ifSet, nilTest } from "./nil-test.ts";

/** Assigns the value to the interface only if it is there. */
export async function guardAssignment(context: RuleContext, found: TypedNil): Promise<Candidate[]> {
  const holder = holderOf(found.node);
  if (!holder || withParentheses(found.node).parent?.children.length !== 1) return [];
  return propose(context, found.node, guardLabel(found), async (draft) => {
    if (holder.type === "var_spec") return guardDeclaration(draft, found, holder);
    const target = holder.field("left")?.children[found.result ?? 0] ?? withhold("it is not an assignment");
    if (!(await isRepeatable(draft.program, target))) withhold("the target cannot be repeated");
    if (holder.comments.length > found.node.comments.length) withhold("a comment would be lost");
    const lines = await (found.result === undefined
      ? assignOne(draft, found, target)
      : assignMany(draft, found, holder, target));
    replaceStatement(draft, holder, lines);
  });
}

async function guardDeclaration(draft: Draft, found: TypedNil, spec: Node): Promise<void> {
  const [name, ...more] = spec.fields("name");
  const [type, statement] = [spec.field("type"), spec.parent];
  if (!name || !type || more.length > 0 || statement?.parent?.type !== "statement_list")
    withhold("it is not one local variable");
  if (found.node.descendants("identifier").some(({ text }) => text === name.text))
    withhold("the name would be shadowed");
  const { opening, value } = await ifSet(draft, found);
  draft.replace({ path: spec.path, start: type.end, end: spec.end }, "");
  draft.after(statement, [opening, `\t${name.text} = ${value}`, "}"]);
}

async function assignOne(draft: Draft, found: TypedNil, target: Node): Promise<string[]> {
  const { opening, value } = await ifSet(draft, found);
  return assignOrClear(draft, opening, target, value);
}

async function assignMany(draft: Draft, found: TypedNil, statement: Node, target: Node): Promise<string[]> {
  const value = await concreteName(draft, found);
  const targets = (target.parent?.children ?? []).map((other) => (other === target ? value : other.text)).join(", ");
  const declares = statement.type === "short_var_declaration";
  return [
    ...(declares ? [] : [`var ${value} ${await draft.type(found.given)}`]),
    `${targets} ${declares ? ":=" : "="} ${movedText(found.node)}`,
    ...(await assignOrClear(draft, `if ${await nilTest(draft, found, value, "set")} {`, target, value)),
  ];
}

async function assignOrClear(draft: Draft, opening: string, target: Node, value: string): Promise<string[]> {
  const assignment = [opening, `\t${target.text} = ${value}`];
  if ((await nilnessOf(draft.program, target, target.parent?.parent)).state === "nil") return [...assignment, "}"];
  return [...assignment, "} else {", `\t${target.text} = ${await draft.builtin("nil")}`, "}"];
}

/** A statement that opens an `if` moves out in front of it. */
function replaceStatement(draft: Draft, statement: Node, lines: string[]): void {
  const { parent, path, start } = statement;
  if (parent?.type === "statement_list" && statement.startsLine) {
    // A comment that ends the line stays on the first one.
    draft.replace(statement, lines[0] ?? "");
    draft.after(statement, lines.slice(1));
    return;
  }
  const condition = parent?.type === "if_statement" ? parent.field("condition") : undefined;
  if (!condition || parent?.parent?.type !== "statement_list") withhold("only one simple statement fits here");
  draft.before(parent, lines);
  draft.replace({ path, start, end: condition.start }, "");
}
