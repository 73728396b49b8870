import { applyEdits } from "./edits.ts";
import { operatorPrecedence, precedenceNeeded, precedenceOf, PRIMARY, UNARY, unparenthesized } from "./expressions.ts";
import type { Node } from "./node.ts";

/** An expression being built around a piece of the source, which stays as its author typed it. */
export interface Code {
  before: string;
  core?: Node;
  /** Parts of the core that change, in source order. */
  patches?: Patch[];
  after: string;
  precedence: number;
}

export interface Patch {
  target: Node;
  code: Code;
}

/** A node as it stands, or new text that needs no parentheses, such as a name or a call. */
export type Operand = Code | Node | string;

export function codeOf(operand: Operand): Code {
  if (typeof operand === "string") return { before: operand, after: "", precedence: PRIMARY };
  return "precedence" in operand
    ? operand
    : { before: "", core: operand, after: "", precedence: precedenceOf(operand) };
}

export function textOf(operand: Operand): string {
  const { before, core, patches = [], after } = codeOf(operand);
  if (!core) return before + after;
  const edits = patches.map(({ target, code }) => ({
    path: core.path,
    start: target.start - core.start,
    end: target.end - core.start,
    text: textOf(binding(precedenceNeeded(target), code)),
  }));
  return before + applyEdits(Buffer.from(core.text), edits).toString() + after;
}

/** A node with some of its parts replaced. */
export function patched(node: Node, patches: Patch[]): Code {
  return patches.find(({ target }) => target === node)?.code ?? { ...codeOf(node), patches };
}

/** Puts brackets of any kind around an operand, which then needs no parentheses of its own. */
export function enclosed(open: string, operand: Operand, close: string): Code {
  const { before, core, patches, after } = codeOf(operand);
  const bare = core && before === "" && after === "" ? unparenthesized(core) : core;
  return { before: open + before, core: bare, patches, after: after + close, precedence: PRIMARY };
}

/** `callee(operand, more...)` */
export function called(callee: string, operand: Operand, ...more: string[]): Code {
  return enclosed(`${callee}(`, operand, `${more.map((argument) => `, ${argument}`).join("")})`);
}

/** `T(operand)`, or `(*T)(operand)` for a type that needs the parentheses. */
export function converted(type: string, operand: Operand): Code {
  return called(/^(\*|<-|func\(|chan\b)/.test(type) ? `(${type})` : type, operand);
}

/** `callee(first, operand)` */
export function calledAfter(callee: string, first: string, operand: Operand): Code {
  return enclosed(`${callee}(${first}, `, operand, ")");
}

/** `&operand`, `*operand` and the like. */
export function prefixed(operator: string, operand: Operand): Code {
  const code = binding(UNARY, operand);
  return { ...code, before: operator + code.before, precedence: UNARY };
}

/** `operand.String()`, `operand[:]` and the like. */
export function suffixed(operand: Operand, suffix: string): Code {
  const code = binding(PRIMARY, operand);
  return { ...code, after: code.after + suffix };
}

/** `operand * right` and the like. */
export function combined(operand: Operand, operator: string, right: string): Code {
  const precedence = operatorPrecedence(operator);
  const code = binding(precedence, operand);
  return { ...code, after: `${code.after} ${operator} ${right}`, precedence };
}

/** The operand, in parentheses if it binds less tightly than this. */
export function binding(precedence: number, operand: Operand): Code {
  const code = codeOf(operand);
  return code.precedence < precedence ? enclosed("(", code, ")") : code;
}
