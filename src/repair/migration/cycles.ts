import { packageFiles } from "../../checker/declarations.ts";
import type { Note } from "../../fix/diagnosis.ts";
import type { Declaration } from "../../semantic/change/declaration.ts";
import type { ChangeModel } from "../../semantic/change/model.ts";
import { referenceAt } from "../../semantic/change/uses.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { importAt, importsOf, type WrittenImport } from "../../syntax/imports.ts";

/** A package's imports of another, which serve only declarations that have left that one. */
export interface SpentImport {
  specs: WrittenImport[];
  /** One of those declarations. */
  was: Declaration;
  now: Declaration;
}

/** The step of an import cycle that is only there because its uses have not followed a move. */
export async function spentImport(
  step: Note,
  context: RuleContext,
  model: ChangeModel,
): Promise<SpentImport | undefined> {
  const { node, path = "" } = importAt(context.file(step.at.path), step.at) ?? {};
  const matcher = node && !context.isChanged(node) ? await model.matcherFor(path) : undefined;
  if (!node || !matcher) return undefined;
  const packageName = (await model.declaredBefore(path))[0]?.listing.packageName;
  const files = await packageFiles(context.program, (await context.program.file(node)).package);
  const roots = files.flatMap((name) => context.file(name)?.root ?? []);
  const specs = roots.flatMap((root) => importsOf(root).filter((spec) => spec.path === path));
  const used = specs.flatMap(({ node: { file }, alias = packageName }) =>
    file.root
      .descendants("selector_expression", "qualified_type")
      .map(referenceAt)
      .filter(({ operand }) => operand?.text === alias)
      .map(({ name }) => matcher.was.find(path, "", name.text)),
  );
  const heirs = used.map((was) => was && matcher.successorOf(was).match?.now);
  const [[was], [now]] = [used, heirs];
  return was && now && heirs.every((heir) => heir && heir.package !== path) ? { specs, was, now } : undefined;
}
