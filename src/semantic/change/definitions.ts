import { importedAs, isCallable, paramsOf, resultsOf, type Declaration } from "./declaration.ts";
import { stemOf } from "./modules.ts";
import { isName, isSameWord, tokenLines } from "./tokens.ts";

/** Whether a name in an old definition and another in a new one stand for one declaration. */
export type IsRenamed = (was: string, now: string) => boolean;

/** Source text of declarations as tokens that can be compared, wherever among `packages` it stands. */
export class Definitions {
  private readonly known = new WeakMap<Declaration, string[]>();

  constructor(private readonly packages: ReadonlySet<string>) {}

  /** The names of `packages` are left out, and other imports have the same name in every file. */
  lines(source: string, within: Declaration): string[][] {
    return tokenLines(source).map((line) => {
      const paths = line.map((token, i) =>
        line[i + 1] === "." && line[i - 1] !== "." ? importedAs(within, token) : undefined,
      );
      const isOurs = (i: number): boolean => this.packages.has(paths[i] ?? "");
      return line.flatMap((token, i) => {
        const path = paths[i];
        return isOurs(i) || isOurs(i - 1) ? [] : [path === undefined ? token : `‹${stemOf(path)}›`];
      });
    });
  }

  tokens(source: string, within: Declaration): string[] {
    const all = this.lines(source.replace(/\binterface\{\}/g, "any"), within).flat();
    return all.filter((token, i) => token !== ";" && !(token === "," && /^[)}]$/.test(all[i + 1] ?? "")));
  }

  /** What the declaration stands for: a body, a type, a value. An interface's method has only its signature. */
  of(declaration: Declaration): string[] {
    const { type, value, tag } = declaration;
    const source = isCallable(declaration) && value === "" ? shapeOf(declaration) : `${type} ${value} ${tag}`;
    const tokens = this.known.get(declaration) ?? this.tokens(source, declaration);
    this.known.set(declaration, tokens);
    return tokens;
  }

  /** Whether two definitions differ only in the names of their own variables and of renamed declarations. */
  areSame(was: Declaration, now: Declaration, isRenamed: IsRenamed): boolean {
    const [before, after] = [this.of(was), this.of(now)];
    if (before.length !== after.length) return false;
    const [oldLocals, newLocals] = [localsOf(was, before), localsOf(now, after)];
    const pairs = new Map<string, string>();
    const isPaired = (a: string, b: string): boolean => {
      const [oldPosition, newPosition] = [oldLocals.get(a), newLocals.get(b)];
      if (oldPosition === undefined || newPosition === undefined) return false;
      if (!pairs.has(a) && ![...pairs.values()].includes(b) && (a === b || oldPosition === newPosition))
        pairs.set(a, b);
      return pairs.get(a) === b;
    };
    const differing = before.flatMap((a, i) => {
      const b = after[i] ?? "";
      const isLocal = before[i - 1] !== "." && oldLocals.has(a);
      return (isLocal ? isPaired(a, b) : a === b) ? [] : [[a, b] as const];
    });
    const isOwnName = (a: string, b: string): boolean => a === was.name && b === now.name;
    return (
      differing.every((pair) => pair.every(isName)) &&
      differing.every(
        ([a, b]) => isOwnName(a, b) || (a !== b && isSameWord(a, b) && was.kind === "type") || isRenamed(a, b),
      )
    );
  }
}

/** A declaration's type, without the names of its parameters. */
export function shapeOf(declaration: Declaration): string {
  if (!declaration.signature) return declaration.type;
  const [params, results] = [paramsOf(declaration), resultsOf(declaration)].map((list) => list.map(({ type }) => type));
  return `func(${params?.join() ?? ""}) (${results?.join() ?? ""})`;
}

/** Whether a definition says too much for an unrelated declaration to have it by chance. */
export function isDistinctive(declaration: Declaration, tokens: string[]): boolean {
  const hasText = tokens.some((token) => /^["`].../.test(token));
  switch (declaration.kind) {
    case "func":
    case "method":
      return declaration.value !== "" && (hasText || tokens.some((token) => isName(token) || /^[1-9]/.test(token)));
    case "type":
      return hasText || tokens.filter(isName).length >= 3;
    case "field":
      return hasText;
    default:
      return hasText || (tokens.length >= 7 && !tokens.includes("iota"));
  }
}

/** The names that a function declares: a parameter with its position, any other with -1. */
function localsOf(declaration: Declaration, tokens: string[]): Map<string, number> {
  if (!isCallable(declaration)) return new Map();
  const declared = [...tokens.join(" ").matchAll(/(?:\w+ , )*\w+(?= :=)|(?<=\bvar )\w+(?: , \w+)*/g)];
  const others = [
    ...declared.flatMap(([names]) => names.split(" , ")),
    ...resultsOf(declaration).map(({ name }) => name),
  ];
  const params = [...(declaration.receiver ? [declaration.receiver] : []), ...paramsOf(declaration)];
  return new Map([...others.map((name) => [name, -1] as const), ...params.map(({ name }, i) => [name, i] as const)]);
}
