import path from "node:path/posix";
import { dependenciesOf, type Dependency } from "../../checker/checks.ts";
import { stemOf } from "../../semantic/change/modules.ts";
import { importsOf } from "../../syntax/imports.ts";
import type { SourceText } from "../../syntax/source-text.ts";
import type { Span } from "../../syntax/span.ts";
import type { Change } from "../../semantic/change/change.ts";
import { wordingOf, type Mistake } from "../diagnose/mistake.ts";
import type { Cause } from "../../report/report.ts";
import type { Revision } from "../load/revision.ts";
import { signatureOf } from "./signature.ts";
import type { Sources } from "../load/sources.ts";
import type { View } from "../scope/views.ts";

export interface Comparison {
  change: Change;
  head: Revision;
  base: Revision;
  /** The base's counterpart of a view, if it could be analysed. */
  baseView: (view: View) => View | undefined;
}

const DECLARING = [
  ...["field_declaration", "method_elem", "parameter_declaration", "variadic_parameter_declaration", "import_spec"],
  ...["var_spec", "const_spec", "type_spec", "type_alias", "short_var_declaration", "range_clause"],
  ...["function_declaration", "method_declaration"],
];

/** The changed line behind a new mistake on an unchanged one. */
export async function causeOf(mistake: Mistake, comparison: Comparison): Promise<Cause | undefined> {
  const { change, head } = comparison;
  const { at, related = [] } = wordingOf(mistake);
  if (mistake.changed?.cause) return mistake.changed.cause;
  if (change.firstChangedLine(at) !== undefined) return undefined;
  if (mistake.errors[0]?.code.endsWith("UnusedImport")) return lastUseOf(at, comparison);
  const place = mistake.errors[0]?.at ?? at;
  const now = await dependenciesOf(await head.program(mistake.view), place);
  const links = related.map((note) => note.at);
  const isCycle = mistake.errors[0]?.code === "ImportCycle";
  return (
    (mistake.errors.length === 0 || isCycle ? changedLink(links, comparison) : undefined) ??
    changedDeclaration(now, comparison) ??
    removedDeclaration(await dependenciesInBase(place, mistake.view, comparison), comparison) ??
    changedLink(links, comparison) ??
    changedRequirement(now, mistake.view, change) ??
    changedNearby([place, ...links], comparison) ??
    changedRequirement([], mistake.view, change)
  );
}

/** The removed line that used an import. */
function lastUseOf(spec: Span, { change, head }: Comparison): Cause | undefined {
  const diff = change.diff(spec.path);
  const node = head.sources.file(spec.path)?.nodeAt(spec).closest("import_spec");
  const [written] = node ? importsOf(node) : [];
  const names = written?.alias
    ? [written.alias]
    : (stemOf(written?.path ?? "")
        .split("/")
        .at(-1)
        ?.match(/\w+/g) ?? []);
  for (
    let line = diff?.firstRemoved(1, Infinity);
    diff && line !== undefined;
    line = diff.firstRemoved(line + 1, Infinity)
  ) {
    const text = diff.base.line(line);
    const name = names.find((one) => new RegExp(`(?<![\\w.])${one}\\.`).test(text));
    if (name)
      return { path: diff.base.path, line, side: "base", message: `The last use of \`${name}\` was removed here` };
  }
  return undefined;
}

function changedLink(links: Span[], { change, head }: Comparison): Cause | undefined {
  for (const link of links) {
    const line = change.firstChangedLine(link);
    if (line !== undefined)
      return { path: link.path, line, side: "head", message: `${nameAt(link, head.sources)} changed here` };
  }
  return undefined;
}

function changedDeclaration(dependencies: Dependency[], { change, head }: Comparison): Cause | undefined {
  // A struct's other fields are no cause of a mistake about one of them, so whole types are asked last.
  for (const wholeTypes of [false, true]) {
    for (const { name, at } of dependencies) {
      const line = change.diff(at.path) && change.firstChangedLine(headOfDeclaration(at, head.sources, wholeTypes));
      if (line !== undefined)
        return { path: at.path, line, side: "head", message: `${nameIn(name, at, head.sources)} changed here` };
    }
    if (dependencies.every(({ at }) => !change.diff(at.path))) break;
  }
  return undefined;
}

