// The proof for a fix that tidies a module's files. The versions and checksums that Go writes there follow from the
// requirements as they stand, so the fix decides nothing unless it alters what the module itself asks for.
import path from "node:path/posix";
import { moduleLines } from "../semantic/change/modules.ts";
import { applyEdits, type Edit } from "../syntax/edits.ts";
import { requiredOnlyIn } from "../syntax/go-mod.ts";
import { SourceText } from "../syntax/source-text.ts";
import { doubt } from "./doubt.ts";

export function proveSameRequirements(edits: readonly Edit[], before: SourceText): void {
  const goSum = path.join(path.dirname(before.path), "go.sum");
  if (edits.some((edit) => edit.path !== before.path && edit.path !== goSum)) doubt("It edits more than module files.");
  const ownEdits = edits.filter((edit) => edit.path === before.path);
  const after = new SourceText(before.path, applyEdits(before.bytes, ownEdits));
  const [was, now] = [before.bytes.toString(), after.bytes.toString()];
  const [added, dropped] = [requiredOnlyIn(now, was), requiredOnlyIn(was, now)];
  const doubts = [
    added.length > 0 && `It adds ${named(added)}, which Go chose for an import.`,
    dropped.length > 0 && `It drops ${named(dropped)}, which nothing imports.`,
    languageOf(was) !== languageOf(now) && `It raises the module's language version to Go ${languageOf(now)}.`,
    otherLines(before) !== otherLines(after) && "It changes the module's path or its replacements.",
  ].filter(Boolean);
  if (doubts.length > 0) doubt(doubts.join(" "));
}

function languageOf(goMod: string): string {
  return /^\s*go\s+(\d+\.\d+)/m.exec(goMod)?.[1] ?? "";
}

function otherLines(goMod: SourceText): string {
  const lines = moduleLines(goMod).filter(({ verb }) => verb !== "require");
  return [...new Set(lines.map((line) => `${line.verb} ${line.path} ${line.version}`))].sort().join("\n");
}

function named(modules: string[]): string {
  return modules.map((module) => `\`${module}\``).join(", ");
}
