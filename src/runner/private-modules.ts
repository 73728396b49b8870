import picomatch from "picomatch";
import type { Requirement } from "./module-files.ts";

/** What a review may fetch beyond public modules. A fork and a public repository have none. */
export interface PrivateAccess {
  /** The paths of the modules that the default branch requires. */
  allowedModules: () => Promise<ReadonlySet<string>>;
  /** Git settings with a token that can only read. */
  gitConfig: () => Promise<Record<string, string>>;
}

const WELL_FORMED = /^\w[\w.~/-]*@v\d[\w.+-]*$/;

/** Picks the modules that `GOPRIVATE` names: each of its globs stands for the paths that begin with a match. */
export function privateAmong(
  requirements: readonly Requirement[],
  { GOPRIVATE = "" }: NodeJS.ProcessEnv,
): Requirement[] {
  const globs = GOPRIVATE.split(",").flatMap((glob) => (glob ? [glob.replace(/\/$/, "")] : []));
  const isPrivate = picomatch(globs.flatMap((glob) => [glob, `${glob}/**`]));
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

export function refusal(modules: readonly Requirement[], access: PrivateAccess | undefined): string {
  const names = [...new Set(modules.map(({ path }) => path))].join(", ");
  return access
    ? `A private module is fetched only if the default branch already requires it. Add ${names} there first.`
    : `A private module is never fetched for a fork or a public repository: ${names}.`;
}
