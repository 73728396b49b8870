// Code that was only there for a declaration that is gone, with nothing in its place.
import type { Candidate } from "../../fix/diagnosis.ts";
import { quote } from "../../fix/quote.ts";
import { withhold } from "../../fix/withheld.ts";
import { deprecationOf } from "../../semantic/change/declaration.ts";
import { topLevelAround } from "../../semantic/change/locals.ts";
import { wordsOf } from "../../semantic/change/tokens.ts";
import { keyedElementOf, type StaleUse } from "../../semantic/change/uses.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { hasNoEffect } from "../../semantic/local-flow.ts";
import { removeNode } from "./lists.ts";
import { sketch } from "./sketch.ts";

/** Removes a write to a field that nothing can read any more, unless its struct has a new one. */
export async function dropWrite(
  context: RuleContext,
  { name, whole, was, matcher, candidates }: StaleUse,
): Promise<Candidate[]> {
  const assignment = whole.parent?.parent;
  const isAssigned = assignment?.operator === "=" && assignment.field("left")?.text === whole.text;
  const write =
    keyedElementOf(name) ?? (isAssigned && assignment.parent?.type === "statement_list" ? assignment : undefined);
  const isIdle = /no (longer has an )?effect|ignored|unused|no longer used|no-op/i.test(deprecationOf(was) ?? "");
  const hasHeir = candidates.length > 0 || matcher.addedBeside(was).length > 0 || deprecationOf(was) !== undefined;
  if (was.kind !== "field" || !write || !matcher.homeOf(was) || (hasHeir && !isIdle)) return [];
  return sketch(context, name, async ({ draft, actions, doubts }) => {
    for (const part of write.type === "keyed_element"
      ? write.children.slice(1)
      : write.children.flatMap((side) => side.children))
      if (!(await hasNoEffect(context.program, part))) withhold("the value has effects");
    removeNode(draft, write);
    actions.push(`stop setting ${quote(was.name)}`);
    doubts.push(
      `Nothing took the place of ${quote(was.name)}. Check that the code does not depend on what it was set to.`,
    );
  });
}

/** Removes the test that is named after a removed function or type of the repository. */
export async function dropTest(context: RuleContext, { name, was, model, candidates }: StaleUse): Promise<Candidate[]> {
  const test = topLevelAround(name);
  const [kind = "", ...subject] = wordsOf(test.field("name")?.text ?? "");
  const isNamedAfter = ` ${subject.join(" ")} `.includes(` ${wordsOf(was.name).join(" ")} `);
  const isTest = name.path.endsWith("_test.go") && ["test", "benchmark", "fuzz", "example"].includes(kind);
  if (!isTest || !isNamedAfter || was.kind === "field" || candidates.length > 0 || model.requirementOf(was.package))
    return [];
  return sketch(context, name, ({ draft, actions, doubts }) => {
    const { file, path } = test;
    const first = file.lineWithComments(test.line);
    const start = file.lineStart(file.line(first - 1).trim() === "" ? first - 1 : first);
    draft.replace({ path, start, end: file.lineStart(test.endLine + 1) }, "");
    actions.push(`remove the tests of ${quote(was.name)}`);
    doubts.push(`Check that ${quote(test.field("name")?.text ?? "")} covers nothing that is still there.`);
  });
}
