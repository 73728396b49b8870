import type { CompileError } from "../../checker/facts.ts";
import { labelOf } from "../../fix/label.ts";
import { quote } from "../../fix/quote.ts";
import { spentImport } from "../../repair/migration/cycles.ts";
import { changedOf } from "../../semantic/change/changed.ts";
import { displayName } from "../../semantic/change/declaration.ts";
import { staleUse } from "../../semantic/change/uses.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { removeImport } from "../../syntax/imports.ts";
import type { ErrorDiagnosis, ErrorRule } from "../rule.ts";
import { ofSuccessor, staysHome } from "./successor.ts";
import { nameOf } from "./wording.ts";

const example = (header: string, call: string): string =>
  `package example\n\ntype Box struct{ width, depth int }\n\nfunc ${header} int {\n\treturn b.width * b.depth\n}\n\nfunc Floor(b Box) int {\n\treturn ${call}\n}\n`;

export const moved: ErrorRule = {
  name: "moved",
  family: "migration",
  severity: "error",
  doc: {
    summary: "A declaration moved to another package, receiver or struct",
    problem:
      "A declaration is now in another package, on another receiver or in a nested field, and a use still looks for it where it was.",
    reason:
      "A name is found only through its package or its type. The fix writes the new path and sees to the imports. " +
      "A new name and other parameters are followed in the same fix. The keys of a literal follow their fields into a nested " +
      "struct, and an import that only the moved names needed goes, with any cycle that it made.",
    before: example("area(b Box)", "area(b)"),
    wrong: example("(b Box) area()", "area(b)"),
    right: example("(b Box) area()", "b.area()"),
    silent:
      "There is no fix if the import would make a cycle or is not allowed, or if nothing at the use leads to the new receiver.",
  },
  async diagnose(error, context) {
    if (error.code === "ImportCycle") return ofCycle(error, context);
    const use = await staleUse(error, context);
    if (!use?.match || staysHome(use, use.match)) return undefined;
    const { now } = use.match;
    const [was, is] = [nameOf(use.was), quote(displayName(now, use.model.pathNow(use.was.package)))];
    return ofSuccessor(use, use.match, was === is ? `moved to \`${now.package}\`` : `is now ${is}`, context);
  },
};

/** Where a declaration moves into a package that imported it, the import that is left behind closes a cycle. */
async function ofCycle(error: CompileError, context: RuleContext): Promise<ErrorDiagnosis | undefined> {
  const { change: model } = context;
  if (!model) return undefined;
  for (const step of error.related) {
    const spent = await spentImport(step, context, model);
    if (!spent) continue;
    return {
      at: step.at,
      message: `${nameOf(spent.was)} moved to \`${spent.now.package}\`, and this import of its old package makes a cycle`,
      candidates: [{ ...labelOf(["remove the import"]), edits: spent.specs.map(removeImport) }],
      changed: changedOf(model, spent.was, spent.now),
    };
  }
  return undefined;
}
