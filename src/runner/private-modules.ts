import picomatch from "picomatch";
import type { Requirement } from "./module-files.ts";

/** What a review may fetch beyond public modules. A fork and a public repository have none. */
export interface PrivateAccess {
  /** The paths of the modules that the default branch requires. */
  allowedModules: () => Promise<ReadonlySet<string>>;
  /** Git settings with a token that can only read. */
  gitConfig: () => Promise<Record<string, string>>;
}

const MODULE_PATH = /(?<![\w.~/-])[\w-]+(\.[\w-]+)+(\/[\w.~-]+)+/g;
const WELL_FORMED = /^\w[\w.~/-]*@v\d[\w.+-]*$/;

/** Tells the modules that `GOPRIVATE` names: each of its globs stands for the paths that begin with a match. */
function privateMatcher({ GOPRIVATE = "" }: NodeJS.ProcessEnv): (path: string) => boolean {
  const globs = GOPRIVATE.split(",").flatMap((glob) => (glob ? [glob.replace(/\/$/, "")] : []));
  return picomatch(globs.flatMap((glob) => [glob, `${glob}/**`]));
}

export function privateAmong(requirements: readonly Requirement[], env: NodeJS.ProcessEnv): Requirement[] {
  const isPrivate = privateMatcher(env);
  return requirements.filter(({ path, version }) => WELL_FORMED.test(`${path}@${version}`) && isPrivate(path));
}

/**
 * Settings under which a private module can only come from the cache, however it is required: it is kept from the
 * proxy, which might serve it, and then refused the direct way.
 */
export function withoutPrivateModules(env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  if (!env.GOPRIVATE) return env;
  const otherRules = (env.GOVCS ?? "").split(",").filter((rule) => rule && !rule.trim().startsWith("private:"));
  return {
    ...env,
    GONOPROXY: [env.GOPRIVATE, env.GONOPROXY].filter(Boolean).join(","),
    GOVCS: ["private:off", ...otherRules].join(","),
  };
}

/** The private modules that Go's output names, apart from the allowed ones. */
export function refusedIn(output: string, allowed: readonly Requirement[], env: NodeJS.ProcessEnv): string[] {
  const isPrivate = privateMatcher(env);
  const named = [...new Set(output.match(MODULE_PATH))];
  return named.filter((name) => isPrivate(name) && !allowed.some(({ path }) => `${path}/`.startsWith(`${name}/`)));
}

export function refusal(modules: readonly string[], access: PrivateAccess | undefined): string {
  const names = modules.join(", ");
  return access
    ? `A private module is fetched only if the default branch already requires it. Add ${names} there first.`
    : `A private module is never fetched for a fork or a public repository: ${names}.`;
}
