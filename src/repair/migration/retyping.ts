import type { CompileError } from "../../checker/facts.ts";
import { identical, type GoType } from "../../checker/go-type.ts";
import type { Candidate } from "../../fix/diagnosis.ts";
import { quote } from "../../fix/quote.ts";
import { withhold } from "../../fix/withheld.ts";
import type { Declaration } from "../../semantic/change/declaration.ts";
import { referenceAt } from "../../semantic/change/uses.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { areRivals, isNumber } from "../../semantic/kinds.ts";
import { asCall } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { sketch } from "./sketch.ts";

/** `f(uint32(n))`, where `f` took a `uint32`, converts `n` to what `f` takes now, or not at all. */
export async function replaceConversion(
  context: RuleContext,
  node: Node,
  { wanted }: CompileError,
  oldType: string,
): Promise<Candidate[]> {
  const { program } = context;
  const call = asCall(node);
  const [operand] = call?.args ?? [];
  const isStale = call?.callee.text.replace(/\w+\./g, "") === oldType.replace(/\w+\./g, "");
  if (!call || !operand || !wanted || !isStale || (await program.expression(call.callee))?.mode !== "type") return [];
  const facts = await program.expression(operand);
  if (!facts) return [];
  return sketch(context, node, async ({ draft, actions, doubts }) => {
    const { assignable, convertible } = await program.relation(facts.type, wanted.type);
    const isText = wanted.type.kind === "string" && isNumber(facts.type);
    if (!convertible || isText || areRivals(facts.type, wanted.type))
      withhold("the value does not convert to the new type");
    if (assignable) draft.rewrite(node, operand);
    else draft.replace(call.callee, await draft.type(wanted.type));
    actions.push(`${assignable ? "remove" : "replace"} the conversion to ${quote(oldType)}`);
    if (facts.mode !== "constant" && !holds(wanted.type, facts.type))
      doubts.push(`Check that every value of ${quote(operand)} fits in ${quote(wanted.type)}.`);
  });
}

function holds(wide: GoType, narrow: GoType): boolean {
  return (
    identical(wide.underlying, narrow.underlying) ||
    (wide.kind === narrow.kind && (wide.bits ?? 0) > (narrow.bits ?? Infinity))
  );
}

/** An interface became a struct that lives behind a pointer, so each declaration that still has the bare type gets a `*`. */
export async function retypeAsPointer(context: RuleContext, at: Node, now: Declaration): Promise<Candidate[]> {
  const mentions = (await context.program.references(now.at))
    .filter((span) => context.isEditable(span.path) && !context.isChanged(span))
    .flatMap((span) => context.file(span.path)?.nodeAt(span) ?? [])
    .map((name) => referenceAt(name).whole)
    .filter(
      ({ parent }) =>
        parent?.type !== "pointer_type" && parent?.type !== "composite_literal" && parent?.operator !== "*",
    );
  return sketch(context, at, ({ draft, actions, doubts }) => {
    for (const mention of mentions) {
      if (asCall(mention.parent)?.callee === mention) draft.replace(mention, `(*${mention.text})`);
      else if (mention.file.slice(mention.start - 1, mention.start) !== "*")
        draft.insert(mention.path, mention.start, "*");
    }
    actions.push(`declare each ${quote(now.name)} as a pointer`);
    doubts.push(
      "This changes the types of your own fields, parameters and results. A pointer is shared and can be nil, as the interface was.",
    );
  });
}
