import { quote } from "../fix/quote.ts";
import { stemOf } from "../semantic/change/modules.ts";
import { importsOf, type WrittenImport } from "../syntax/imports.ts";
import type { Span } from "../syntax/span.ts";
import { doubt } from "./doubt.ts";
import { touches, type Trial } from "./edited.ts";

/**
 * A fix may add and remove imports, since the code that uses them is compared. It may also follow a path that no
 * longer resolves, which `unresolved` shows. This gives the new path of each import that it follows, by the old one.
 */
export function followedImports(trial: Trial, path: string, unresolved: readonly Span[]): Map<string, string> {
  const [before = [], after = []] = [trial.before, trial.after].map((side) => {
    const root = side.file(path)?.root;
    return root ? importsOf(root) : [];
  });
  const isOwn = (at: Span): boolean => trial.edits.some((edit) => touches(edit, at));
  const lacks = (specs: WrittenImport[], { path: imported }: WrittenImport): boolean =>
    !specs.some((spec) => spec.path === imported);
  const removed = before.filter((spec) => lacks(after, spec) && isOwn(spec.node));
  const added = after.filter((spec) => lacks(before, spec) && isOwn(trial.spanBefore(spec.node)));

  const followed = new Map<string, string>();
  for (const old of removed) {
    const heir = added.find((spec) => nameOf(spec) === nameOf(old));
    const isUnresolved = unresolved.some((at) => touches(at, old.node));
    if (heir && isUnresolved) followed.set(old.path, heir.path);
    else if (heir && stemOf(heir.path) === stemOf(old.path))
      doubt(`This moves code that compiles to ${quote(heir.path)}. Check what that version changes.`);
    else if (old.alias === "_") doubt(`Check that nothing depends on what ${quote(old.path)} did when it was loaded.`);
  }
  const loaded = added.find((spec) => spec.alias === "_" && ![...followed.values()].includes(spec.path));
  if (loaded) doubt(`Check what ${quote(loaded.path)} does when it is loaded.`);
  return followed;
}

/** The name under which a file probably uses an import. */
function nameOf({ alias, path }: WrittenImport): string {
  const last = stemOf(path).split("/").at(-1) ?? "";
  return alias === "_" || alias === "." ? `${alias} ${last}` : (alias ?? last);
}
