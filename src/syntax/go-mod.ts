// Reading the text of a go.mod or go.work file.

/** The modules that one go.mod requires directly, and another does not require at all. */
export function requiredOnlyIn(goMod: string, other: string): string[] {
  const required = (text: string): string[] =>
    [...directives(text)].flatMap(([verb, module]) => (verb === "require" && module ? [module] : []));
  const known = new Set(required(other));
  return required(goMod.replace(/^.*\/\/\s*indirect\b.*/gm, "")).filter((module) => !known.has(module));
}

/** The folders that the `replace` lines of a go.mod lead to, as they are written. */
export function localReplacementsIn(goMod: string): string[] {
  return [...directives(goMod)].flatMap((words) =>
    words[0] === "replace" && words.at(-2) === "=>" ? words.slice(-1) : [],
  );
}

/** Each directive as its words, with the verb of a block repeated for every line in it. */
export function* directives(text: string): Generator<string[]> {
  let block: string[] = [];
  for (const line of text.split("\n")) {
    const words: string[] = line.replace(/\/\/.*/, "").match(/[()]|[^\s()"`]+/g) ?? [];
    if (words.at(-1) === "(") block = words.slice(0, 1);
    else if (words[0] === ")") block = [];
    else yield [...block, ...words];
  }
}
