import { identical, isError, isNamed, type GoType } from "../../checker/go-type.ts";
import { called, converted, suffixed, type Operand } from "../../syntax/code.ts";
import { callAround, unparenthesized } from "../../syntax/expressions.ts";
import type { Node } from "../../syntax/node.ts";
import { isDefined, isInteger, isText, pointee } from "../../semantic/kinds.ts";
import { pathFrom, variableOf } from "../../semantic/variables.ts";
import { decimalDigits } from "../../fix/digits.ts";
import type { Draft } from "../../fix/draft.ts";
import { nameAfter } from "../../fix/names.ts";
import { throughConcatenation } from "./concatenation.ts";
import { conversion } from "./conversion.ts";
import { derived, subject, type Goal, type Step, type Value } from "./step.ts";
import { memberOf } from "../../semantic/holders.ts";

export async function toText(value: Value, goal: Goal): Promise<Step[]> {
  const { type } = value;
  if (goal.type.kind !== "string") return [];
  const isAsked = goal.place?.place === "conversion";
  // `string(p)` lacks only its `*` if what `p` points to converts.
  const onlyLacksStar =
    isAsked && type.elem !== undefined && type.kind === "pointer" && (type.elem.kind === "string" || isText(type.elem));
  const method = (isDefined(goal.type) && !isAsked) || onlyLacksStar ? undefined : await textMethod(value, goal);
  if (isText(type) && !method) return [conversion(value, goal.type)];
  // A defined string is a name from a set, which the digits of a number are unlikely to be.
  if (isDefined(goal.type) && !method) return [];
  const step = (action: string, wrap: (code: Operand, draft: Draft) => Promise<Operand> | Operand): Step => ({
    result: derived(value, goal.type.underlying, wrap),
    action,
  });

  if (method) {
    const wrap = (code: Operand): Operand => suffixed(code, `.${method}()`);
    const call = step(`call \`${method}\` on ${subject(value)}`, wrap);
    const result = (await throughConcatenation(value, goal, wrap)) ?? call.result;
    const differs = type.kind === "string" && !(await isTextItself(value, method, goal));
    // `string(id)` of an array may as well lack its `[:]`.
    const isRaw = isAsked && pointee(type).kind === "array";
    const other =
      differs || isRaw ? `\`${method}\` may give other text than the ${isRaw ? "array" : "string"} holds.` : undefined;
    return [{ ...call, result, consequence: other }];
  }
  const literal = value.node && quotedLiteral(unparenthesized(value.node), value.constant);
  if (literal) return [step(`write ${subject(value)} as a string`, () => literal)];
  if (type.kind === "float")
    return [step(`format ${subject(value)} as a decimal number`, (code, draft) => formatFloat(draft, code, type))];
  if (type.kind === "bool") {
    return [
      step(`format ${subject(value)} as "true" or "false"`, async (code, draft) =>
        called(
          await draft.member("strconv", "FormatBool"),
          type.named ? converted(await draft.builtin("bool"), code) : code,
        ),
      ),
    ];
  }
  if (!isInteger(type)) return [];
  const digits = step(`format ${subject(value)} as decimal digits`, (code, draft) => decimalDigits(draft, code, type));
  const character = { ...conversion(value, goal.type), action: `use the character that ${subject(value)} holds` };
  if (type.basic === "rune") return [character];
  if (type.basic !== "byte" || type.named) return [digits];
  const asCharacter = { ...character, consequence: "A byte above 127 becomes another character, two bytes long." };
  const asDigits = { ...digits, consequence: "The byte 65 gives `65`, not `A`." };
  return value.node && (await isCharacter(value.node, goal)) ? [asCharacter, asDigits] : [asDigits, asCharacter];
}

