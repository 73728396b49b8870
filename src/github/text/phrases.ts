import { win32 } from "node:path";
import { ruleUrl } from "../../config/rule-url.ts";
import { editsOf, isWorkflowFile, type Offer } from "../plan/suggestions.ts";
import { code } from "./markdown.ts";

/** The commit that links lead to. */
export interface Revision {
  repositoryUrl: string;
  sha: string;
}

/** How one click commits the fixes on a pull request. Where there is the button, the label works too. */
export type OneClick = "button" | "label";

export const BUTTON_NAME = "Apply fixes";
export const APPLY_LABEL = "typemend:apply";

/** The command that applies these fixes. It has `--unsafe` only if one of them needs it. */
export function fixCommand(offers: readonly Offer[]): string {
  return code(`typemend review --fix${offers.every(({ fix }) => fix.safety === "safe") ? "" : " --unsafe"}`);
}

/** The click that commits these fixes, as an instruction. Nothing if no click can. */
export function clickToApply(offers: readonly Offer[], oneClick: OneClick | undefined): string | undefined {
  if (!oneClick || editsOf(offers).some(({ path }) => isWorkflowFile(path))) return undefined;
  return oneClick === "button"
    ? `press **${BUTTON_NAME}** on the check run`
    : `add the label ${code(APPLY_LABEL)} to this pull request`;
}

/** The one action that a comment or a summary asks for. */
export function shortestWay(offers: readonly Offer[], oneClick: OneClick | undefined): string {
  return clickToApply(offers, oneClick) ?? `run ${fixCommand(offers)} on this branch`;
}

/** A link to a line. A place outside the repository, such as in a dependency, is named by its last folder and file. */
export function placeLink({ path, line }: { path: string; line: number }, { repositoryUrl, sha }: Revision): string {
  if (win32.isAbsolute(path)) return code(`${path.split(/[\\/]/).slice(-2).join("/")}:${line}`);
  const encoded = path.split("/").map(encodeURIComponent).join("/").replaceAll("(", "%28").replaceAll(")", "%29");
  return `[${code(`${path}:${line}`)}](${repositoryUrl}/blob/${sha}/${encoded}#L${line})`;
}

export function ruleLink(rule: string): string {
  const url = ruleUrl(rule);
  return url ? `[${code(rule)}](${url})` : code(rule);
}
