/** A range of bytes in a file. The path is relative to the repository's root; a file outside it has an absolute one. */
export interface Span {
  path: string;
  start: number;
  end: number;
}

export function spanOf({ path, start, end }: Span): Span {
  return { path, start, end };
}

export function contains(outer: Span, inner: Span): boolean {
  return outer.path === inner.path && outer.start <= inner.start && inner.end <= outer.end;
}

export function sameSpan(a: Span, b: Span): boolean {
  return a.path === b.path && a.start === b.start && a.end === b.end;
}
