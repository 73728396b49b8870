import type { Node, SourceFile } from "../../syntax/node.ts";
import { isSafe } from "../../gate/gate.ts";
import type { Mistake } from "../diagnose/mistake.ts";
import type { Revision } from "../load/revision.ts";
import type { ImportGraph } from "../scope/import-graph.ts";
import { homesOf } from "./absent.ts";

const BUILD_LINE = /^\uFEFF?\/\/go:build[ \t]+(.*\S)/m;

/** Says which build line keeps out the file that has a missing name or package. Nothing if that is not the cause. */
export async function withBuildTag(
  mistake: Mistake,
  revision: Revision,
  graph: ImportGraph,
): Promise<Mistake | undefined> {
  const [error] = mistake.errors;
  const user = error && revision.sources.file(error.at.path);
  if (!user || mistake.changed || mistake.fixes.slice(0, 1).some(isSafe)) return undefined;
  const isPackage = error.code === "BrokenImport";
  const name = user.slice(error.at.start, error.at.end).replace(/^.*\./s, "");
  const files = (await homesOf(mistake, revision, graph))
    .filter((dir) => graph.directory(dir))
    .flatMap((dir) => revision.sources.goFilesIn(dir))
    .filter((file) => !file.endsWith("_test.go") || (user.path.endsWith("_test.go") && !isPackage))
    .flatMap((file) => revision.sources.file(file) ?? []);
  if (isPackage && !files.every(constraintOf)) return undefined;

  const holders = files.filter((file) => constraintOf(file) && (isPackage || file.bytes.includes(name)));
  const declarations = holders.flatMap((file) =>
    isPackage ? file.root.children.slice(0, 1) : declaredIn(file).filter((declared) => declared.text === name),
  );
  const [first] = declarations;
  const constraints = [...new Set(declarations.map(({ file }) => `\`${constraintOf(file) ?? ""}\``))];
  if (!first) return undefined;
  const subject = isPackage ? "That package is built" : `\`${name}\` is declared`;
  const explanation =
    `${subject} only under the build constraint ${constraints.join(" or ")}, which this file does not have. ` +
    "If your builds always set such a tag, add it to `tags` in the settings; otherwise give this file the same `//go:build` line.";
  const related = [{ at: first, message: `Only a build with \`${constraintOf(first.file) ?? ""}\` has this file` }];
  // Any fix would be a guess at another name.
  return { ...mistake, fixes: [], wording: { ...mistake.wording, explanation, related } };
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
