import type { CompileError } from "../../checker/facts.ts";
import { identical, type GoType } from "../../checker/go-type.ts";
import type { Candidate } from "../../fix/diagnosis.ts";
import { quote } from "../../fix/quote.ts";
import { withhold } from "../../fix/withheld.ts";
import { zeroValue } from "../../fix/zero-value.ts";
import type { Declaration } from "../../semantic/change/declaration.ts";
import { referenceAt } from "../../semantic/change/uses.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { areRivals, isNumber } from "../../semantic/kinds.ts";
import { asCall } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import type { Span } from "../../syntax/span.ts";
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
  const isStale = call && isWrittenAs(call.callee, oldType);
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

/** A literal or a local variable that has the old type only to fit the declaration gets the new one. */
export async function retypeLocal(
  context: RuleContext,
  node: Node,
  { given, wanted }: CompileError,
  oldType: string,
): Promise<Candidate[]> {
  const { program } = context;
  const typeIn = (value: Node | undefined): Node | undefined =>
    value?.type === "composite_literal"
      ? value.field("type")
      : asCall(value)?.callee.text === "make"
        ? asCall(value)?.args[0]
        : undefined;
  const declaredBy = (at: Span | undefined): Node | undefined => {
    const name = at && context.file(at.path)?.nodeAt(at);
    const definition = name?.closest("block") ? name.closest("var_spec", "short_var_declaration", "block") : undefined;
    const names = definition?.field("left")?.children ?? definition?.fields("name") ?? [];
    if (names.length !== 1 || names[0] !== name) return undefined;
    return definition?.field("type") ?? typeIn((definition?.field("right") ?? definition?.field("value"))?.children[0]);
  };
  const own = node.type === "identifier" ? (await program.expression(node))?.object?.declaration : undefined;
  const options = [
    { written: typeIn(node) ?? declaredBy(own), type: wanted?.type },
    { written: declaredBy(wanted?.declaration), type: given },
  ];
  const { written, type } = options.find((option) => option.written && isWrittenAs(option.written, oldType)) ?? {};
  if (!written || !type || context.isChanged(written)) return [];
  return sketch(context, written, async ({ draft, actions, doubts }) => {
    // Between a value and a pointer or an interface, the rules of `mismatch` know what is shared and what may be nil.
    const hasKeys = node.field("body")?.children.some((element) => element.type === "keyed_element") ?? false;
    if (given?.kind !== wanted?.type.kind || (type.kind === "struct" && !hasKeys))
      withhold("the two types are of different kinds");
    draft.replace(written, await draft.type(type));
    actions.push(`write ${quote(type)} for ${quote(oldType)}`);
    doubts.push(`Check that the values mean the same as ${quote(type)}.`);
  });
}

/** A zero says that nothing is there, whatever the type. Converted, it would say something: `"0"`. */
export async function replaceZero(context: RuleContext, node: Node, type: GoType | undefined): Promise<Candidate[]> {
  if (!type || !/^(0|"")$/.test(node.text) || !(type.kind === "string" || isNumber(type))) return [];
  return sketch(context, node, async ({ draft, actions, doubts }) => {
    draft.replace(node, await zeroValue(draft, type));
    actions.push("write the new type's zero value");
    doubts.push(`Check that the zero value means the same as ${quote(node)} did.`);
  });
}

function isWrittenAs({ text }: Node, type: string): boolean {
  return text.replace(/\w+\.|\s/g, "") === type.replace(/\w+\.|\s/g, "");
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
