import { check } from "../../checker/checks.ts";
import { listed } from "../../fix/quote.ts";
import type { Edit } from "../../syntax/edits.ts";
import { importsOf, removeImport, type WrittenImport } from "../../syntax/imports.ts";
import { contains } from "../../syntax/span.ts";
import type { ErrorRule } from "../rule.ts";

const example = (imports: string): string => `package example\n\n${imports}const Greeting = "hello"\n`;

export const unusedImport: ErrorRule = {
  name: "unused-import",
  family: "migration",
  severity: "error",
  doc: {
    summary: "A file imports a package that it no longer uses",
    problem: "The last use of the package was removed or moved to another file.",
    reason: "Go refuses unused imports, so that the imports of a file say what it depends on.",
    wrong: example('import "strings"\n\n'),
    right: example(""),
    silent:
      "An import named `_` is there for its effects, and is never unused. Give that name to one whose `init` you need.",
  },
  async diagnose({ code, at }, context) {
    const file = code.endsWith("UnusedImport") ? context.file(at.path) : undefined;
    const errors = file
      ? (await check(context.program)).errors.filter((other) => other.code.endsWith("UnusedImport"))
      : [];
    const unused = (file ? importsOf(file.root) : []).filter(({ node }) =>
      errors.some((other) => contains(node, other.at)),
    );
    const own = unused.find(({ node }) => contains(node, at));
    if (!own) return undefined;
    const paths = listed(unused.map(({ path }) => `\`${path}\``));
    return {
      at: own.node,
      message: `${paths} ${unused.length === 1 ? "is" : "are"} imported and not used`,
      candidates: [
        {
          title: `Remove the import${unused.length === 1 ? "" : "s"} of ${paths}`,
          edits: removeAll(unused),
        },
      ],
    };
  },
};

/** Neighbours may both claim the blank line between them, and a declaration that loses every import goes whole. */
function removeAll(unused: WrittenImport[]): Edit[] {
  const edits: Edit[] = [];
  for (const spec of unused) {
    const declaration = spec.node.closest("import_declaration") ?? spec.node;
    const isEmptied = importsOf(declaration).every(({ node }) => unused.some((other) => other.node === node));
    const { path, file, line, endLine } = declaration;
    const first = file.line(line - 1).trim() === "" ? line - 1 : line;
    const isApart = isEmptied && declaration.startsLine && line < endLine;
    const edit = isApart
      ? { path, start: file.lineStart(first), end: file.lineStart(endLine + 1), text: "" }
      : removeImport(spec);
    const last = edits.at(-1);
    if (last && edit.start < last.end) last.end = edit.end;
    else edits.push(edit);
  }
  return edits;
}
