import { quote } from "../../fix/quote.ts";
import { importsOf } from "../../syntax/imports.ts";
import type { Span } from "../../syntax/span.ts";
import type { ErrorRule } from "../rule.ts";
import type { RuleContext } from "../../semantic/context.ts";

export const importCycle: ErrorRule = {
  name: "import-cycle",
  family: "mismatch",
  severity: "error",
  doc: {
    summary: "Packages import each other in a circle",
    problem: "A package imports itself, directly or through others. The finding lists each import on the way round.",
    reason: "Go compiles and initializes a package after everything that it imports, so a cycle has no place to start.",
    wrong: 'package example\n\nimport "example.com/m/example"\n\nvar Limit = example.Default\n\nconst Default = 10\n',
    right: "package example\n\nvar Limit = Default\n\nconst Default = 10\n",
    silent: "There is never a fix, since breaking a cycle is a decision about design.",
  },
  diagnose(error, context) {
    if (error.code !== "ImportCycle") return Promise.resolve(undefined);
    const steps = error.related.map(({ at }) => at);
    // The path starts at the import that closed the circle.
    const first = Math.max(
      0,
      steps.findIndex((at) => context.isChanged(at)),
    );
    const related = [...error.related.slice(first), ...error.related.slice(0, first)];
    const imported = related.map(({ at }) => importedAt(context, at));
    const path = [...imported.slice(-1), ...imported].map((name) => `\`${name}\``).join(" → ");
    return Promise.resolve({
      at: related[0]?.at ?? error.at,
      message: steps.length === 1 ? `${quote(imported.join(""))} imports itself` : `The imports form a cycle: ${path}`,
      explanation: adviceOn(steps),
      related,
      candidates: [],
    });
  },
};

function importedAt(context: RuleContext, at: Span): string {
  const spec = context.file(at.path)?.nodeAt(at).closest("import_spec");
  return (spec && importsOf(spec)[0]?.path) ?? "…";
}

function adviceOn(steps: Span[]): string {
  if (steps.some(({ path }) => path.endsWith("_test.go"))) {
    return "A test file in the package itself counts as part of it. Move that test to an external test package, whose name ends in `_test`: it may import both.";
  }
  if (steps.length === 1) return "A package refers to its own names without a qualifier, so remove the import.";
  return (
    "Go compiles a package after everything that it imports, so one of these imports has to go. " +
    "Move what both sides need into a package of its own, or let the lower package declare an interface for what it uses from the higher one."
  );
}
