import { listingOf, packageFiles, packagesNamed } from "../../checker/declarations.ts";
import type { Program } from "../../checker/program.ts";
import { listed, quote } from "../../fix/quote.ts";
import { moduleLines, stemOf } from "../../semantic/change/modules.ts";
import { missingName } from "../../semantic/change/uses.ts";
import type { RuleContext } from "../../semantic/context.ts";
import { addImport, type ImportSpec } from "../../syntax/imports.ts";
import type { Node } from "../../syntax/node.ts";
import type { ErrorRule } from "../rule.ts";

const example = (imports: string): string =>
  `package example\n\n${imports}func Shout(text string) string {\n\treturn strings.ToUpper(text)\n}\n`;

export const missingImport: ErrorRule = {
  name: "missing-import",
  family: "migration",
  severity: "error",
  doc: {
    summary: "A file uses a package that it does not import",
    problem: "Code was moved or pasted into the file without its import.",
    reason:
      "Imports belong to a file, not to its package. The fix takes the package that the other files import under that " +
      "name, or else the one in the standard library or `go.mod` that has every member that the file uses.",
    wrong: example(""),
    right: example('import "strings"\n\n'),
    silent:
      "If several packages would do, as `text/template` and `html/template` often would, the finding names them and has no fix.",
  },
  async diagnose(error, context) {
    const name = error.code === "UndeclaredName" ? missingName(error, context)?.name : undefined;
    if (!name || !memberAfter(name)) return undefined;
    const choices = await choicesFor(name, context);
    const [spec, second] = choices;
    if (!spec) return undefined;
    const paths = listed(
      choices.map(({ path }) => `\`${path}\``),
      "or",
    );
    return {
      at: name,
      message: `${quote(name)} is used as a package, but this file does not import it`,
      explanation: second && `It may be ${paths}.`,
      candidates: second ? [] : [{ title: `Import ${paths}`, edits: addImport(name.file, spec) }],
    };
  },
};

function memberAfter(name: Node): string | undefined {
  const [first, member] = /^(selector_expression|qualified_type)$/.test(name.parent?.type ?? "")
    ? (name.parent?.children ?? [])
    : [];
  return first === name ? member?.text : undefined;
}

async function choicesFor(name: Node, context: RuleContext): Promise<ImportSpec[]> {
  const { program } = context;
  const members = name.file.root
    .descendants("identifier", "package_identifier")
    .flatMap((node) => (node.text === name.text ? (memberAfter(node) ?? []) : []));
  const exported = members.filter((member) => /^\p{Lu}/u.test(member));
  const fitting = async (paths: string[]): Promise<ImportSpec[]> => {
    const specs = await Promise.all([...new Set(paths)].map((path) => specFor(path, name, exported, program)));
    return specs.filter((spec) => spec !== undefined);
  };
  const own = (await program.file(name)).package;
  const files = [
    ...(await packageFiles(program, own)),
    ...(own.endsWith("_test") ? await packageFiles(program, own.slice(0, -"_test".length)) : []),
  ];
  const listings = await Promise.all(files.map((file) => listingOf(program, file)));
  const usual = await fitting(
    listings.flatMap(({ imports }) => imports.filter((spec) => spec.name === name.text).map(({ path }) => path)),
  );
  if (usual.length > 0) return usual;
  const required = moduleLines(context.file(context.goMod ?? "go.mod")).filter(
    ({ verb, path }) => verb === "require" && stemOf(path).endsWith(name.text),
  );
  return fitting([...(await packagesNamed(program, name.text)), ...required.map(({ path }) => path)]);
}

/** The import of a package, if this file may have it and it declares all the members. */
async function specFor(path: string, name: Node, members: string[], program: Program): Promise<ImportSpec | undefined> {
  if (members.length === 0 || !(await program.spellMember(path, "_", name))) return undefined;
  const listings = await Promise.all((await packageFiles(program, path)).map((file) => listingOf(program, file)));
  const declared = new Set(
    listings.flatMap(({ declarations }) => declarations.filter(({ owner }) => owner === "").map((one) => one.name)),
  );
  if (!members.every((member) => declared.has(member))) return undefined;
  return { path, alias: listings[0]?.packageName === name.text ? undefined : name.text };
}
