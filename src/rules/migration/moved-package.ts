import { listingOf, packageFiles } from "../../checker/declarations.ts";
import { quote } from "../../fix/quote.ts";
import { sketch } from "../../repair/migration/sketch.ts";
import { packageMove } from "../../semantic/change/packages.ts";
import { importAt } from "../../syntax/imports.ts";
import type { ErrorRule } from "../rule.ts";

const example = (path: string): string =>
  `package example\n\nimport "${path}"\n\nfunc Width() int {\n\treturn table.Width\n}\n`;

export const movedPackage: ErrorRule = {
  name: "moved-package",
  family: "migration",
  severity: "error",
  doc: {
    summary: "A module or package has a new path, and an import still has the old one",
    problem:
      "`go.mod` replaced a module by its next major version or by a new owner's, or a package moved to another folder. " +
      "`go mod tidy` would only bring the old module back.",
    reason:
      "From `/v2` on, the major version is part of every import path. The fix changes each import, and then repairs what " +
      "that uncovers, such as declarations that the new version renamed.",
    before: example("example.com/m/example/table"),
    wrong: `// The change moved table/ to text/table/.\n${example("example.com/m/example/table")}`,
    right: example("example.com/m/example/text/table"),
    silent: "An import that nothing in `go.mod` or the change accounts for is reported as a problem, in Go's words.",
  },
  async diagnose({ code, at }, context) {
    const spec =
      code === "UnavailableImport" || code === "BrokenImport" ? importAt(context.file(at.path), at) : undefined;
    const move = spec && (await packageMove(spec.path, context));
    const literal = spec?.node.field("path");
    // A package whose files all left this target is still where it was.
    if (!spec || !move || !literal || move.path === spec.path) return undefined;
    const { kind, likeness = 0, changed } = move;
    const candidates = await sketch(context, spec.node, async ({ draft, actions, doubts }) => {
      const [file = ""] = await packageFiles(context.program, move.path);
      const { packageName } = await listingOf(context.program, file);
      const oldName = (await context.change?.declaredBefore(spec.path))?.[0]?.listing.packageName ?? packageName;
      const qualifiers =
        spec.alias || oldName === packageName ? [] : literal.file.root.descendants("identifier", "package_identifier");
      for (const name of qualifiers.filter(
        ({ text, parent }) => text === oldName && /^(selector_expression|qualified_type)$/.test(parent?.type ?? ""),
      )) {
        const meant = await context.program.lookup(oldName, name);
        if (!meant || meant.kind === "package") draft.replace(name, packageName);
      }
      draft.replace(literal, `"${move.path}"`);
      actions.push(`import from \`${move.heir}\``);
      if (kind !== "major" && likeness < 1)
        doubts.push(`Check that ${quote(move.path)} is the successor of ${quote(spec.path)}.`);
    });
    return {
      at: literal,
      message: `\`${changed.name}\` is now \`${move.heir}\``,
      explanation:
        kind === "folder"
          ? undefined
          : "The module's path is part of each import. `go mod tidy` would bring the old module back.",
      candidates,
      changed,
    };
  },
};
