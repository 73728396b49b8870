import { quote } from "../../fix/quote.ts";
import { sketch } from "../../repair/migration/sketch.ts";
import { renamedLocal } from "../../semantic/change/locals.ts";
import { changesMeaning } from "../../semantic/change/meaning.ts";
import { missingName, staleUse } from "../../semantic/change/uses.ts";
import type { RuleContext } from "../../semantic/context.ts";
import type { Node } from "../../syntax/node.ts";
import type { ErrorDiagnosis, ErrorRule } from "../rule.ts";
import { ofSuccessor, staysHome } from "./successor.ts";

const example = (declared: string, used: string): string =>
  `package example\n\nfunc ${declared}(price int) int {\n\treturn price + price/5\n}\n\nfunc Total(price int) int {\n\treturn ${used}(price)\n}\n`;

export const renamed: ErrorRule = {
  name: "renamed",
  family: "migration",
  severity: "error",
  doc: {
    summary: "A declaration has a new name, and a use still has the old one",
    problem:
      "A function, type, method, field, constant or variable was renamed, here or in a dependency, and some uses stayed behind.",
    reason:
      "The compiler sees one version and can only say that the name is undefined. The base shows what it was. " +
      "The fix is `safe` if the new declaration has the old one's definition on every target, apart from other renamed parts. " +
      "For a field, variable or constant, the code that uses it must be unchanged too. Otherwise it is `check`.",
    before: example("taxed", "taxed"),
    wrong: example("withTax", "taxed"),
    right: example("withTax", "withTax"),
    silent:
      "If only the signature or the spelling agrees, or the new name has another meaning (`Enable`, `Disable`), " +
      "the declaration counts as removed, and that finding names the candidates.",
  },
  async diagnose(error, context) {
    const use = await staleUse(error, context);
    const name = error.code === "UndeclaredName" && !use ? missingName(error, context)?.name : undefined;
    if (name) return ofLocal(name, context);
    if (!use?.match || use.match.now.name === use.was.name || !staysHome(use, use.match)) return undefined;
    return ofSuccessor(use, use.match, `was renamed to ${quote(use.match.now.name)}`, context);
  },
};

async function ofLocal(name: Node, context: RuleContext): Promise<ErrorDiagnosis | undefined> {
  const now = await renamedLocal(name, context);
  const at = now?.declaration;
  if (!at || !context.change || changesMeaning(name.text, now.name)) return undefined;
  const { change, reviewed } = context.change.setting;
  const line = change.firstChangedLine(reviewed(at));
  const candidates = await sketch(context, name, ({ draft, actions }) => {
    draft.replace(name, now.name);
    actions.push(`use ${quote(now.name)}`);
  });
  const around = name.closest("function_declaration", "method_declaration")?.field("name")?.text ?? "";
  const message = `${quote(name)} became ${quote(now.name)} here`;
  return {
    at: name,
    message: `${quote(name)} was renamed to ${quote(now.name)}`,
    candidates,
    changed: {
      key: `${name.path} ${around} ${name.text}`,
      name: name.text,
      was: name.text,
      now: now.name,
      cause: line === undefined ? undefined : { path: at.path, line, side: "head", message },
    },
  };
}
