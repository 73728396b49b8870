import type { Candidate } from "../../fix/diagnosis.ts";
import { propose, type Draft } from "../../fix/draft.ts";
import { movedText } from "../../fix/hoist.ts";
import { labelOf } from "../../fix/label.ts";
import { quote } from "../../fix/quote.ts";
import { withhold } from "../../fix/withheld.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { isRepeatable } from "../../semantic/effects.ts";
import { hasSucceeded, nilnessOf } from "../../semantic/local-flow.ts";
import type { TypedNil } from "../../semantic/nilness/facts.ts";
import { declarationOf, holderOf, nilTestAfter, type NilTest } from "../../semantic/nilness/syntax.ts";
import { FUNCTIONS } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { concreteName } from "./nil-test.ts";

const JUMPS = ["return_statement", "continue_statement", "break_statement", "goto_statement"];

/**
 * Moves the assignment behind the test of the error that comes with the value:
 *
 *     s.conn, err = dial()          conn, err := dial()
 *     if err != nil { ... }    →    if err != nil { ... }
 *                                   s.conn = conn
 */
export async function assignAfterCheck(context: RuleContext, found: TypedNil): Promise<Candidate[]> {
  const { node, result, pairing } = found;
  const statement = holderOf(node);
  const targets = statement?.field("left")?.children ?? [];
  const [target, error] = [targets[result ?? -1], targets.at(-1)];
  const test = statement && error && nilTestAfter(statement, error);
  if (!statement || !target || !test || !pairing.setOnSuccess) return [];

  const wasNil = (await nilnessOf(context.program, target, statement)).state === "nil";
  const label = labelOf(
    [`assign ${quote(target)} after the error check`],
    [
      wasNil ? undefined : `On an error, ${quote(target)} now keeps the value that it had.`,
      pairing.nilOnFailure ? undefined : `A value that ${quote(node)} gives beside an error is now dropped.`,
    ],
  );
  return propose(context, node, label, async (draft) => {
    if (!(await isRepeatable(draft.program, target))) withhold("the target has effects");
    const value = await concreteName(draft, found);
    await receiveInto(draft, found, statement, value, test);
    await assignOnSuccess(draft, node, test, `${target.text} = ${value}`);
  });
}

async function receiveInto(
  draft: Draft,
  found: TypedNil,
  statement: Node,
  value: string,
  test: NilTest,
): Promise<void> {
  const targets = statement.field("left")?.children ?? [];
  const list = test.statement.parent;
  if (list?.type !== "statement_list") withhold("only one simple statement fits here");
  if (statement.comments.length > found.node.comments.length) withhold("a comment would be lost");
  const isDeclaredHere = await Promise.all(
    targets.toSpliced(found.result ?? 0, 1).map((other) => isDeclaredIn(draft.context, other, list)),
  );
  const declares = statement.type === "short_var_declaration" || isDeclaredHere.every(Boolean);
  const names = targets.map(({ text }, index) => (index === found.result ? value : text)).join(", ");
  const declaration = declares ? [] : [`var ${value} ${await draft.type(found.given)}`];
  const opening = `${names} ${declares ? ":=" : "="} `;
  const { path, start } = statement;
  if (statement.parent === list) {
    if (!declares) draft.before(statement, declaration);
    draft.replace({ path, start, end: found.node.start }, opening);
  } else {
    draft.before(test.statement, [...declaration, opening + movedText(found.node)]);
    draft.replace({ path, start, end: test.condition.start }, "");
  }
}

/** Whether `:=` in a list of statements would assign to this target, and not declare another. */
async function isDeclaredIn(context: RuleContext, target: Node, list: Node): Promise<boolean> {
  if (target.text === "_") return true;
  const name = target.type === "identifier" ? await declarationOf(context, target) : undefined;
  if (name?.parent?.type === "parameter_declaration") return name.closest(...FUNCTIONS) === list.parent?.parent;
  return name?.closest("short_var_declaration", "var_declaration")?.parent === list;
}

async function assignOnSuccess(draft: Draft, call: Node, { statement, isNil }: NilTest, line: string): Promise<void> {
  const bodyOf = (block: Node | undefined): Node[] =>
    block?.type === "block" ? (block.children[0]?.children ?? []) : [];
  const [consequence, alternative] = [statement.field("consequence"), statement.field("alternative")];
  if (isNil || alternative) {
    const [first = withhold("the branch for success is empty or has a further test")] = bodyOf(
      isNil ? consequence : alternative,
    );
    draft.before(first, [line]);
    return;
  }
  const siblings = statement.parent?.children ?? [];
  const next = siblings[siblings.indexOf(statement) + 1];
  const leaves = next
    ? await hasSucceeded(draft.program, call, next)
    : JUMPS.includes(bodyOf(consequence).at(-1)?.type ?? "");
  if (leaves) draft.after(statement, [line]);
  else draft.replace({ path: statement.path, start: statement.end - 1, end: statement.end }, `} else {\n\t${line}\n}`);
}
