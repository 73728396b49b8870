import { isError } from "../../checker/go-type.ts";
import type { Program } from "../../checker/program.ts";
import type { Node } from "../../syntax/node.ts";
import { contains } from "../../syntax/span.ts";
import { propose, type Draft } from "../../fix/draft.ts";
import { mayRedeclare, nameAfter } from "../../fix/names.ts";
import { passError } from "../../fix/pass-error.ts";
import type { Candidate } from "../../fix/diagnosis.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { labelOf } from "../../fix/label.ts";
import { dropInitializer, namesFreeOfHeader } from "./header.ts";
import { hoistedCall } from "./hoisted-call.ts";
import { errorName, receiveAs, type Returning } from "./results.ts";

export interface Assignment {
  /** An assignment, a `:=` or one specification of a `var`. */
  node: Node;
  left: Node[];
  right: Node[];
}

const ACTION = "pass the error on";

/** Gives an assignment the error that it lacks, in the form that its place allows. */
export async function receiveError(
  context: RuleContext,
  assignment: Assignment,
  call: Returning,
): Promise<Candidate[]> {
  const write = await inPlace(context.program, assignment, call);
  return write
    ? propose(context, call.node, labelOf([ACTION]), write)
    : hoistedCall(context, call, ACTION, assignment.left.map(nameAfter));
}

async function inPlace(
  program: Program,
  assignment: Assignment,
  call: Returning,
): Promise<((draft: Draft) => Promise<void>) | undefined> {
  const { node, left } = assignment;
  const statement = node.type === "var_spec" ? node.parent : node;
  const addError = (draft: Draft, name: string): void =>
    draft.insert(node.path, left.at(-1)?.end ?? node.start, `, ${name}`);
  if (statement?.parent?.type === "statement_list" && !node.field("type")) {
    if (left.every(({ text }) => text === "_")) return (draft) => testAlone(draft, assignment, call);
    if (node.type === "assignment_statement" && !(await canAssignError(program, assignment, call))) return undefined;
    return async (draft) => {
      // Unlike `:=`, a `var` cannot share `err` with its neighbours.
      const error =
        node.type === "var_spec"
          ? await draft.name(`${nameAfter(call.node) || "call"}Err`)
          : await errorName(draft, call);
      addError(draft, error);
      draft.after(statement, await passError(draft, error));
    };
  }
  const header = node.parent;
  if (
    node.type === "short_var_declaration" &&
    header?.type === "if_statement" &&
    header.parent?.field("alternative") === header
  ) {
    return async (draft) => {
      const error = await draft.name("err", `${nameAfter(call.node) || "call"}Err`);
      addError(draft, error);
      const check = (await passError(draft, error)).join("\n").slice("if ".length);
      draft.insert(node.path, header.field("condition")?.start ?? node.end, `${check} else if `);
    };
  }
  const names = await namesFreeOfHeader(program, call.node);
  if (!names) return undefined;
  return async (draft) => {
    await receiveAs(draft, call, names);
    dropInitializer(draft, call.node);
  };
}

/** `_ = f()` becomes `if _, err := f(); err != nil {`. */
async function testAlone(draft: Draft, { node, left }: Assignment, call: Returning): Promise<void> {
  const start = (node.closest("var_declaration") === node.parent ? node.parent : node)?.start ?? node.start;
  draft.replace({ path: node.path, start, end: call.node.start }, `if ${"_, ".repeat(left.length)}err := `);
  draft.insert(node.path, node.end, `; ${(await passError(draft, "err")).join("\n").slice("if ".length)}`);
}

/** Only local variables are assigned beside the error: anything else must keep its value when the call fails. */
async function canAssignError(program: Program, { node, left }: Assignment, { results }: Returning): Promise<boolean> {
  const error = await program.lookup("err", node);
  const block = node.parent?.parent;
  const scope = block?.parent?.field("parameters") ? block.parent : block;
  if (!scope || !isError(error?.type) || !error?.declaration || !contains(scope, error.declaration)) return false;
  for (const [index, variable] of left.entries()) {
    const [facts, result] = [await program.expression(variable), results[index]];
    if (variable.text === "_") continue;
    if (!facts || !result || !["local", "param"].includes(facts.object?.kind ?? "")) return false;
    if (!(await program.relation(result.type, facts.type)).assignable) return false;
  }
  return mayRedeclare(program, node, "err");
}
