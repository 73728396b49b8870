/** One build that the repository's release settings or workflows make. What they leave open is the host's. */
export interface ReleaseBuild {
  goos?: string;
  goarch?: string;
  cgo?: boolean;
  tags: string[];
  /** What is built, with all that it imports: import paths, and folders that start with `./` from the root. */
  packages: string[];
}

export const ALL_PACKAGES = ["./..."];

// Readers of `readYaml`'s values. These files are other tools' to validate, so what does not fit is passed over.

export function fieldOf(value: unknown, key: string): unknown {
  return value instanceof Map ? value.get(key) : undefined;
}

export function entriesOf(value: unknown): [string, unknown][] {
  return value instanceof Map ? [...(value as Map<unknown, unknown>)].map(([key, item]) => [String(key), item]) : [];
}

/** A list's items, or a single value as a list of one. */
export function itemsOf(value: unknown): unknown[] {
  if (Array.isArray(value)) return value;
  return value === undefined || value === null || value === "" ? [] : [value];
}

export function textsOf(value: unknown): string[] {
  return itemsOf(value).filter((item) => typeof item === "string");
}

export function tagsIn(flags: string): string[] {
  const [, quoted, plain] = /(?:^|\s)--?tags[= ]+(?:["']([^"']*)["']|(\S+))/.exec(flags) ?? [];
  return plainTags([quoted ?? plain ?? ""]);
}

/** Leaves out a template, whose value is not known, and whatever else is no build tag. */
export function plainTags(lists: string[]): string[] {
  return lists
    .filter((list) => !list.includes("{{"))
    .flatMap((list) => list.split(/[, ]/))
    .filter((tag) => /^\w[\w.]*$/.test(tag));
}

export function cgoFrom(value?: string): boolean | undefined {
  return value === "0" || value === "1" ? value === "1" : undefined;
}
