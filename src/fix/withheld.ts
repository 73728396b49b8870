/** Thrown by a step that cannot be written here without a risk to the meaning. `buildEdits` then gives nothing. */
export class Withheld extends Error {}

export function withhold(reason: string): never {
  throw new Withheld(reason);
}
