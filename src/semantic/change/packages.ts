import { packageFiles, siblingsDeclaring } from "../../checker/declarations.ts";
import type { RuleContext } from "../context.ts";
import { requirementCause, type Changed } from "./changed.ts";
import type { ChangeModel } from "./model.ts";
import { moduleLines, movedPath, moveOf, providerOf } from "./modules.ts";
import { overlap } from "./tokens.ts";

/** Of the names that a package declared, its successor has at least this share. */
const ALIKE = 0.6;

export interface PackageMove {
  path: string;
  /** The new path of what moved, which may be the package's whole module. */
  heir: string;
  kind: "major" | "owner" | "folder";
  /** The share of the old package's names that the new one has, where both could be read. */
  likeness?: number;
  changed: Changed;
}

/** Where the package that an import cannot find has gone. */
export async function packageMove(importPath: string, context: RuleContext): Promise<PackageMove | undefined> {
  const { change: model, goMod = "go.mod", program } = context;
  const move = moveOf(importPath, model?.setting.base.modules ?? [], moduleLines(context.file(goMod)));
  const path = move ? movedPath(importPath, move) : importPath;
  const exists = move && (await packageFiles(program, path)).length > 0;
  const heir = exists ? path : model && (await sameDeclarations(importPath, path, context, model));
  if (!heir) return undefined;
  const [was, now] = exists ? [move.from, move.to.path] : [importPath, heir];
  const required = move?.to ?? model?.requirementOf(importPath);
  const message = `\`${was}\` became \`${now}\` here`;
  const cause =
    model && required
      ? move
        ? { path: goMod, line: required.line, side: "head" as const, message }
        : requirementCause(model, required, `has \`${now}\` in place of \`${was}\``)
      : undefined;
  const likeness = model && (await likenessOf(importPath, heir, model));
  return {
    path: heir,
    heir: now,
    kind: exists ? move.kind : "folder",
    likeness,
    changed: { key: was, name: was, was: `import "${was}"`, now: `import "${now}"`, cause },
  };
}

/** The package, among those that changed or in the dependency's module, that declares what the old one did. */
async function sameDeclarations(
  old: string,
  path: string,
  { program }: RuleContext,
  model: ChangeModel,
): Promise<string | undefined> {
  const module = providerOf(path, model.setting.head.modules);
  const [sample] = (await model.declaredBefore(old)).filter(({ name, owner }) => owner === "" && /^\p{Lu}/u.test(name));
  if (!sample) return undefined;
  const rivals =
    module?.verb === "require"
      ? await siblingsDeclaring(program, module.path, sample.name)
      : model.setting.changedPackages;
  const rated = await Promise.all(
    rivals.map(async (rival) => ({ rival, likeness: (await likenessOf(old, rival, model)) ?? 0 })),
  );
  const nearness = ({ rival }: { rival: string }): number => overlap(rival.split("/"), path.split("/"));
  const order = (a: (typeof rated)[number], b: typeof a): number =>
    b.likeness - a.likeness || nearness(b) - nearness(a);
  const [first, second] = rated.filter(({ likeness }) => likeness >= ALIKE).sort(order);
  return first && second && order(first, second) === 0 ? undefined : first?.rival;
}

async function likenessOf(old: string, heir: string, model: ChangeModel): Promise<number | undefined> {
  const [was = [], now = []] = (await Promise.all([model.declaredBefore(old), model.declaredNow(heir)])).map((all) =>
    all.filter(({ name }) => /^\p{Lu}/u.test(name)).map(({ owner, name }) => `${owner}.${name}`),
  );
  const known = new Set(was);
  return was.length === 0
    ? undefined
    : overlap(
        was,
        now.filter((name) => known.has(name)),
      );
}
