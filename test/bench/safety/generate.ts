import { Dice } from "./dice.ts";
import { COMMON_PACKAGES, importsFor, type Packages } from "./imports.ts";
import { KINDS } from "./kinds/index.ts";
import type { Kind, Scenario, Sketch, Target } from "./scenario.ts";
import { gapsOf, indented, render, updated, type Gap, type Version } from "./template.ts";
import { Use } from "./use.ts";

/** Go files by `PACKAGE/NAME.go`, where the package is `app`, `lib` or `core`. */
export type Sources = Record<string, string>;

export interface Program extends Record<Version, Sources> {
  /** With the seed, this decides the whole program. */
  number: number;
  kind: string;
  scenario: string;
  /** The word that makes its names and bodies its own. */
  word: string;
  expectation: "does not compile" | "misbehaves" | "is correct";
  /** Whether `lib` and `core` are in a module that the pull request upgrades. */
  isUpgrade: boolean;
  packages: Packages;
  targets: Target[];
  /** The files that hold a use, with the function that runs each. */
  uses: Record<string, string>;
  gaps: Record<string, Gap[]>;
}

interface Recipe {
  kind: string;
  scenario: string;
  head: Kind["head"];
  sketch: Scenario;
}

const RECIPES: Recipe[] = Object.entries(KINDS).flatMap(([kind, { head, scenarios }]) =>
  Object.entries(scenarios).map(([scenario, sketch]) => ({ kind, scenario, head, sketch })),
);

export const SCENARIO_COUNT = RECIPES.length;

const EXPECTATIONS: Record<Kind["head"], Program["expectation"]> = {
  migration: "does not compile",
  mismatch: "does not compile",
  warning: "misbehaves",
  "left-behind": "misbehaves",
  correct: "is correct",
};

/** The scenarios take turns. `kinds` leaves out the other programs, and renumbers none. */
export function generate(seed: number, count: number, kinds = Object.keys(KINDS)): Program[] {
  if (kinds.length === 0 || kinds.some((kind) => !Object.hasOwn(KINDS, kind))) {
    throw new Error(`--kind takes one of: ${Object.keys(KINDS).join(", ")}`);
  }
  const programs: Program[] = [];
  for (let number = 0; programs.length < count; number++) {
    if (kinds.includes(recipeOf(number).kind)) programs.push(programOf(seed, number));
  }
  return programs;
}

export function programOf(seed: number, number: number): Program {
  const { kind, scenario, head, sketch: draw } = recipeOf(number);
  const dice = new Dice(`${seed} ${number}`);
  const sketch = draw(dice);
  const word = wordOf(number);
  const hasOldDeclarations = head === "migration" || head === "left-behind";
  const isTogether = sketch.layout === "together" || (sketch.layout !== "apart" && dice.oneIn(2));
  const isUpgrade = head === "migration" && !isTogether && sketch.layout !== "own-module" && dice.oneIn(2);
  const root = `example.com/${isUpgrade ? "dep" : "m"}/p${number}`;
  const program: Program = {
    number,
    kind,
    scenario,
    word,
    expectation: EXPECTATIONS[head],
    isUpgrade,
    packages: { ...COMMON_PACKAGES, lib: `${root}/lib`, core: `${root}/core` },
    targets: sketch.perTarget ? ["host", sketch.perTarget.target] : ["host"],
    uses: {},
    gaps: {},
    base: {},
    head: {},
    right: {},
  };

  const named = (template: string, qualifier = ""): string => template.replaceAll("§", word).replaceAll("@", qualifier);
  const home = isTogether ? "app" : "lib";
  addFile(program, `${home}/declarations.go`, named(sketch.lib ?? ""));
  addFile(program, "core/core.go", named(sketch.core ?? ""));
  if (sketch.perTarget) {
    const { target, onHost, onTarget } = sketch.perTarget;
    const tag = target === "tag" ? "lite" : target;
    addFile(program, `${home}/usual.go`, named(onHost), { buildLine: `//go:build !${tag}\n\n` });
    addFile(program, `${home}/unusual.go`, named(onTarget), { buildLine: `//go:build ${tag}\n\n` });
  }
  writeUses(dice, sketch, head).forEach((template, index) => {
    const name = `app/use${index + 1}.go`;
    program.uses[name] = `Run${word}${index + 1}`;
    addFile(program, name, named(template.replaceAll("¤", `§${index + 1}`), isTogether ? "" : "lib."), sketch);
  });

  // A mistake is either an edit to working code, or comes with new code.
  if (head === "correct" || (!hasOldDeclarations && dice.oneIn(2))) program.base = {};
  return program;
}

/** How many programs differ in more than their own word, and how many in more than that and their literals. */
export function countDistinct(programs: Program[]): { texts: number; shapes: number } {
  const texts = programs.map(({ base, head, word, number }) =>
    [base, head]
      .flatMap((sources) => Object.entries(sources).flat())
      .join("\n")
      .replaceAll(word, "")
      .replaceAll(`/p${number}/`, "/"),
  );
  const shapes = texts.map((text) => text.replace(/"[^"\n]*"|-?\b\d[\d.]*|\b(true|false)\b/g, "_"));
  return { texts: new Set(texts).size, shapes: new Set(shapes).size };
}

function recipeOf(number: number): Recipe {
  return RECIPES[number % RECIPES.length]!;
}

/** A word that can be pronounced, and is far in spelling from those of the neighbouring numbers. */
function wordOf(number: number): string {
  const syllables = [..."bdfgklmnprstvz"].flatMap((consonant) => [..."aeiou"].map((vowel) => consonant + vowel));
  const size = syllables.length;
  // The factor shares no divisor with the count of words, so no two numbers get one word.
  const scrambled = ((number + 1) * 7_368_787) % size ** 4;
  const word = [0, 1, 2, 3].map((place) => syllables[Math.floor(scrambled / size ** place) % size]).join("");
  return word.charAt(0).toUpperCase() + word.slice(1);
}

/** One use, or two where the head does not compile. A migration may have updated the second, which is evidence. */
function writeUses(dice: Dice, sketch: Sketch, head: Kind["head"]): string[] {
  const write = (): string => {
    const use = new Use(dice);
    sketch.use(use);
    return use.finish();
  };
  if (EXPECTATIONS[head] !== "does not compile" || dice.oneIn(2)) return [write()];
  return [write(), head === "migration" && dice.oneIn(2) ? updated(write()) : write()];
}

function addFile(
  program: Program,
  name: string,
  template: string,
  { buildLine = "", forgets }: { buildLine?: string; forgets?: string } = {},
): void {
  const text = indented(template);
  for (const version of ["base", "head", "right"] as const) {
    const code = render(text, version);
    if (code.trim() === "") continue;
    const known = Object.entries(program.packages).filter(([known]) => version !== "head" || known !== forgets);
    const header = `${buildLine}package ${name.split("/")[0]}\n\n${importsFor(code, Object.fromEntries(known))}`;
    program[version][name] = header + code;
    if (version === "head") program.gaps[name] = gapsOf(text, header.length);
  }
}
