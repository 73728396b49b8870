import { prefixed } from "../../syntax/code.ts";
import { unaryOperand } from "../../syntax/expressions.ts";
import { isBasic, pointee } from "../../semantic/kinds.ts";
import { whyOftenNil } from "../../semantic/nil-source.ts";
import { oppositeOf, sameCode } from "../../semantic/variables.ts";
import type { Candidate } from "../../fix/diagnosis.ts";
import { propose } from "../../fix/draft.ts";
import { labelOf } from "../../fix/label.ts";
import { quote } from "../../fix/quote.ts";
import { dereference, whyNoCopy } from "../../repair/convert/dereference.ts";
import type { Mismatch } from "../../repair/convert/mismatch.ts";
import { asksForAddress, findRoutes } from "../../repair/convert/search.ts";
import { judgeSources } from "../../repair/definitions/definition.ts";
import { diagnoseMismatch, ranked } from "../../repair/definitions/diagnose.ts";
import type { ErrorRule } from "../rule.ts";

export const pointerForValue: ErrorRule = {
  name: "pointer-for-value",
  family: "mismatch",
  severity: "error",
  doc: {
    summary: "A pointer is used where the value that it points to is needed",
    problem:
      "A `*T` stands where a `T` is needed. The fix drops a surplus `&`, or dereferences the pointer. " +
      "That is marked `check` unless the code shows that the pointer is not nil. " +
      "A local variable that is never used as a pointer may be made a copy where it is defined. If the program could tell the two fixes apart, and neither loses a write, both are marked `check`.",
    reason:
      "Go follows a pointer by itself only to select a field or method. Anywhere else the copy, and the risk of nil, are written out.",
    wrong:
      'package example\n\nfunc Greet(name *string) string {\n\tif name == nil {\n\t\treturn "Hello"\n\t}\n\treturn "Hello, " + name\n}\n',
    right:
      'package example\n\nfunc Greet(name *string) string {\n\tif name == nil {\n\t\treturn "Hello"\n\t}\n\treturn "Hello, " + *name\n}\n',
    silent:
      "There is no fix for an optional field or a map's element with no test before it, or for a value that holds a lock and must not be copied.",
  },
  diagnose: (error, context) =>
    diagnoseMismatch(error, context, {
      async covers({ value, goal }) {
        const { kind, elem } = value.type;
        if (kind !== "pointer" || !elem) return false;
        if (
          (await context.program.relation(elem, goal.type)).assignable ||
          (isBasic(pointee(elem)) && isBasic(goal.type))
        )
          return true;
        return (
          elem.kind !== "struct" &&
          elem.kind !== "array" &&
          goal.type.kind !== "pointer" &&
          (await findRoutes(value, goal)).length > 0
        );
      },
      instead: dereferenceBothSides,
      async explain({ node, value, goal }, candidates) {
        if (asksForAddress(value, goal))
          return "An address becomes a number only through `unsafe.Pointer`. If the number that is stored there is meant, convert that.";
        if (candidates.length === 0 && (await whyNoCopy(pointee(value.type), goal))) {
          return `A copy of this ${quote(pointee(value.type))} would not do what the original does. Have the other side take a pointer.`;
        }
        if (unaryOperand(node, "&")) return "`&` makes a pointer, and none is needed here.";
        const reason = candidates.length === 0 ? await whyOftenNil(context, node) : undefined;
        if (reason)
          return `${reason}, and dereferencing that would panic. Test it for nil first, and decide which value stands for a missing one.`;
        return "Go follows a pointer by itself only to select a field or method.";
      },
    }),
};

/** `p = append(p, x)` needs the `*` on the left as well. */
async function dereferenceBothSides({ node, value, goal }: Mismatch): Promise<Candidate[] | undefined> {
  const assignment = node.closest("assignment_statement", "block");
  const [target, ...others] = assignment?.field("left")?.children ?? [];
  if (!assignment || target === node || others.length > 0 || !sameCode(target, node)) return undefined;
  // `link = &link.next` moves the pointer on.
  if (unaryOperand(oppositeOf(target ?? node) ?? node, "&")) return undefined;
  const [step] = await dereference(value, goal);
  if (!step) return undefined;
  const both = await propose(
    goal.context,
    node,
    labelOf([`${step.action} on both sides`], [step.consequence]),
    (draft) => {
      for (const use of assignment.descendants(node.type)) {
        if (sameCode(use, node) && !unaryOperand(use.parent ?? use, "*")) draft.rewrite(use, prefixed("*", use));
      }
    },
  );
  return ranked(await judgeSources(goal.context, node, goal.type), both);
}
