import * as z from "zod";
import type { Program } from "../../checker/program.ts";
import * as schema from "../../checker/schemas.ts";
import type { Node } from "../../syntax/node.ts";
import type { RuleContext } from "../context.ts";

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
});

/** An expression that may be nil where it becomes an interface. */
export type TypedNil = z.infer<typeof typedNil> & { node: Node };

export async function findTypedNils(context: RuleContext): Promise<TypedNil[]> {
  const found = await context.program.ask("typedNils", {}, schema.list(typedNil));
  return found.flatMap((facts) => {
    const node = context.file(facts.at.path)?.nodeAt(facts.at);
    return node ? [{ ...facts, node }] : [];
  });
}

/** Whether an expression is the literal `nil` or is certainly not nil, so that an interface tells the truth about it. */
export async function isSafeInInterface(program: Program, expression: Node): Promise<boolean> {
  return expression.type === "nil" || program.ask("neverNil", { at: expression }, z.boolean());
}
