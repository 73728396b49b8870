import type { Wanted } from "../../checker/facts.ts";
import { quote } from "../../fix/quote.ts";
import type { RuleContext } from "../../semantic/context.ts";

/** A sentence on where a variable's type comes from, if it is assigned to and its declaration writes none. */
export function whyInferred(context: RuleContext, wanted: Wanted | undefined): string | undefined {
  const { place, declaration, name = "" } = wanted ?? {};
  const declared =
    place === "assignment" && declaration ? context.file(declaration.path)?.nodeAt(declaration) : undefined;
  const owner = declared?.parent?.type === "expression_list" ? declared.parent.parent : declared?.parent;
  const isInferred = owner?.type === "short_var_declaration" || (owner?.type === "var_spec" && !owner.field("type"));
  return wanted && isInferred
    ? `${quote(name)} got the type ${quote(wanted.type)} from its first value, and keeps it.`
    : undefined;
}