/** `buf.Bytes()`, or the value's text where the author has asked for bytes with a conversion or `append`. */
export async function toBytes(value: Value, goal: Goal): Promise<Step[]> {
  const { type, place } = goal;
  if (
    type.kind !== "slice" ||
    type.elem?.identity !== "uint8" ||
    ["string", "slice", "array"].includes(pointee(value.type).kind)
  )
    return [];
  const isBuffer = isNamed(pointee(value.type), "bytes", "Buffer");
  const isAppended = place?.owner === "append" && callAround(goal.site)?.spread === true;
  const isAsked = isAppended || place?.place === "conversion" || isNamed(pointee(value.type), "strings", "Builder");
  const method = isBuffer ? "Bytes" : isAsked ? await textMethod(value, goal) : undefined;
  if (!method && isAppended && isInteger(value.type) && (value.type.bits ?? 64) > 8 && value.type.basic !== "rune") {
    const result = derived(value, type, (code, draft) => decimalDigits(draft, code, value.type));
    const consequence = "It appends the number's digits, not its bytes.";
    return [{ result, action: `format ${subject(value)} as decimal digits`, consequence }];
  }
  if (!method) return [];
  const result = derived(value, type, async (code, draft) => {
    const call = suffixed(code, `.${method}()`);
    return isBuffer || isAppended ? call : converted(await draft.type(type), call);
  });
  return [{ result, action: `call \`${method}\` on ${subject(value)}` }];
}

/** `Error` or `String`, as `fmt` would choose, unless the call would be that method calling itself. */
export async function textMethod(value: Value, { context, site }: Goal): Promise<string | undefined> {
  const { program } = context;
  const { type } = value;
  if (isError(type)) return "Error";
  const hasAddress = (value.addressable ?? false) && !["pointer", "interface", "typeParam"].includes(type.kind);
  const methods = await program.methods(hasAddress ? await program.pointerTo(type) : type);
  const around = site.closest("method_declaration")?.field("name");
  const receiver = around && (await program.expression(around))?.object?.receiver;
  return (around?.text === "Error" ? ["String", "Error"] : ["Error", "String"]).find((name) => {
    const { params = [], results = [] } = methods.find((method) => method.name === name)?.type ?? {};
    const isRecursive =
      around?.text === name &&
      receiver &&
      identical(pointee(receiver), pointee(type)) &&
      isReceiver(value.node, around);
    return params.length === 0 && results.length === 1 && results[0]?.type.identity === "string" && !isRecursive;
  });
}

/** Whether a string type's text method only returns `string(receiver)`, so that a conversion does the same. */
export async function isTextItself({ type }: Value, method: string, { context, site }: Goal): Promise<boolean> {
  const at = (await memberOf(context.program, await context.program.pointerTo(type), method, site))?.declaration;
  const declaration = at && context.file(at.path)?.nodeAt(at).parent;
  const receiver = declaration?.field("receiver")?.children[0]?.field("name");
  const statements = declaration?.field("body")?.children[0]?.children ?? [];
  return receiver !== undefined && statements.map(({ text }) => text).join() === `return string(${receiver.text})`;
}

/** The receiver itself, or something calculated from it, as opposed to one of its parts. */
function isReceiver(node: Node | undefined, method: Node): boolean {
  const name = method.parent?.field("receiver")?.children[0]?.field("name")?.text;
  return !node || node.descendants("identifier").some((use) => use.text === name && pathFrom(use) === use);
}

function quotedLiteral(node: Node, constant: string | undefined): string | undefined {
  if (node.type === "int_literal") return `"${constant ?? node.text}"`;
  if (node.type !== "rune_literal" || /^'\\[x0-7]/.test(node.text)) return undefined;
  return `"${node.text.slice(1, -1).replace(/^\\'$/, "'").replace(/^"$/, '\\"')}"`;
}

async function formatFloat(draft: Draft, code: Operand, type: GoType): Promise<Operand> {
  const isExact = type.untyped || type.identity === "float64";
  const value = isExact ? code : converted(await draft.builtin("float64"), code);
  return called(await draft.member("strconv", "FormatFloat"), value, "'f'", "-1", String(type.bits ?? 64));
}

/** Whether a byte is a piece of text rather than a small number. */
async function isCharacter(node: Node, goal: Goal): Promise<boolean> {
  const { program } = goal.context;
  if (
    node.descendants("rune_literal").length > 0 ||
    /^(c|ch|char|letter|sep|delim\w*|quote|readByte)$/.test(nameAfter(node))
  )
    return true;
  if ((await program.expression(callAround(goal.site)?.callee ?? node))?.object?.package === "strings") return true;
  const indexed =
    unparenthesized(node).type === "index_expression" ? unparenthesized(node).field("operand") : undefined;
  if (indexed) return (await program.expression(indexed))?.type.kind === "string";
  const variable = await variableOf(program, node);
  if (variable?.uses.some((use) => use.parent?.children.some(({ type }) => type === "rune_literal"))) return true;
  return variable?.value !== undefined && isCharacter(variable.value, goal);
}
