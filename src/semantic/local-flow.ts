import * as z from "zod";
import * as schema from "../checker/schemas.ts";
import type { Program } from "../checker/program.ts";
import { unparenthesized } from "../syntax/expressions.ts";
import type { Node } from "../syntax/node.ts";
import type { Span } from "../syntax/span.ts";

// Questions about one function's control flow, which need not compile. The checker's `local` package answers them,
// and says what each value means. An expression stands for its access path: `p`, `p.next`, `m[k]`, `*p`.

const answer = z.enum(["yes", "no", "unknown"]);
export type Answer = z.infer<typeof answer>;

const nilness = z.object({
  state: z.enum(["notNil", "nil", "mayBeNil", "unknown"]),
  /** Set for `nil` and `mayBeNil`. */
  source: z.enum(["zero", "literal", "test", "missingKey", "failure", "callee"]).optional(),
});
export type Nilness = z.infer<typeof nilness>;

/** Whether an expression is nil where it stands, or would be at the start of another node. */
export function nilnessOf(program: Program, of: Node, at = of): Promise<Nilness> {
  return program.ask("local.nilness", { of, at }, nilness.default({ state: "unknown" }));
}

/** The same for what a pointer leads to. */
export function nilnessBehind(program: Program, of: Node): Promise<Nilness> {
  return program.ask("local.nilness", { of, at: of, contents: true }, nilness.default({ state: "unknown" }));
}

export async function isKnownNotNil(program: Program, of: Node, at = of): Promise<boolean> {
  return (await nilnessOf(program, of, at)).state === "notNil";
}

/** A test without `&&`, `||` or `!`, and how it came out. With a `tag`, it is a case of `switch tag`. */
export interface Condition {
  test: Node;
  tag?: Node;
  holds: boolean;
}

const condition = z.object({ test: schema.span, tag: schema.span.optional(), holds: z.boolean() });

/** The tests that every way to a node has passed, the latest first, if nothing that they read has changed since. */
export async function conditionsAt(program: Program, at: Node): Promise<Condition[]> {
  const found = await program.ask("local.conditions", { at }, schema.list(condition));
  return found.map(({ test, tag, holds }) => ({ test: at.file.nodeAt(test), tag: tag && at.file.nodeAt(tag), holds }));
}

/** Whether every way to a node has seen a comma-ok form, or a call whose last result is a bool or an error, succeed. */
export function hasSucceeded(program: Program, operation: Node, at: Node): Promise<boolean> {
  return program.ask("local.hasSucceeded", { of: operation, at }, z.boolean().default(false));
}

/** Whether a node runs whenever an earlier one has. */
export function alwaysReaches(program: Program, from: Node, to: Node): Promise<boolean> {
  return program.ask("local.alwaysReaches", { at: from, to }, z.boolean().default(false));
}

/** Whether code only reads and makes values, in every function that it calls, so that it can be left out. */
export function hasNoEffect(program: Program, at: Span): Promise<boolean> {
  return program.ask("local.hasNoEffect", { at }, z.boolean().default(false));
}

export interface TypeTest {
  /** The `case` of a type switch, or an assertion whose `ok` was true. */
  test: Node;
  types: Node[];
}

const typeTest = z.object({ test: schema.span, types: schema.list(schema.span) });

/** The latest test of an expression's type that every way to it has passed, if it has not changed since. */
export async function typeTestOf(program: Program, of: Node): Promise<TypeTest | undefined> {
  const found = await program.ask("local.typeTest", { of, at: of }, typeTest.optional());
  return found && { test: of.file.nodeAt(found.test), types: found.types.map((type) => of.file.nodeAt(type)) };
}

const definition = z.object({
  kind: z.enum(["initial", "zeroed", "assigned", "received", "updated", "ranged", "switched", "hidden"]),
  target: schema.span.optional(),
  value: schema.span.optional(),
  index: z.int(),
});

export interface Definition {
  kind: z.infer<typeof definition>["kind"];
  /** The left side: the place itself, a part of it, or one that leads to it. */
  target?: Node;
  value?: Node;
  /** The position among the results of `value`, or among the variables of a `range`. */
  index: number;
}

/** The definitions of an expression that reach it, or the start of another node, in source order. */
export async function definitionsOf(program: Program, of: Node, at = of): Promise<Definition[]> {
  const shape = z.array(definition).default([{ kind: "hidden", index: 0 }]);
  const found = await program.ask("local.definitions", { of, at }, shape);
  return found.map(({ target, value, ...rest }) => ({
    ...rest,
    target: target && of.file.nodeAt(target),
    value: value && of.file.nodeAt(value),
  }));
}

