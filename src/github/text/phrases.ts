import { win32 } from "node:path";
import { ruleUrl } from "../../config/rule-url.ts";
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
export const FIX_COMMAND = "`typemend review --fix --unsafe`";
export const SAFE_FIX_COMMAND = "`typemend review --fix`";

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
