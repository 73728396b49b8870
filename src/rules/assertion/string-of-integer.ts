import type { GoType } from "../../checker/go-type.ts";
import { list, span } from "../../checker/schemas.ts";
import { called, converted, suffixed, type Code } from "../../syntax/code.ts";
import { asCall, unparenthesized, type Call } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { decimalDigits } from "../../fix/digits.ts";
import { propose, type Draft } from "../../fix/draft.ts";
import { aType, quote } from "../../fix/quote.ts";
import type { Candidate } from "../../fix/diagnosis.ts";
import type { RuleContext } from "../../semantic/context.ts";
import type { Warning, WarningRule } from "../rule.ts";

export const stringOfInteger: WarningRule = {
  name: "string-of-integer",
  family: "assertion",
  severity: "warning",
  doc: {
    summary: "`string(n)` gives one character, not the digits of the number",
    problem: 'The result is garbled: `string(65)` is `"A"`, and most other numbers give an unprintable character.',
    reason:
      "Converting an integer to a string encodes it as a Unicode code point. Digits come from `strconv` or `fmt`.",
    wrong: `package example

func PagePath(page int) string {
	return "/list?page=" + string(page)
}
`,
    right: `package example

import "strconv"

func PagePath(page int) string {
	return "/list?page=" + strconv.Itoa(page)
}
`,
    silent:
      "Nothing is reported for a type based on `rune` or `byte`, for an offset from a character such as `'A' + i`, " +
      "for a constant control code such as `string(0)`, or for a code point written in hexadecimal.",
  },
  async inspect(context) {
    const warnings: Warning[] = [];
    for (const at of await context.program.ask("integerStrings", {}, list(span))) {
      const conversion = asCall(context.file(at.path)?.nodeAt(at));
      if (conversion) warnings.push(...(await diagnose(context, conversion)));
    }
    return warnings;
  },
};

async function diagnose(context: RuleContext, conversion: Call): Promise<Warning[]> {
  const { program } = context;
  const [number] = conversion.args;
  const type = number && (await program.expression(number))?.type;
  if (!number || !type || (await isCharacter(context, number)) || (await isControlCode(context, number))) return [];
  if (type.kind === "typeParam" && !(await program.terms(type)).some((term) => isCount(term.type))) return [];
  return [
    {
      at: conversion.node,
      message: `${quote(conversion.node)} gives one character, not the digits of ${type.untyped ? "the number" : aType(type)}`,
      explanation: 'Go takes the integer for a Unicode code point, so 65 becomes `"A"` and not `"65"`.',
      candidates: () => fixes(context, conversion, number, type),
    },
  ];
}

function isCount({ kind, bits }: GoType): boolean {
  return (kind === "int" && bits !== 32) || (kind === "uint" && bits !== 8);
}

/** `string(0)` or `string(10)`. A constant of a defined type is more likely a member of an enumeration. */
async function isControlCode({ program }: RuleContext, number: Node): Promise<boolean> {
  const facts = await program.expression(number);
  const code = Number(facts?.constant ?? NaN);
  return !facts?.type.named && ((code >= 0 && code < 0x20) || code === 0x7f);
}

/** Whether the expression shows that it is a code point. */
async function isCharacter(context: RuleContext, expression: Node): Promise<boolean> {
  const node = unparenthesized(expression);
  if (node.type === "rune_literal" || /^0[xX][\da-fA-F_]+$/.test(node.text)) return true;
  const [left, right] = [node.field("left"), node.field("right")];
  if (left && right && node.operator === "+") return (await isCharacter(context, left)) || isCharacter(context, right);
  // The difference of two characters is a number.
  if (left && right && node.operator === "-")
    return (await isCharacter(context, left)) && !(await isCharacter(context, right));
  const call = asCall(node);
  const [inner] = call && (await context.program.expression(call.callee))?.mode === "type" ? call.args : [];
  const type = inner && (await context.program.expression(inner))?.type;
  return inner !== undefined && (type?.basic === "rune" || isCharacter(context, inner));
}

async function fixes(context: RuleContext, { node, callee }: Call, number: Node, type: GoType): Promise<Candidate[]> {
  const isDefined = (await context.program.expression(callee))?.type.named !== undefined;
  const replace = (draft: Draft, text: Code): void => draft.rewrite(isDefined ? number : node, text);
  const named = (await hasName(context, node, type))
    ? await propose(context, node, { title: "Call `String`" }, (draft) => replace(draft, suffixed(number, ".String()")))
    : [];
  const digits = await propose(context, node, { title: "Format it as decimal digits" }, async (draft) =>
    replace(draft, await digitsOf(draft, number, type)),
  );
  const consequence = "It keeps today's result, which is right only if one character is meant.";
  const character = await propose(
    context,
    node,
    { title: "Convert it to a `rune` first", consequence },
    async (draft) => draft.rewrite(number, converted(await draft.builtin("rune"), number)),
  );
  return [...named, ...digits, ...character];
}

async function digitsOf(draft: Draft, number: Node, type: GoType): Promise<Code> {
  if (type.kind !== "typeParam") return decimalDigits(draft, number, type);
  return called(await draft.member("fmt", "Sprint"), number);
}

/** Whether the type has a `String` method that may be called here. Inside one, that could be a call of itself. */
async function hasName({ program }: RuleContext, at: Node, type: GoType): Promise<boolean> {
  if (!type.named || at.closest("method_declaration")?.field("name")?.text === "String") return false;
  return (await program.methods(type)).some(({ name, type }) => name === "String" && !type.params?.length);
}
