import { textOf, type Operand } from "../syntax/code.ts";
import type { Node } from "../syntax/node.ts";
import { dedented } from "../syntax/statements.ts";
import type { Draft } from "./draft.ts";
import { nameAfter } from "./names.ts";
import { placeBefore, type Placement } from "./placement.ts";
import { withhold } from "./withheld.ts";

/**
 * Runs statements just before an expression would be evaluated, or withholds the fix. Calls that come earlier in
 * the same statement move out first, to keep their order. The caller rewrites the expression itself.
 */
export async function hoist(draft: Draft, expression: Node, lines: readonly string[]): Promise<void> {
  const placement = await placementFor(draft, expression, false);
  if (placement.kind !== "statement") withhold("only one simple statement fits here");
  draft.before(placement.statement, [...(await movedOut(draft, placement.earlier)), ...lines]);
}

/** Declares a variable for a value that is made from an expression, and gives its name. It also works at package level. */
export async function temporary(draft: Draft, expression: Node, value: Operand, ...wishes: string[]): Promise<string> {
  const placement = await placementFor(draft, expression, true);
  const name = await draft.name(...wishes, nameAfter(expression), "value");
  const text = movedText(expression, value);
  if (placement.kind === "statement") {
    draft.before(placement.statement, [...(await movedOut(draft, placement.earlier)), `${name} := ${text}`]);
  } else if (placement.kind === "initializer") {
    const { path, start } = placement.header;
    draft.insert(path, start + "if".length, ` ${name} := ${text};`);
  } else {
    const { file, path, line } = placement.declaration;
    draft.insert(path, file.lineStart(file.lineWithComments(line)), `var ${name} = ${text}\n\n`);
  }
  return name;
}

/** The text of a value made from an expression, for use in lines that are hoisted. */
export function movedText(expression: Node, value: Operand = expression): string {
  return dedented(expression, textOf(value));
}

async function placementFor(draft: Draft, expression: Node, harmless: boolean): Promise<Placement> {
  if (["defer_statement", "go_statement"].includes(expression.parent?.type ?? "")) withhold("the call runs later");
  return (await placeBefore(draft.program, expression, harmless)) ?? withhold("no statement can go before it");
}

async function movedOut(draft: Draft, calls: Node[]): Promise<string[]> {
  const lines: string[] = [];
  for (const call of calls.filter((one) => !draft.hasReplaced(one))) {
    const kind = (await draft.program.expression(call))?.type.kind;
    const logic = call.parent?.closest("binary_expression")?.operator;
    if (!kind || kind === "tuple" || logic === "&&" || logic === "||") withhold("an earlier call cannot be moved");
    const name = await draft.name(nameAfter(call), `${nameAfter(call)}Result`, "result");
    lines.push(`${name} := ${movedText(call)}`);
    draft.replace(call, name);
  }
  return lines;
}
