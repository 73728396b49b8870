const TOKEN =
  /\/\/.*|\/\*[^]*?\*\/|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`[^`]*`|[\p{L}_][\p{L}\d_]*|\d[\w.]*|\.\.\.|<-|&&|\|\||\+\+|--|(?:<<|>>|&\^|[-+*/%&|^<>=!:])=?|\n|\S/gu;

const KEYWORDS = new Set(
  (
    "break case chan const continue default defer else fallthrough for func go goto if import interface map " +
    "package range return select struct switch type var"
  ).split(" "),
);

const PREDECLARED = new Set(
  (
    "any bool byte comparable complex64 complex128 error float32 float64 int int8 int16 int32 int64 rune string uint " +
    "uint8 uint16 uint32 uint64 uintptr true false iota nil append cap clear close complex copy delete imag len make " +
    "max min new panic print println real recover"
  ).split(" "),
);

/** Go source as the tokens of each line that has any, without comments. */
export function tokenLines(source: string): string[][] {
  const lines: string[][] = [[]];
  for (const token of source.match(TOKEN) ?? []) {
    if (token === "\n") lines.push([]);
    else if (!/^\/[/*]/.test(token)) lines.at(-1)?.push(token);
  }
  return lines.filter((line) => line.length > 0);
}

export function tokensOf(source: string): string[] {
  return tokenLines(source).flat();
}

/** Whether a token is an identifier that a program declared. */
export function isName(token: string): boolean {
  return /^[\p{L}_]/u.test(token) && token !== "_" && !KEYWORDS.has(token) && !PREDECLARED.has(token);
}

/** The share of items that two lists have in common, from 0 to 1 (the Sørensen-Dice coefficient). */
export function overlap(a: readonly string[], b: readonly string[]): number {
  return (2 * countShared(a, b)) / Math.max(1, a.length + b.length);
}

/** An item counts as often as both lists have it. */
export function countShared(a: readonly string[], b: readonly string[]): number {
  const spare = new Map<string, number>();
  for (const item of a) spare.set(item, (spare.get(item) ?? 0) + 1);
  const shared = b.filter((item) => (spare.get(item) ?? 0) > 0 && spare.set(item, (spare.get(item) ?? 0) - 1));
  return shared.length;
}

/** `parseHTTPHeader` has `parse`, `http` and `header`. */
export function wordsOf(name: string): string[] {
  return (name.match(/\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+|\d+/gu) ?? []).map((word) => word.toLowerCase());
}

/** Whether two names differ in no more than capitals and underscores. */
export function isSameWord(a: string, b: string): boolean {
  return a.replaceAll("_", "").toLowerCase() === b.replaceAll("_", "").toLowerCase();
}
