import { prefixed } from "../../syntax/code.ts";
import { unaryOperand } from "../../syntax/expressions.ts";
import { propose } from "../fixing/draft.ts";
import { quote } from "../fixing/quote.ts";
import type { Candidate, ErrorRule } from "../rule.ts";
import { dereference, holdsLock, isOptionalField } from "./steps/dereference.ts";
import { findRoutes } from "./steps/search.ts";
import { diagnoseMismatch } from "./values/diagnose.ts";
import { isBasic, pointee } from "./values/kinds.ts";
import { labelOf } from "./values/label.ts";
import type { Mismatch } from "./values/mismatch.ts";
import { sameCode } from "./values/variables.ts";

export const pointerForValue: ErrorRule = {
  name: "pointer-for-value",
  family: "mismatch",
  severity: "error",
  doc: {
    summary: "A pointer is used where the value that it points to is needed",
    problem:
      "A `*T` stands where a `T` is needed. The fix drops a surplus `&`, or dereferences the pointer. " +
      "That is marked `check` unless the code shows that the pointer is not nil.",
    reason:
      "Go follows a pointer by itself only to select a field or method. Anywhere else the copy, and the risk of nil, are written out.",
    wrong:
      'package example\n\nfunc Greet(name *string) string {\n\tif name == nil {\n\t\treturn "Hello"\n\t}\n\treturn "Hello, " + name\n}\n',
    right:
      'package example\n\nfunc Greet(name *string) string {\n\tif name == nil {\n\t\treturn "Hello"\n\t}\n\treturn "Hello, " + *name\n}\n',
    silent:
      "There is no fix for an optional field with no nil test before it, or for a value that holds a lock and must not be copied.",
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
      async explain({ node, value }, candidates) {
        if (unaryOperand(node, "&")) return "`&` makes a pointer, and none is needed here.";
        if (candidates.length === 0 && (await holdsLock(context.program, pointee(value.type)))) {
          return `${quote(pointee(value.type))} must not be copied once it is in use. Have the other side take a pointer.`;
        }
        if (candidates.length === 0 && (await isOptionalField(context, node))) {
          return "The field may be nil, and dereferencing it would then panic. Test it for nil first, and decide which value stands for a missing one.";
        }
        return "Go follows a pointer by itself only to select a field or method.";
      },
    }),
};

/** `p = append(p, x)` needs the `*` on the left as well. */
async function dereferenceBothSides({ node, value, goal }: Mismatch): Promise<Candidate[] | undefined> {
  const assignment = node.closest("assignment_statement", "block");
  const [target, ...others] = assignment?.field("left")?.children ?? [];
  if (!assignment || target === node || others.length > 0 || !sameCode(target, node)) return undefined;
  const [step] = await dereference(value, goal);
  if (!step) return undefined;
  return propose(goal.context, node, labelOf([`${step.action} on both sides`], [step.consequence]), (draft) => {
    for (const use of assignment.descendants(node.type)) {
      if (sameCode(use, node) && !unaryOperand(use.parent ?? use, "*")) draft.rewrite(use, prefixed("*", use));
    }
  });
}
