import type { GoType } from "../../checker/go-type.ts";
import { excludedFilesOf, type GoSymbol, type Tree } from "../../checker/tree.ts";
import type { ChangeModel } from "../../semantic/change/model.ts";
import { doubt, doubtOf } from "../doubt.ts";
import { quoted, type Side } from "../trees.ts";

/** How many pairs of nodes one fix may have compared on one target. */
const MOST_STEPS = 200_000;

/** How one pair of statements or declarations is being compared. */
export interface Scope {
  /** The new local for each old one, by where they are declared. */
  locals: Map<string, string>;
  /** Whether nested statements count. Where they do not, a local is known by its name. */
  isWhole: boolean;
  /** Whether a number may have a wider type than it had, since the author's change widened it. */
  widens: boolean;
  /** For each old result of the function, the position of the new one. Nothing for one that the caller never used. */
  results?: (number | undefined)[];
  /** The names that stand for the same declaration on both sides. */
  kept: [Tree, Tree][];
}

export function newScope(isWhole: boolean, widens = false): Scope {
  return { locals: new Map(), isWhole, widens, kept: [] };
}

export function localKey({ symbol }: Tree): string {
  return `${symbol?.declaration?.path ?? ""} ${symbol?.declaration?.start ?? ""} ${symbol?.name ?? ""}`;
}

/** The comparisons that call each other. Each throws a doubt unless its two sides mean the same. */
export interface Walker {
  nodes(c: Comparison, old: Tree, now: Tree, scope: Scope): Promise<void>;
  /** For two symbols that differ in their name, their place or their type. */
  symbols(c: Comparison, old: GoSymbol, now: GoSymbol): Promise<void>;
}

/** The base beside the repaired code, on one target, with what has been shown about their declarations so far. */
export class Comparison {
  /** Files that other targets compile, and that may have another definition of something that was compared. */
  readonly excluded = new Set<string>();
  private readonly refuted = new Map<string, string>();
  /** What is shown or being shown, in order. A definition that leads back to itself may take itself for granted. */
  private assumed = new Map<string, string>();
  private steps = 0;

  constructor(
    readonly old: Side,
    readonly now: Side,
    /** The files as they were reviewed, before any fix. */
    readonly reviewed: Side,
    readonly model: ChangeModel,
    /** The new path of each import that the fix follows. */
    private readonly followed: ReadonlyMap<string, string>,
    private readonly walker: Walker,
  ) {}

  same(old: Tree, now: Tree, scope: Scope): Promise<void> {
    if (++this.steps > MOST_STEPS) doubt("Check the fix: the old and the new code are too large to compare.");
    return this.walker.nodes(this, old, now, scope);
  }

  sameSymbols(old: GoSymbol, now: GoSymbol): Promise<void> {
    return this.once(`${keyOf(old)} > ${keyOf(now)}`, async () => {
      await this.noteTargets(old, now);
      await this.walker.symbols(this, old, now);
    });
  }

  /** Runs a proof that has this name, unless it has run or is running. */
  async once(name: string, proof: () => Promise<void>): Promise<void> {
    if (this.assumed.has(name)) return;
    const sentence =
      this.refuted.get(name) ??
      (await this.attempt(() => {
        this.assumed.set(name, "");
        return proof();
      }));
    if (sentence === undefined) return;
    this.refuted.set(name, sentence);
    doubt(sentence);
  }

  /** Gives the doubt of a proof that may fail. What it assumed on the way is then forgotten. */
  async attempt(proof: () => Promise<unknown>): Promise<string | undefined> {
    const { size } = this.assumed;
    const sentence = await doubtOf(proof);
    if (sentence !== undefined && this.assumed.size > size) this.assumed = new Map([...this.assumed].slice(0, size));
    return sentence;
  }

  /** Records one answer to a question, such as what a field became. False if it has another answer already. */
  settles(question: string, answer: string): boolean {
    if (!this.assumed.has(question)) this.assumed.set(question, answer);
    return this.assumed.get(question) === answer;
  }

  pathNow(path: string): string {
    return this.followed.get(path) ?? this.model.pathNow(path);
  }

  /** Whether two symbols have the same name in the same place. */
  isKept(old: GoSymbol, now: GoSymbol): boolean {
    return old.kind === now.kind && keyOf({ ...old, package: this.pathNow(old.package) }) === keyOf(now);
  }

  async isGone(old: GoSymbol): Promise<boolean> {
    return !(await this.model.declaredNow(this.pathNow(old.package))).some((other) => isNamesake(other, old));
  }

  async isNew(now: GoSymbol): Promise<boolean> {
    return !(await this.model.declaredBefore(this.model.pathBefore(now.package))).some((old) => isNamesake(old, now));
  }

  /** Whether the change can have touched an old symbol's package at all. */
  mayHaveChanged({ package: path }: GoSymbol): boolean {
    return this.model.setting.changedPackages.includes(this.pathNow(path)) || !!this.model.requirementOf(path);
  }

  async noteTargets(old: GoSymbol | undefined, now: GoSymbol | undefined): Promise<void> {
    const before = old?.declaration ? await excludedFilesOf(this.old.program, old) : [];
    const after = now?.declaration ? await excludedFilesOf(this.now.program, now) : [];
    for (const file of [...before, ...after]) this.excluded.add(file);
  }

  /** The doubt about two nodes of which nothing more exact can be said. */
  differ(old: Tree, now: Tree): never {
    const [was, is] = [quoted(this.old, old), quoted(this.now, now)];
    return doubt(`Check that ${is} does what ${was === is ? "it" : was} did.`);
  }
}

export function keyOf(symbol: GoSymbol): string {
  return `${symbol.package} ${symbol.owner} ${symbol.name}`;
}

export function typeSymbol({ name, package: path, declaration }: NonNullable<GoType["named"]>): GoSymbol {
  return { kind: "type", name, package: path, owner: "", declaration };
}

/** A field that became a method of the same name is gone all the same. */
function isNamesake(declared: { kind: string; owner: string; name: string }, symbol: GoSymbol): boolean {
  const kind = symbol.kind === "global" ? "var" : symbol.kind;
  return declared.kind === kind && declared.owner === symbol.owner && declared.name === symbol.name;
}
