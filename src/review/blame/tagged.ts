// Errors about a name or a package that is there, but only under a build tag.
import path from "node:path/posix";
import type { Problem } from "../../report/report.ts";
import { compileError } from "../../rules/mismatch/compile-error.ts";
import type { Node, SourceFile } from "../../syntax/node.ts";
import type { Mistake } from "../diagnose/mistake.ts";
import { testTagsAround } from "../load/build-scripts.ts";
import type { Revision } from "../load/revision.ts";
import type { ImportGraph } from "../scope/import-graph.ts";
import { homesOf, isAccountedFor } from "./absent.ts";

const BUILD_LINE = /^\uFEFF?\/\/go:build[ \t]+(.*\S)/m;

/** Says which build line keeps out the file that has a missing name or package. Nothing if that is not the cause. */
export async function withBuildTag(
  mistake: Mistake,
  revision: Revision,
  graph: ImportGraph,
): Promise<Mistake | undefined> {
  const declarations = await taggedDeclarations(mistake, revision, graph);
  const [[first], [error]] = [declarations, mistake.errors];
  if (!first || !error) return undefined;
  const constraints = [...new Set(declarations.map(({ file }) => `\`${constraintOf(file) ?? ""}\``))].join(" or ");
  const subject = first.type === "package_clause" ? "That package is built" : `\`${first.text}\` is declared`;
  const explanation =
    `${subject} only under the build constraint ${constraints}, which this file does not have. ` +
    "If your builds always set such a tag, add it to `tags` in the settings; otherwise give this file the same `//go:build` line.";
  const related = [{ at: first, message: `Only a build with \`${constraintOf(first.file) ?? ""}\` has this file` }];
  // One build line mends all such errors of a file. A rule's own wording and fixes would be guesses at another name.
  const repeatKey = `${mistake.wording.at.path} ${constraints}`;
  return {
    ...mistake,
    rule: compileError,
    fixes: [],
    wording: { at: error.at, message: error.message, explanation, related, repeatKey },
  };
}

/** Excuses an error in a test that needs a tag, where the repository never runs its tests without that tag. */
export async function behindTestTag(
  mistake: Mistake,
  revision: Revision,
  graph: ImportGraph,
): Promise<Problem | undefined> {
  const file = mistake.wording.at.path;
  const declarations = file.endsWith("_test.go") ? await taggedDeclarations(mistake, revision, graph) : [];
  if (declarations.length === 0) return undefined;
  const asked = declarations.flatMap((declared) => constraintOf(declared.file)?.match(/(?<![!\w.])[\w.]+/g) ?? []);
  const tags = testTagsAround(path.dirname(file), revision.sources).filter(
    (tag) => asked.includes(tag) && !mistake.view.tags.includes(tag),
  );
  if (tags.length === 0) return undefined;
  return {
    path: file,
    message: `It compiles only with a build tag that your test commands set. Add \`tags: [${tags.join(", ")}]\` to the settings to have all of it checked.`,
  };
}

/** Where the missing name is declared under a build line, or the clauses of a missing package that has only such files. */
async function taggedDeclarations(mistake: Mistake, revision: Revision, graph: ImportGraph): Promise<Node[]> {
  const [error] = mistake.errors;
  const user = error && revision.sources.file(error.at.path);
  if (!user || isAccountedFor(mistake)) return [];
  const isPackage = error.code === "BrokenImport";
  const files = (await homesOf(mistake, revision, graph))
    .flatMap((dir) => revision.sources.goFilesIn(dir))
    .filter((file) => !file.endsWith("_test.go") || (user.path.endsWith("_test.go") && !isPackage))
    .flatMap((file) => revision.sources.file(file) ?? []);
  if (isPackage) return files.every(constraintOf) ? files.flatMap(({ root }) => root.children.slice(0, 1)) : [];
  const name = user.slice(error.at.start, error.at.end).replace(/^.*\./s, "");
  return files
    .filter((file) => constraintOf(file) && file.bytes.includes(name))
    .flatMap(declaredIn)
    .filter((declared) => declared.text === name);
}

function constraintOf(file: SourceFile): string | undefined {
  return BUILD_LINE.exec(file.slice(0, Math.max(0, file.bytes.indexOf("\npackage "))))?.[1];
}

/** The names of a file's functions, methods, types, variables and constants. */
function declaredIn({ root }: SourceFile): Node[] {
  return root.children.flatMap((declaration) =>
    (declaration.field("name")
      ? [declaration]
      : declaration.descendants("var_spec", "const_spec", "type_spec", "type_alias")
    )
      .filter((spec) => !spec.closest("block"))
      .flatMap((spec) => spec.fields("name")),
  );
}
