import path from "node:path/posix";
import { ALL_PACKAGES, cgoFrom, entriesOf, fieldOf, itemsOf, type ReleaseBuild, tagsIn, textsOf } from "./build.ts";

/** GitHub runs no more jobs than this for one matrix. */
const MOST_COMBINATIONS = 256;

/** One combination of a matrix, by names such as `goos` and `target.os`. */
type Combination = Map<string, string>;
type Variables = Record<string, string>;

const ASSIGNMENT = /\b(GOOS|GOARCH|CGO_ENABLED)=["']?([^\s"']*)/g;
const LASTING = /^\s*export\s|GITHUB_ENV|^(\s*\w+=\S*)+\s*$/;
const GO_COMMAND = /(?:^|\s)go\s+([a-z]+)(.*)/;
const BUILDING_VERBS = ["build", "install", "test", "vet"];

/** The builds of a GitHub workflow that set `GOOS` or `GOARCH`, in a matrix, in `env` or in a command. */
export function workflowBuilds(workflow: unknown): ReleaseBuild[] {
  return entriesOf(fieldOf(workflow, "jobs")).flatMap(([, job]) =>
    combinationsOf(fieldOf(fieldOf(job, "strategy"), "matrix")).flatMap((combination) => {
      const builds = jobBuilds(workflow, job, combination);
      // The matrix may reach the build in a way that cannot be read here, such as another action's input.
      const named = Object.fromEntries(
        [...combination].map(([name, value]) => [name.replace(/.*\./, "").toUpperCase(), value]),
      );
      return builds.length > 0 ? builds : buildWith(named, "", ALL_PACKAGES);
    }),
  );
}

function jobBuilds(workflow: unknown, job: unknown, combination: Combination): ReleaseBuild[] {
  const expand = (text: string): string =>
    text.replace(/\$\{\{\s*matrix\.([\w.-]+)\s*\}\}/g, (_, name: string) => combination.get(name.toLowerCase()) ?? "");
  const envOf = (owner: unknown): Variables =>
    Object.fromEntries(
      entriesOf(fieldOf(owner, "env")).map(([name, value]) => [name, expand(textsOf(value)[0] ?? "")]),
    );
  const defaults = [job, workflow].map((owner) => fieldOf(fieldOf(owner, "defaults"), "run"));
  const ofJob = { ...envOf(workflow), ...envOf(job) };

  return itemsOf(fieldOf(job, "steps")).flatMap((step) => {
    const ofStep = { ...ofJob, ...envOf(step) };
    let [dir = "."] = [step, ...defaults].flatMap((owner) => textsOf(fieldOf(owner, "working-directory")).map(expand));
    const script = expand(textsOf(fieldOf(step, "run"))[0] ?? "").replaceAll("\\\n", " ");
    return script.split(/\n|&&|;/).flatMap((command) => {
      const assigned = Object.fromEntries(
        [...command.matchAll(ASSIGNMENT)].map(([, name = "", value = ""]) => [name, value]),
      );
      if (command.includes("GITHUB_ENV")) Object.assign(ofJob, assigned);
      if (LASTING.test(command)) Object.assign(ofStep, assigned);
      dir = path.join(dir, /^\s*cd\s+(\S+)/.exec(command)?.[1] ?? ".");
      const packages = builtBy(command, dir);
      return packages ? buildWith({ ...ofStep, ...assigned }, command, packages) : [];
    });
  });
}

/** Nothing for a command that builds no Go. What a Makefile or a script builds is not known, so that is everything. */
function builtBy(command: string, dir: string): string[] | undefined {
  if (/^\s*(#|echo\s)/.test(command)) return undefined;
  const [, verb, rest = ""] = GO_COMMAND.exec(command) ?? [];
  if (verb === undefined) return /(^|\s)(make|task|mage|just|\S+\.sh)(\s|$)/.test(command) ? ALL_PACKAGES : undefined;
  if (!BUILDING_VERBS.includes(verb)) return undefined;
  const words = rest
    .replace(/\$\{\{.*?\}\}/g, "$")
    .replace(/\s-o[= ]+\S+|"[^"]*"|'[^']*'/g, " ")
    .split(/\s+/);
  const named = words.filter((word) => /^(\.|[\w-]+\.\w+\/|[\w/-]+\.go$)/.test(word));
  if ([dir, ...named].some((text) => text.includes("$")) || rest.includes("$(go list")) return ALL_PACKAGES;
  return (named.length > 0 ? named : ["."]).map((word) => {
    if (word.endsWith(".go")) return `./${path.join(dir, path.dirname(word))}`;
    return word.startsWith(".") ? `./${path.join(dir, word)}` : word;
  });
}

function buildWith({ GOOS, GOARCH, CGO_ENABLED }: Variables, command: string, packages: string[]): ReleaseBuild[] {
  if ((!GOOS && !GOARCH) || `${GOOS}${GOARCH}`.includes("$")) return [];
  return [
    {
      goos: GOOS || undefined,
      goarch: GOARCH || undefined,
      cgo: cgoFrom(CGO_ENABLED),
      tags: tagsIn(command),
      packages,
    },
  ];
}

function combinationsOf(matrix: unknown): Combination[] {
  const axes = entriesOf(matrix).filter(([name]) => name !== "include" && name !== "exclude");
  let product: Combination[] = [new Map<string, string>()];
  for (const [name, values] of axes) {
    const choices = itemsOf(values).slice(0, MOST_COMBINATIONS);
    product = product
      .flatMap((before) => choices.map((value) => new Map([...before, ...flattened(name, value)])))
      .slice(0, MOST_COMBINATIONS);
  }
  const listed = (key: string): Combination[] =>
    itemsOf(fieldOf(matrix, key))
      .slice(0, MOST_COMBINATIONS)
      .map((entry) => new Map(entriesOf(entry).flatMap(([name, value]) => flattened(name, value))));
  const excluded = listed("exclude");
  const kept = product.filter(
    (own) => !excluded.some((rule) => [...rule].every(([name, value]) => own.get(name) === value)),
  );

  // An included entry extends each combination whose own values it does not contradict, or else stands alone.
  const extended = kept.map((own) => new Map(own));
  const alone = listed("include").filter((entry) => {
    const fits = (own?: Combination): boolean =>
      [...entry].every(([name, value]) => (own?.get(name) ?? value) === value);
    const fitting = axes.length > 0 ? extended.filter((_, index) => fits(kept[index])) : [];
    for (const combination of fitting) for (const [name, value] of entry) combination.set(name, value);
    return fitting.length === 0;
  });
  return axes.length === 0 && alone.length > 0 ? alone : [...extended, ...alone];
}

function flattened(name: string, value: unknown): [string, string][] {
  const inner: [string, unknown][] = entriesOf(value).map(([key, item]) => [`${name}.${key}`, item]);
  return [[name, value] as const, ...inner].flatMap(([key, item]) =>
    typeof item === "string" ? [[key.toLowerCase(), item]] : [],
  );
}
