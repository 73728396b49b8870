import { quote } from "../../fix/quote.ts";
import { accessOf, useAccessors } from "../../repair/migration/accessors.ts";
import { changedOf } from "../../semantic/change/changed.ts";
import { isCallable, isExported, type Declaration } from "../../semantic/change/declaration.ts";
import type { Matcher } from "../../semantic/change/matcher.ts";
import { namesAround, pairOf, referenceAt, staleUse, type Reference } from "../../semantic/change/uses.ts";
import type { RuleContext } from "../../semantic/context.ts";
import type { Node } from "../../syntax/node.ts";
import { contains } from "../../syntax/span.ts";
import type { ErrorDiagnosis, ErrorRule } from "../rule.ts";
import { attempt, nameOf } from "./wording.ts";

const example = (head: string, type: string, write: string): string =>
  `package example\n\n${head}type Job struct{ done ${type} }\n\nfunc (j *Job) Finish() {\n\tj.done${write}\n}\n`;

export const behindAccessors: ErrorRule = {
  name: "behind-accessors",
  family: "migration",
  severity: "error",
  doc: {
    summary: "A field or variable is now reached through accessors or has an `atomic` type",
    problem: "Code still reads or writes it directly.",
    reason:
      "A method is not a variable, and an `atomic` type has no operators. Each read becomes the getter or `Load`, " +
      "and each write the setter, `Store` or `Add`.",
    before: example("", "bool", " = true"),
    wrong: example('import "sync/atomic"\n\n', "atomic.Bool", " = true"),
    right: example('import "sync/atomic"\n\n', "atomic.Bool", ".Store(true)"),
    silent:
      "There is no fix where its address is taken, other than for a function of `sync/atomic`, or where a literal sets it.",
  },
  async diagnose(error, context) {
    const use = await staleUse(error, context);
    if (use) {
      const now = use.match?.now;
      const isInReach = now && (isExported(now.name) || now.package === (await context.program.file(use.name)).package);
      return isInReach && !now.type.includes("atomic.")
        ? undefined
        : ofAccess(context, use.name, use.matcher, use.was, now);
    }
    for (const name of namesAround(error, context)) {
      const object = (await context.program.expression(name))?.object;
      const pair = await pairOf(object, context.change);
      const hasChanged =
        pair && (isCallable(pair.now) || pair.now.type.includes("atomic.")) && isPlain(referenceAt(name));
      const diagnosis = hasChanged && (await ofAccess(context, name, pair.matcher, pair.was, pair.now));
      if (diagnosis) return diagnosis;
    }
    return undefined;
  },
};

/** Whether a use is not yet the call of an accessor. */
function isPlain({ whole }: Reference): boolean {
  return !/^(\(|\.(Load|Store|Add|Swap|CompareAndSwap)\()/.test(whole.file.slice(whole.end, whole.end + 20));
}

async function ofAccess(
  context: RuleContext,
  name: Node,
  matcher: Matcher,
  was: Declaration,
  now?: Declaration,
): Promise<ErrorDiagnosis | undefined> {
  const access = accessOf(matcher, was, now);
  if (!access || !context.change) return undefined;
  const { whole } = referenceAt(name);
  const statement = whole.closest("assignment_statement", "func_literal", "block");
  const scope = statement?.type === "assignment_statement" ? statement : whole;
  const isOuter = (node: Node): boolean => !contains(scope, node.closest("func_literal") ?? name.file.root);
  const references = scope
    .descendants(name.type)
    .filter(isOuter)
    .map(referenceAt)
    .filter((other) => other.name.text === name.text && other.whole.text === whole.text && isPlain(other));
  const { candidates, obstacle } = await attempt(context, (it) => useAccessors(it, references, access));
  return {
    at: name,
    message: `${nameOf(was)} is now ${access.atomic ? `an ${quote(access.heir.type)}` : "behind accessors"}`,
    explanation: obstacle,
    candidates,
    changed: changedOf(context.change, was, access.heir),
  };
}
