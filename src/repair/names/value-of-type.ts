import type { GoObject } from "../../checker/facts.ts";
import type { GoType } from "../../checker/go-type.ts";
import type { Candidate } from "../../fix/diagnosis.ts";
import { propose } from "../../fix/draft.ts";
import { labelOf } from "../../fix/label.ts";
import { quote } from "../../fix/quote.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { variablesInScope } from "../../semantic/in-scope.ts";
import { pointee } from "../../semantic/kinds.ts";
import type { Node } from "../../syntax/node.ts";

/** The variables in scope that have a type, or point to it. */
export async function valuesOf({ program }: RuleContext, type: GoType, at: Node): Promise<GoObject[]> {
  return (await variablesInScope(program, at)).filter((variable) => pointee(variable.type).identity === type.identity);
}

/** Writes the one value of a type in place of the type's name. */
export async function nameTheValue(context: RuleContext, typeName: Node, values: GoObject[]): Promise<Candidate[]> {
  const [only, ...others] = values;
  if (!only || others.length > 0) return [];
  const label = labelOf(
    [`use ${quote(only.name)}`],
    [`It is the only ${quote(typeName)} in scope, but a new one may have been meant.`],
  );
  return propose(context, typeName, label, (draft) => draft.rewrite(typeName, only.name));
}
