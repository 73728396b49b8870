import picomatch from "picomatch";
import type { Settings } from "../../config/settings.ts";
import type { Rule } from "../../rules/rule.ts";
import { isSuppressed } from "../../syntax/suppression.ts";
import { wordingOf, type Mistake } from "../diagnose/mistake.ts";
import type { Sources } from "../load/sources.ts";

export function isEnabled({ name, family, offByDefault }: Rule, { rules }: Settings): boolean {
  return rules[name] ?? (offByDefault ? false : (rules[family] ?? true));
}

/** Matches paths as `.gitignore` would: a folder stands for all in it, and a name without a slash for any depth. */
export function ignoreMatcher({ ignore }: Settings): (path: string) => boolean {
  const globs = ignore.flatMap((written) => {
    const glob = written.replace(/^\.?\//, "").replace(/\/(\.\.\.)?$/, "");
    const anywhere = written.replace(/\/$/, "").includes("/") ? glob : `**/${glob}`;
    return glob === "" ? [] : [anywhere, `${anywhere}/**`];
  });
  return globs.length > 0 ? picomatch(globs, { dot: true, nonegate: true }) : () => false;
}

/** Whether the settings, or a comment for a warning, keep a mistake out of the report. */
export function silencer(settings: Settings, sources: Sources): (mistake: Mistake) => boolean {
  const isIgnored = ignoreMatcher(settings);
  return (mistake) => {
    const { rule } = mistake;
    const { at } = wordingOf(mistake);
    if (!isEnabled(rule, settings) || isIgnored(at.path)) return true;
    const file = rule.severity === "warning" ? sources.file(at.path) : undefined;
    return file !== undefined && isSuppressed(file, file.position(at.start).line, [rule.name, rule.family]);
  };
}