export interface Liveness {
  isLive: Answer;
  /** Where the function itself may read the value. */
  reads: Node[];
}

const liveness = z.object({ isLive: answer, reads: schema.list(schema.span) });

/** Whether the value that a place holds at the end of a node may be read. What is assigned ends with its assignment. */
export function livenessAfter(program: Program, of: Node, at = of): Promise<Liveness> {
  return livenessOf(program, of, at, false);
}

export function livenessBefore(program: Program, of: Node, at = of): Promise<Liveness> {
  return livenessOf(program, of, at, true);
}

async function livenessOf(program: Program, of: Node, at: Node, before: boolean): Promise<Liveness> {
  const shape = liveness.default({ isLive: "unknown", reads: [] });
  const { isLive, reads } = await program.ask("local.liveness", { of, at, before }, shape);
  return { isLive, reads: reads.map((read) => of.file.nodeAt(read)) };
}

/** Whether an expression's value may change after one node and before another, or else as far as the function goes. */
export function isWrittenBetween(program: Program, of: Node, from: Node, to?: Node): Promise<Answer> {
  return program.ask("local.writtenBetween", { of, at: from, to }, answer.default("unknown"));
}

/** The same for what a pointer leads to, or for the elements of a slice or map. */
export function isPointeeWrittenBetween(program: Program, of: Node, from: Node, to?: Node): Promise<Answer> {
  return program.ask("local.writtenBetween", { of, at: from, to, contents: true }, answer.default("unknown"));
}

/** Whether they may change while a node runs. */
export function isPointeeWrittenDuring(program: Program, of: Node, node: Node): Promise<Answer> {
  const interval = { at: node, to: node, before: true, through: true };
  return program.ask("local.writtenBetween", { of, ...interval, contents: true }, answer.default("unknown"));
}

/** Whether an expression's value may change between the start of a statement and where it stands in that. */
export function isWrittenSince(program: Program, of: Node, statement: Node): Promise<Answer> {
  return program.ask("local.writtenBetween", { of, at: statement, to: of, before: true }, answer.default("unknown"));
}

/** What is done with what a pointer, slice or map leads to, or with a variable of another type itself, and where. */
export interface Usage {
  writes: Node[];
  /** A pointer to it is stored, or given to a goroutine. */
  keeps: Node[];
  returns: Node[];
  /** A pointer to it is compared with another, or is a key. */
  compares: Node[];
  /** A pointer to it goes to code that cannot be read. */
  unknown: Node[];
  /** For an argument that is written: whether its call can change nothing else. */
  isConfined: boolean;
}

/** The places where a pointer to it may outlast the function, or be told from a pointer to a copy. */
export function escapesOf({ keeps, returns, compares, unknown }: Usage): Node[] {
  return [...keeps, ...returns, ...compares, ...unknown];
}

const spans = schema.list(schema.span);
const usage = z.object({
  writes: spans,
  keeps: spans,
  returns: spans,
  compares: spans,
  unknown: spans,
  isConfined: z.boolean(),
});

/** Over the whole function, with the callees that are given the variable. */
export function usageOfVariable(program: Program, name: Node): Promise<Usage> {
  return usageOf(program, "local.usageOfVariable", name);
}

/** What the callee does with an argument, or with the operand of a method. The argument need not fit its parameter. */
export function usageOfArgument(program: Program, argument: Node): Promise<Usage> {
  return usageOf(program, "local.usageOfArgument", argument);
}

async function usageOf(program: Program, question: string, of: Node): Promise<Usage> {
  const unknown = { writes: [], keeps: [], returns: [], compares: [], unknown: [of], isConfined: false };
  const found = await program.ask(question, { of, at: of }, usage.default(unknown));
  const nodes = (kind: Exclude<keyof Usage, "isConfined">): Node[] => found[kind].map((span) => of.file.nodeAt(span));
  return {
    writes: nodes("writes"),
    keeps: nodes("keeps"),
    returns: nodes("returns"),
    compares: nodes("compares"),
    unknown: nodes("unknown"),
    isConfined: found.isConfined,
  };
}

/** The one value that a variable can hold where it is named, if its definition shows that. */
export async function soleValueOf(program: Program, expression: Node): Promise<Node | undefined> {
  const name = unparenthesized(expression);
  const [only, ...others] = name.type === "identifier" ? await definitionsOf(program, name) : [];
  return only?.kind === "assigned" && only.target?.type === "identifier" && others.length === 0
    ? only.value
    : undefined;
}
