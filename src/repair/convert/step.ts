import type { Wanted } from "../../checker/facts.ts";
import type { GoType } from "../../checker/go-type.ts";
import type { Operand } from "../../syntax/code.ts";
import type { Node } from "../../syntax/node.ts";
import type { RuleContext } from "../../semantic/context.ts";
import type { Draft } from "../../fix/draft.ts";
import { quote } from "../../fix/quote.ts";

/** A value on its way to the wanted type. */
export interface Value {
  type: GoType;
  /** Its source, while no step has changed it. */
  node?: Node;
  addressable?: boolean;
  constant?: string;
  /** Writes the expression, and any statements that it needs, into a fix. */
  write(draft: Draft): Promise<Operand> | Operand;
}

export interface Goal {
  context: RuleContext;
  type: GoType;
  /** The expression that the result replaces. */
  site: Node;
  place?: Wanted;
}

/** One change to a value. */
export interface Step {
  result: Value;
  /** Part of a title, starting with a verb in lower case. */
  action: string;
  consequence?: string;
  /** Where its route goes among those of one length, if not in the order of the search. */
  rank?: "first" | "last";
  /** Whether it moves the value into statements before its own. */
  hoists?: boolean;
  /** Whether only a step that keeps the value's identity, such as `&` or `*`, may follow. */
  exact?: boolean;
}

/** The steps from a value to the wanted type. */
export interface Route {
  steps: Step[];
  result: Value;
}

/** The search itself, for a step that has a smaller mismatch inside it, such as that of a slice's elements. */
export type Search = (value: Value, goal: Goal) => Promise<Route[]>;

/** Gives the steps of one kind that make sense for a value. */
export type Stepper = (value: Value, goal: Goal) => Promise<Step[]> | Step[];

export async function valueAt(context: RuleContext, node: Node): Promise<Value | undefined> {
  const { program } = context;
  const inPlace = await program.expression(node);
  // In its place, an untyped constant has already taken a type, or lost its own if it could not.
  const isConstant = inPlace
    ? inPlace.mode === "constant"
    : /^(identifier|selector_expression|\w+_literal)$/.test(node.type);
  const facts = isConstant ? ((await program.evaluate(node.text, node)) ?? inPlace) : inPlace;
  if (!facts || ["type", "builtin", "void"].includes(facts.mode) || ["tuple", "invalid"].includes(facts.type.kind))
    return undefined;
  return {
    type: facts.type,
    node,
    addressable: facts.mode === "variable",
    constant: facts.constant,
    write: () => node,
  };
}

/** The value that comes of wrapping another's code. */
export function derived(
  value: Value,
  type: GoType,
  wrap: (code: Operand, draft: Draft) => Promise<Operand> | Operand,
): Value {
  return { type, write: async (draft) => wrap(await value.write(draft), draft) };
}

/** How a title names the value: by its code, or as "it" after an earlier step. */
export function subject({ node }: Value): string {
  return node ? quote(node) : "it";
}

export async function isAssignable(
  { context }: Pick<Goal, "context">,
  given: GoType,
  wanted: GoType,
): Promise<boolean> {
  return (await context.program.relation(given, wanted)).assignable;
}
