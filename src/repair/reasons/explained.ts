import type { CompileError } from "../../checker/facts.ts";
import type { Diagnosis, Note } from "../../fix/diagnosis.ts";
import { listed, quote } from "../../fix/quote.ts";
import type { RuleContext } from "../../semantic/context.ts";
import type { Node } from "../../syntax/node.ts";
import type { Span } from "../../syntax/span.ts";

/** A diagnosis that has no fix. */
export function explained(at: Span, message: string, explanation: string, related: Note[] = []): Diagnosis {
  return { at, message, explanation, related, candidates: [] };
}

/** Words an error with the function that a table has for its code. */
export async function byCode(
  table: Partial<Record<string, Explainer>>,
  error: CompileError,
  context: RuleContext,
): Promise<Diagnosis | undefined> {
  const explain = table[error.code];
  const node = explain && context.file(error.at.path)?.nodeAt(error.at);
  return node && explain(node, context, error);
}

/** `node` is the one that the compiler blames. */
export type Explainer = (
  node: Node,
  context: RuleContext,
  error: CompileError,
) => Promise<Diagnosis | undefined> | Diagnosis | undefined;

export function declaredHere(thing: { name: string; declaration?: Span } | undefined): Note[] {
  return thing?.declaration ? [{ at: thing.declaration, message: `${quote(thing.name)} is declared here` }] : [];
}

/** "`a`, `b` and 3 more" */
export function someNames(things: readonly { name: string }[], most = 6): string {
  const names = things.map(({ name }) => quote(name));
  return listed(names.length > most ? [...names.slice(0, most - 1), `${names.length - most + 1} more`] : names);
}
