import { counted } from "../../counted.ts";
import type { PullRequest } from "../pull-request.ts";
import { shorten } from "../text/markdown.ts";
import type { Patch } from "./patch.ts";

const DEPENDABOT = "dependabot[bot]";
const TRAILERS = /^(?:Requested-by: (?<sender>.+)\n)?Typemend-Fixes: (?<head>[0-9a-f]{40,64})$/m;
const MAX_LISTED = 50;
const MAX_LINE = 200;

/** Lists what changed and why. Without a `sender`, nobody asked for the commit. */
export function commitMessage({ offers, signOff }: Omit<Patch, "files">, pull: PullRequest, sender?: string): string {
  const entries = offers.slice(0, MAX_LISTED).map(({ finding: { path, line, message, rule }, fix }) => {
    const otherFiles = [...new Set(fix.edits.map((edit) => edit.path))].filter((other) => other !== path);
    const lines = [
      `${path}:${line}: ${fix.title}`,
      `${message} (${rule})`,
      otherFiles.length > 0 && `Changes ${otherFiles.join(", ")}`,
      fix.consequence && `Check: ${fix.consequence}`,
    ];
    return `- ${lines.flatMap((text) => (text ? [inert(text)] : [])).join("\n  ")}`;
  });
  const trailers = [
    sender && `Requested-by: ${sender}`,
    `Typemend-Fixes: ${pull.head.sha}`,
    signOff && `Signed-off-by: ${signOff}`,
  ];
  const paragraphs = [
    `Apply ${counted(offers.length, "fix", "fixes")} from typemend`,
    entries.join("\n"),
    offers.length > MAX_LISTED && `And ${offers.length - MAX_LISTED} more.`,
    // This lets Dependabot drop the commit when it rebases. Only one that nobody asked for is then made again.
    !sender && pull.author === DEPENDABOT && "[dependabot skip]",
    trailers.filter(Boolean).join("\n"),
  ];
  return `${paragraphs.filter(Boolean).join("\n\n")}\n`;
}

/** The head whose fixes a commit of ours holds, and who asked for them. Nothing for anybody else's message. */
export function originOf(message: string): { head?: string; sender?: string } | undefined {
  return TRAILERS.exec(message)?.groups;
}

/** Quoted source must not close an issue, mention somebody, skip a workflow or start a trailer. */
function inert(text: string): string {
  return shorten(text.replace(/[\s\p{Cc}]+/gu, " "), MAX_LINE)
    .replace(/(#|\bGH-|\/(?:issues|pull)\/)(?=\d)|(?<!\w)@(?=\w)/gi, "$& ")
    .replace(/\[([^[\]]*(?:skip|no ci)[^[\]]*)\]/gi, "($1)");
}
