/** One reason to put an item before another. More is better, and `true` is more than `false`. */
export interface Criterion<Item> {
  name: string;
  score(item: Item): number | boolean;
}

/** Best first. A criterion decides only between items that all earlier ones leave level, and ties keep their order. */
export function rankedBy<Item>(items: readonly Item[], criteria: readonly Criterion<Item>[]): Item[] {
  return items.toSorted(
    (a, b) => criteria.map((criterion) => Number(criterion.score(b)) - Number(criterion.score(a))).find(Boolean) ?? 0,
  );
}
