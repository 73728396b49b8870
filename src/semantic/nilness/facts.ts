import * as z from "zod";
import type { Program } from "../../checker/program.ts";
import * as schema from "../../checker/schemas.ts";
import type { Node } from "../../syntax/node.ts";
import type { RuleContext } from "../context.ts";
import { isKnownNotNil } from "../local-flow.ts";

const SOURCE_KINDS = [
  "variable",
  "assignment",
  "return",
  "argument",
  "field",
  "global",
  "lookup",
  "assertion",
  "tested",
  "unseen",
] as const;

const typedNil = z.object({
  at: schema.span,
  /** The position of the value, if the expression gives several. */
  result: z.int().optional(),
  given: schema.type,
  wanted: schema.type,
  /** `name` is the variable, field or function that the kind speaks of. */
  source: z.object({ kind: z.enum(SOURCE_KINDS), at: schema.span, name: z.string() }),
  /** `library` is the function or field through which the value enters the dependency that has the test. */
  comparison: z.object({ at: schema.span, library: z.string().optional() }).optional(),
  alwaysNil: z.boolean(),
  /** Whether the conversion is reached only once an error has been seen. */
  afterError: z.boolean(),
  /** How the value goes together with the error that its call returns beside it. */
  pairing: z.object({ setOnSuccess: z.boolean(), nilOnFailure: z.boolean() }),
  /**
   * A method call or assertion that works on the typed nil and would panic on a nil interface. If it is not certain,
   * it is only a method that tests its receiver for nil.
   */
  reliance: z.object({ at: schema.span, method: z.string().optional(), isCertain: z.boolean() }).optional(),
  /** The return through which an exported function gives it. */
  exit: schema.span.optional(),
});

/** An expression that may be nil where it becomes an interface. */
export type TypedNil = z.infer<typeof typedNil> & { node: Node };

/** Those that become an `error`, or reach a comparison with nil. */
export function findTypedNils(context: RuleContext): Promise<TypedNil[]> {
  return find(context, "typedNils");
}

/** The others that an exported function returns beside an error. */
export function findTypedNilResults(context: RuleContext): Promise<TypedNil[]> {
  return find(context, "typedNilResults");
}

async function find(context: RuleContext, question: string): Promise<TypedNil[]> {
  const found = await context.program.ask(question, {}, schema.list(typedNil));
  return found.flatMap((facts) => {
    const node = context.file(facts.at.path)?.nodeAt(facts.at);
    return node ? [{ ...facts, node }] : [];
  });
}

/** Whether an expression is the literal `nil` or is certainly not nil, so that an interface tells the truth about it. */
export async function isSafeInInterface(program: Program, expression: Node): Promise<boolean> {
  return expression.type === "nil" || isKnownNotNil(program, expression);
}