function removedDeclaration(dependencies: Dependency[], { change, base }: Comparison): Cause | undefined {
  for (const { name, at } of dependencies) {
    const diff = change.baseDiff(at.path);
    const line = diff?.firstRemoved(...linesOf(headOfDeclaration(at, base.sources, false), diff.base));
    if (line !== undefined)
      return { path: at.path, line, side: "base", message: `${nameIn(name, at, base.sources)} was removed here` };
  }
  return undefined;
}

async function dependenciesInBase(at: Span, view: View, { change, base, baseView }: Comparison): Promise<Dependency[]> {
  const counterpart = baseView(view);
  const diff = change.diff(at.path);
  if (!counterpart || change.firstChangedLine(at) !== undefined) return [];
  let then = at;
  if (diff) {
    const { line, column } = diff.head.position(at.start);
    const start = diff.base.lineStart(diff.origin(line).first) + column - 1;
    then = { path: diff.base.path, start, end: start + at.end - at.start };
  }
  return dependenciesOf(await base.program(counterpart), then);
}

/** The changed line of go.mod that requires one of the dependencies; or with none given, any changed line. */
function changedRequirement(dependencies: Dependency[], view: View, change: Change): Cause | undefined {
  const goMod = path.join(view.module.dir, "go.mod");
  const diff = change.diff(goMod);
  for (
    let line = diff?.firstAdded(1, Infinity);
    diff && line !== undefined;
    line = diff.firstAdded(line + 1, Infinity)
  ) {
    const [name = ""] = diff.head
      .line(line)
      .trim()
      .replace(/^(require|replace)\s+/, "")
      .split(/\s+/);
    const isUsed = dependencies.some((dependency) => `${dependency.package}/`.startsWith(`${name}/`));
    if (name !== "" && (isUsed || dependencies.length === 0)) {
      return { path: goMod, line, side: "head", message: `The version of \`${name}\` changed here` };
    }
  }
  return undefined;
}

/** A changed line in the declaration around one of the places, such as a removed guard or a variable's last use. */
function changedNearby(places: Span[], { change, head }: Comparison): Cause | undefined {
  for (const at of places) {
    const diff = change.diff(at.path);
    const around =
      diff && head.sources.file(at.path)?.root.children.find(({ start, end }) => start <= at.start && at.start < end);
    if (!around) continue;
    const message = `${nameAt(at, head.sources)} changed here`;
    const [first, last] = linesOf(around, diff.head);
    const added = diff.firstAdded(first, last);
    if (added !== undefined) return { path: at.path, line: added, side: "head", message };
    const removed = diff.firstRemoved(diff.origin(first).first, diff.origin(last).last);
    if (removed !== undefined) return { path: diff.base.path, line: removed, side: "base", message };
  }
  return undefined;
}

/** The part of a declaration that its users depend on. */
function headOfDeclaration(name: Span, sources: Sources, wholeTypes: boolean): Span {
  const declaration = sources
    .file(name.path)
    ?.nodeAt(name)
    .closest(...DECLARING);
  if (!declaration || (declaration.type === "type_spec" && !wholeTypes)) return name;
  return { path: name.path, start: declaration.start, end: declaration.field("body")?.start ?? declaration.end };
}

function linesOf({ start, end }: Span, text: SourceText): [number, number] {
  return [text.position(start).line, text.position(Math.max(start, end - 1)).line];
}

/** A parameter, field or local variable is named with the declaration around it. */
function nameIn(name: string, at: Span, sources: Sources): string {
  const { declaration } = signatureOf(at, sources);
  const isItself = declaration === "" || declaration.split(".").at(-1) === name;
  return isItself ? `\`${declaration || name}\`` : `\`${name}\` in \`${declaration}\``;
}

function nameAt(at: Span, sources: Sources): string {
  return `\`${signatureOf(at, sources).declaration || path.basename(at.path)}\``;
}
