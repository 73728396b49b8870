/** A tree's items, each before those below it. It does not recurse, since a long sum is as deep as it is long. */
export function preorder<Item>(root: Item, below: (item: Item) => readonly Item[]): Item[] {
  const items: Item[] = [];
  const pending = [root];
  for (let item = pending.pop(); item !== undefined; item = pending.pop()) {
    items.push(item);
    for (const part of below(item).toReversed()) pending.push(part);
  }
  return items;
}

/** The items that have none below them, in order. */
export function leaves<Item>(root: Item, below: (item: Item) => readonly Item[]): Item[] {
  return preorder(root, below).filter((item) => below(item).length === 0);
}
