import picomatch from "picomatch";
import type { Settings } from "../../config/settings.ts";
import type { Rule } from "../../rules/rule.ts";
import { isSuppressed } from "../../syntax/suppression.ts";
import { wordingOf, type Mistake } from "../diagnose/mistake.ts";
import type { Sources } from "../load/sources.ts";

export function isEnabled(rule: Rule, { rules }: Settings): boolean {
  const { name, family, offByDefault } = rule;
  // These errors are `compile-error`s until a rule explains them, so its setting holds where they have none.
  const inherited = family === "migration" ? (rules["compile-error"] ?? rules.mismatch) : undefined;
  const ofPlainErrors = rule.severity === "error" && rule.general ? rules["compile-error"] : undefined;
  return rules[name] ?? (offByDefault ? false : (ofPlainErrors ?? rules[family] ?? inherited ?? true));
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
