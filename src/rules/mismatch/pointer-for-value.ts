import { prefixed } from "../../syntax/code.ts";
import { unaryOperand } from "../../syntax/expressions.ts";
import { propose } from "../../fix/draft.ts";
import { quote } from "../../fix/quote.ts";
import type { Candidate } from "../../fix/diagnosis.ts";
import type { ErrorRule } from "../rule.ts";
import { dereference, needsOriginal } from "../../repair/convert/dereference.ts";
import { asksForAddress, findRoutes, proposeRoutes } from "../../repair/convert/search.ts";
import { retype, wouldRevert } from "../../repair/definitions/definition.ts";
import { diagnoseMismatch, ranked } from "../../repair/definitions/diagnose.ts";
import { isBasic, pointee } from "../../semantic/kinds.ts";
import { labelOf } from "../../fix/label.ts";
import type { Mismatch } from "../../repair/convert/mismatch.ts";
import { isKnownNotNil } from "../../semantic/nil-guard.ts";
import { whyOftenNil } from "../../semantic/nil-source.ts";
import {
  isAddressed,
  isSelected,
  isWritten,
  oppositeOf,
  sameCode,
  variableOf,
  writerOf,
} from "../../semantic/variables.ts";

export const pointerForValue: ErrorRule = {
  name: "pointer-for-value",
  family: "mismatch",
  severity: "error",
  doc: {
    summary: "A pointer is used where the value that it points to is needed",
    problem:
      "A `*T` stands where a `T` is needed. The fix drops a surplus `&`, or dereferences the pointer. " +
      "That is marked `check` unless the code shows that the pointer is not nil. " +
      "A local variable that is never used as a pointer is made a copy where it is defined, unless that would lose a write to the original.",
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
      instead: async (mismatch) => (await copyAtDefinition(mismatch)) ?? dereferenceBothSides(mismatch),
      async explain({ node, value, goal }, candidates) {
        if (asksForAddress(value, goal))
          return "An address becomes a number only through `unsafe.Pointer`. If the number that is stored there is meant, convert that.";
        if (candidates.length === 0 && (await needsOriginal(pointee(value.type), goal))) {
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

/** After `clone := p`, `&clone` is one pointer too many. Dropping the `&` would share what was meant to be copied. */
async function copyAtDefinition({ node, value, goal }: Mismatch): Promise<Candidate[] | undefined> {
  const name = unaryOperand(node, "&");
  const variable = name && (await variableOf(goal.context.program, name));
  const source = variable?.value;
  if (!variable || !variable.object.type.elem || variable.object.type.kind !== "pointer") return undefined;
  if (wouldRevert(goal.context, variable, node)) return undefined;
  const { uses } = variable;
  if (!source || uses.some(writerOf) || !uses.every((use) => isAddressed(use) || isSelected(use))) return undefined;
  // A short name for a stored pointer has a use of its own only if something is read through it.
  const isStored = ["selector_expression", "index_expression", "type_assertion_expression"].includes(source.type);
  const isOnlyHandedOut = !uses.some(isSelected) && goal.place?.place !== "argument";
  if (source.type !== "identifier" && !(isStored && (uses.some(isWritten) || isOnlyHandedOut))) return undefined;
  if (await needsOriginal(variable.object.type.elem, { ...goal, type: variable.object.type.elem })) return undefined;
  const label = labelOf(
    [`make ${quote(name)} a copy of what ${quote(source)} points to`],
    [
      "It is a shallow copy.",
      (await isKnownNotNil(goal.context, source)) ? undefined : "It panics if the pointer is nil.",
    ],
  );
  const copies = await propose(goal.context, source, label, (draft) => draft.rewrite(source, prefixed("*", source)));
  const consequence = `${quote(name)} and ${quote(source)} are then the same ${quote(variable.object.type.elem)}.`;
  const shares = await proposeRoutes(await findRoutes(value, goal), goal);
  return [...copies, ...shares.map((candidate): Candidate => ({ ...candidate, safety: "check", consequence }))];
}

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
  return ranked(await retype(goal.context, node, goal.type), both);
}
