import type { CompileError } from "../../checker/facts.ts";
import type { Candidate } from "../../fix/diagnosis.ts";
import { quote } from "../../fix/quote.ts";
import { withhold } from "../../fix/withheld.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { hasNoEffect } from "../../semantic/local-flow.ts";
import { removeNode } from "./lists.ts";
import { sketch } from "./sketch.ts";

/**
 * Mends what an earlier edit of the same fix left of a variable: it is unused, declared twice, or no longer declared.
 * In code that a person wrote, these point to a slip, and are not repaired.
 */
export async function tidyVariable({ code, at }: CompileError, context: RuleContext): Promise<Candidate[]> {
  const node = context.file(at.path)?.nodeAt(at);
  const statement = node?.closest("short_var_declaration", "var_spec", "range_clause", "assignment_statement");
  if (!node || !statement) return [];
  const left = statement.type === "var_spec" ? statement.fields("name") : (statement.field("left")?.children ?? []);
  const right = statement.field("right") ?? statement.field("value");
  const operator = { path: at.path, start: left.at(-1)?.end ?? 0, end: right?.start ?? 0 };
  if (code === "NoNewVar") return sketch(context, node, ({ draft }) => draft.replace(operator, " = "));
  if (!left.includes(node)) return [];
  if (code === "UndeclaredName" && statement.operator === "=" && left.every(({ type }) => type === "identifier"))
    return sketch(context, node, ({ draft }) => draft.replace(operator, " := "));
  if (code !== "UnusedVar") return [];
  return sketch(context, node, async ({ draft, actions }) => {
    actions.push(`remove the unused ${quote(node)}`);
    if (left.some((other) => other !== node && other.text !== "_")) {
      draft.replace(node, "_");
      return;
    }
    if (statement.type === "range_clause") {
      draft.replace({ path: at.path, start: statement.start, end: right?.start ?? at.end }, "range ");
      return;
    }
    for (const value of right?.children ?? [])
      if (!(await hasNoEffect(context.program, value))) withhold("its definition has effects");
    removeNode(draft, statement.parent?.type === "var_declaration" ? statement.parent : statement);
  });
}
