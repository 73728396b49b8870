// Words for a report that the terminal and GitHub share.
import { counted } from "../counted.ts";
import type { Cause, Finding, PackageResult, Range } from "./report.ts";

export const PACKAGE_STATES: Record<PackageResult["status"], string> = {
  built: "built",
  "built-with-fixes": "built with the fixes",
  checked: "type-checked",
  failed: "failed to build",
};

/** "2 built, 1 type-checked" */
export function packageTally(packages: readonly PackageResult[]): string {
  return Object.entries(PACKAGE_STATES)
    .flatMap(([status, words]) => {
      const count = packages.filter((result) => result.status === status).length;
      return count > 0 ? [`${count} ${words}`] : [];
    })
    .join(", ");
}

/** "2 errors and 1 warning", or "1 error (30 places)" */
export function tally(findings: readonly Finding[]): string {
  const counts = (["error", "warning"] as const).flatMap((severity) => {
    const count = findings.filter((finding) => finding.severity === severity).length;
    return count > 0 ? [counted(count, severity)] : [];
  });
  const places = placesOf(findings).length;
  return counts.join(" and ") + (places > findings.length ? ` (${places} places)` : "");
}

export function placesOf(findings: readonly Finding[]): Range[] {
  return findings.flatMap((finding) => [finding, ...(finding.alsoAt ?? [])]);
}

/** What is said at a place of `alsoAt`. Only a changed declaration's message is true of every place. */
export function messageElsewhere({ change, message, path, line }: Finding): string {
  return change ? message : `Same cause as ${path}:${line}: ${message}`;
}

/** The finding's cause, which names an upgrade's two versions. */
export function causeOf({ cause, upgrade }: Finding): Cause | undefined {
  if (!cause || !upgrade) return cause;
  return { ...cause, message: `\`${upgrade.module}\` goes from ${upgrade.from} to ${upgrade.to} here` };
}

/** A declaration has two findings if only some of its uses have a fix. */
export function isSameDeclaration(a: Finding, b: Finding): boolean {
  return a.change !== undefined && a.change.name === b.change?.name && a.change.was === b.change.was;
}

/** "`Count` was renamed to `OnHand`, but 30 uses in 7 files were not updated" */
export function changeHeadline({ message }: Finding, uses: readonly Range[]): string {
  const isOne = uses.length === 1;
  const hasClauses = /[,:;]/.test(message.replace(/`[^`]*`/g, ""));
  return hasClauses
    ? `${message}. ${spread(uses, "use")} no longer ${isOne ? "compiles" : "compile"}`
    : `${message}, but ${spread(uses, "use")} ${isOne ? "was" : "were"} not updated`;
}

/** One statement for all the findings, if one upgrade or one changed declaration caused them all. */
export function commonHeadline(findings: readonly Finding[]): string | undefined {
  const [first] = findings;
  if (!first) return undefined;
  const { upgrade } = first;
  const places = placesOf(findings);
  const isOfUpgrade = (other: Finding): boolean =>
    other.severity === "error" && JSON.stringify(other.upgrade) === JSON.stringify(upgrade);
  if (upgrade && findings.every(isOfUpgrade)) {
    return `Updating \`${upgrade.module}\` from ${upgrade.from} to ${upgrade.to} breaks ${spread(places, "place")}`;
  }
  return findings.every((other) => isSameDeclaration(first, other)) ? changeHeadline(first, places) : undefined;
}

/** "30 uses in 7 files", or "2 uses in `cart.go`" */
export function spread(places: readonly Range[], noun: string): string {
  const paths = [...new Set(places.map(({ path }) => path))];
  return `${counted(places.length, noun)} in ${paths.length > 1 ? `${paths.length} files` : `\`${paths.join()}\``}`;
}
