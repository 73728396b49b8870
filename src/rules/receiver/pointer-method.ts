import type { CompileError } from "../../checker/facts.ts";
import type { GoType } from "../../checker/go-type.ts";
import type { Program } from "../../checker/program.ts";
import { prefixed } from "../../syntax/code.ts";
import { asCall, unparenthesized } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { usageOfArgument } from "../../semantic/local-flow.ts";
import type { Candidate, Diagnosis } from "../../fix/diagnosis.ts";
import { propose } from "../../fix/draft.ts";
import { temporary } from "../../fix/hoist.ts";
import { labelOf } from "../../fix/label.ts";
import { listed, quote } from "../../fix/quote.ts";
import { namesFor } from "../../fix/type-names.ts";
import { diagnoseMismatch } from "../../repair/definitions/diagnose.ts";
import type { ErrorRule } from "../rule.ts";

const LIMIT_ERROR =
  'package example\n\ntype LimitError struct{ Max int }\n\nfunc (e *LimitError) Error() string { return "over the limit" }\n\n';

export const pointerMethod: ErrorRule = {
  name: "pointer-method",
  family: "receiver",
  severity: "error",
  doc: {
    summary: "A value is used for a method that only its pointer has",
    problem:
      "A method has a pointer receiver, and a value is stored in an interface that needs it, asserted from such an interface, " +
      "or has the method called on it without being a variable. The fix takes the address of the original, asserts the pointer type, or adds a variable.",
    reason:
      "An interface holds a copy, and a call's result is in no variable. A method that changed either through a pointer would change something that nobody sees.",
    wrong: `${LIMIT_ERROR}func Refuse() error {\n\treturn LimitError{Max: 3}\n}\n`,
    right: `${LIMIT_ERROR}func Refuse() error {\n\treturn &LimitError{Max: 3}\n}\n`,
    silent:
      "There is no fix when only a copy has an address to give, as with a map's element that is passed to a function.",
  },
  async diagnose(error, context) {
    const node = context.file(error.at.path)?.nodeAt(error.at);
    if (node && error.code === "ImpossibleAssert") return assertedValue(node, context);
    if (node && error.code === "InvalidMethodExpr") return calledOnValue(node, context);
    return storedValue(error, context);
  },
};

/** The methods that keep a type from implementing an interface, if its pointer has them all. */
async function pointerOnly(program: Program, type: GoType, wanted: GoType): Promise<string[]> {
  const missing = wanted.kind === "interface" ? await program.missingMethods(type, wanted) : [];
  return missing.every(({ reason }) => reason === "pointerReceiver") ? missing.map(({ wanted: { name } }) => name) : [];
}

function onlyThePointer(methods: string[], type: GoType, wanted: GoType): string {
  const names = listed(methods.length > 3 ? [...methods.slice(0, 2).map(quote), "others"] : methods.map(quote));
  const have = methods.length > 1 ? "have pointer receivers" : "has a pointer receiver";
  return `${names} ${have}, so only ${quote(`*${type.text}`)} implements ${quote(wanted)}.`;
}

function storedValue(error: CompileError, context: RuleContext): Promise<Diagnosis | undefined> {
  const { program } = context;
  return diagnoseMismatch(error, context, {
    covers: async ({ value, goal, clash }) => !clash && (await pointerOnly(program, value.type, goal.type)).length > 0,
    explain: async ({ value, goal }) =>
      `${onlyThePointer(await pointerOnly(program, value.type, goal.type), value.type, goal.type)} ` +
      "An interface holds a copy of a value, and a method's changes to that would be lost.",
  });
}

async function assertedValue(blamed: Node, context: RuleContext): Promise<Diagnosis | undefined> {
  const { program } = context;
  const isCase = blamed.parent?.type === "type_case";
  const assertion = isCase ? blamed.parent.parent : blamed.closest("type_assertion_expression");
  const written = isCase ? blamed : assertion?.field("type");
  const operand = assertion?.field(isCase ? "value" : "operand");
  if (!written || !operand) return undefined;
  const [type, held] = await Promise.all(
    [written, operand].map(async (node) => (await program.expression(node))?.type),
  );
  const methods = type && held ? await pointerOnly(program, type, held) : [];
  if (!type || !held || methods.length === 0) return undefined;
  return {
    at: written,
    message: `${quote(operand)} can hold a ${quote(`*${type.text}`)}, but never a ${quote(type)}`,
    explanation: onlyThePointer(methods, type, held),
    candidates: await propose(context, written, labelOf([`ask for ${quote(`*${written.text}`)}`]), (draft) => {
      draft.insert(written.path, written.start, "*");
    }),
  };
}

async function calledOnValue(blamed: Node, context: RuleContext): Promise<Diagnosis | undefined> {
  const selector = blamed.type === "field_identifier" ? blamed.parent : await selectorAround(blamed, context.program);
  const [operand, method] = [selector?.field("operand"), selector?.field("field")];
  const facts = operand && (await context.program.expression(operand));
  if (!facts || !method) return undefined;
  const isType = facts.mode === "type";
  return {
    at: method,
    message: `${quote(method)} has a pointer receiver, but ${quote(operand)} ${isType ? "is not a pointer type" : "has no address"}`,
    explanation: isType ? undefined : "Go takes the address for a method call by itself, but only that of a variable.",
    candidates: isType
      ? await propose(context, operand, labelOf([`take the method of ${quote(`*${operand.text}`)}`]), (draft) => {
          draft.rewrite(operand, prefixed("*", operand));
        })
      : await giveAddress(operand, facts.type, context),
  };
}

/** The compiler points to the selection, or to the operand before it. */
async function selectorAround(blamed: Node, program: Program): Promise<Node | undefined> {
  return blamed.type === "selector_expression" && !(await program.expression(blamed)) ? blamed : blamed.parent;
}

async function giveAddress(operand: Node, type: GoType, context: RuleContext): Promise<Candidate[]> {
  if (unparenthesized(operand).type === "composite_literal") {
    const literal = unparenthesized(operand);
    return propose(context, operand, labelOf(["take the literal's address"]), (draft) =>
      draft.rewrite(literal, prefixed("&", literal)),
    );
  }
  if ((await context.program.expression(operand))?.mode === "mapIndex") return [];
  const asserted = operand.type === "type_assertion_expression" ? operand.field("type") : undefined;
  const label = labelOf(
    [`assert ${quote(`*${asserted?.text ?? ""}`)}`],
    ["It panics if the interface holds the value, not a pointer to it."],
  );
  if (asserted) return propose(context, operand, label, (draft) => draft.insert(asserted.path, asserted.start, "*"));
  // The method's changes to a fresh result matter only if the call is made for them.
  const isForEffect = /^(expression|defer|go)_statement$/.test(operand.parent?.parent?.parent?.type ?? "");
  const isFresh = asCall(unparenthesized(operand)) !== undefined;
  const { writes, keeps, unknown } = await usageOfArgument(context.program, operand);
  const mayChange = [...writes, ...keeps, ...unknown].length > 0;
  const consequence =
    mayChange && (isForEffect || !isFresh)
      ? "If the method changes its receiver, it changes only this copy."
      : undefined;
  return propose(context, operand, labelOf([`put ${quote(operand)} in a variable`], [consequence]), async (draft) => {
    draft.rewrite(operand, await temporary(draft, operand, operand, ...namesFor(type)));
  });
}
