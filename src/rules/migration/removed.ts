import type { CompileError } from "../../checker/facts.ts";
import { labelOf } from "../../fix/label.ts";
import { listed } from "../../fix/quote.ts";
import { byExample } from "../../repair/migration/examples.ts";
import { inline, standsFor } from "../../repair/migration/inline.ts";
import { dropTest, dropWrite } from "../../repair/migration/orphans.ts";
import { changedOf } from "../../semantic/change/changed.ts";
import { staleUse } from "../../semantic/change/uses.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { importAt, removeImport } from "../../syntax/imports.ts";
import type { ErrorDiagnosis, ErrorRule } from "../rule.ts";
import { attempt, deprecationNote, nameOf, sentences } from "./wording.ts";

const example = (wrapper: string, call: string): string =>
  `package example\n\nimport "strings"\n\n${wrapper}func Rule(width int) string {\n\treturn strings.ToUpper(${call})\n}\n`;

export const removed: ErrorRule = {
  name: "removed",
  family: "migration",
  severity: "error",
  doc: {
    summary: "A declaration is gone, and something still uses it",
    problem: "The change, or a new version of a dependency, removed a declaration that has no certain successor.",
    reason:
      "A wrapper, alias or constant only stood for something else, so its old definition is written out. " +
      "Otherwise the uses that the change did update may show the way, a write to a removed field is dropped, and so is the test that is named after a removed function (all `check`). " +
      "The import of a removed package goes if each of its uses can be repaired.",
    before: example(
      '// Deprecated: use strings.Repeat.\nfunc line(n int) string { return strings.Repeat("x", n) }\n\n',
      "line(width)",
    ),
    wrong: example("", "line(width)"),
    right: example("", 'strings.Repeat("x", width)'),
    silent:
      "There is no fix if it had logic of its own. The finding quotes its deprecation note, and names what may have taken its place.",
  },
  async diagnose(error, context) {
    if (error.code === "BrokenImport") return ofPackage(error, context);
    const use = await staleUse(error, context);
    // With a match it is still declared, and it is the value before the dot that changed.
    if (!use || use.match) return undefined;
    const { model, was } = use;
    const { candidates, obstacle } = await attempt(
      context,
      (it) => dropTest(it, use),
      (it) => inline(it, use),
      (it) => byExample(it, use, was),
      (it) => dropWrite(it, use),
    );
    const rivals = listed(use.candidates.map(nameOf), "or");
    return {
      at: use.name,
      message: `${nameOf(was)} was removed`,
      explanation: sentences(
        deprecationNote(was),
        rivals !== "" &&
          candidates.length === 0 &&
          `${rivals} may have taken its place, but nothing shows that it means the same.`,
        standsFor(was) && obstacle,
      ),
      candidates,
      changed: changedOf(model, was, undefined),
    };
  },
};

/** Without its import, each use of a removed package is that of a declaration which moved or is gone. */
async function ofPackage({ at }: CompileError, context: RuleContext): Promise<ErrorDiagnosis | undefined> {
  const spec = importAt(context.file(at.path), at);
  if (!spec || !context.change?.setting.changedPackages.includes(spec.path)) return undefined;
  const [declared] = await context.change.declaredBefore(spec.path);
  if (!declared) return undefined;
  const { cause } = changedOf(context.change, declared, undefined);
  return {
    at,
    message: `The package \`${spec.path}\` was removed`,
    candidates: [{ ...labelOf(["remove its import"]), edits: [removeImport(spec)] }],
    changed: {
      key: spec.path,
      name: spec.path,
      was: `import "${spec.path}"`,
      cause: cause && { ...cause, message: "The package was removed here" },
    },
  };
}
