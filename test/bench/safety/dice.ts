import { createHash } from "node:crypto";

/** Choices that depend only on the seed, and on how many were made before. */
export class Dice {
  private readonly seed: string;
  private rolls = 0;

  constructor(seed: string) {
    this.seed = seed;
  }

  below(limit: number): number {
    return createHash("sha256").update(`${this.seed} ${this.rolls++}`).digest().readUInt32BE() % limit;
  }

  oneIn(odds: number): boolean {
    return this.below(odds) === 0;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)]!;
  }

  /** Runs one of the functions. */
  either<Result>(...ways: (() => Result)[]): Result {
    return this.pick(ways)();
  }
}
