import type { Caller } from "./app.ts";
import type { LocalGitHub } from "./index.ts";

/** One request to the API, as a route sees it. */
export interface Call {
  github: LocalGitHub;
  caller: Caller;
  url: URL;
  params: Record<string, string>;
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- Routes validate what they read.
  body: any;
}

/** Keyed as `METHOD /path/{param}`. A parameter written `{+name}` takes slashes too. */
export type Routes = Record<string, (call: Call) => Reply>;

export interface Reply {
  status?: number;
  headers?: Record<string, string>;
  body?: unknown;
}

export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly errors?: unknown[],
  ) {
    super(message);
  }
}

export function found<T>(value: T | undefined): T {
  if (value === undefined) throw new Refusal(404, "Not Found");
  return value;
}

export function router(routes: Routes) {
  const table = Object.entries(routes).map(([route, handler]) => {
    const pattern = route.replace(/\{(\+?)(\w+)\}/g, (_, deep, name) => `(?<${name}>${deep ? ".+" : "[^/]+"})`);
    return { pattern: new RegExp(`^${pattern}$`), handler };
  });
  return (request: string) => {
    const { pattern, handler } = found(table.find(({ pattern }) => pattern.test(request)));
    const params = Object.entries(pattern.exec(request)!.groups ?? {});
    return { handler, params: Object.fromEntries(params.map(([name, value]) => [name, decodeURIComponent(value)])) };
  };
}

/** One page of a list, with the `Link` header that leads to the next. Some lists are wrapped in an object. */
export function page(url: URL, items: unknown[], { wrappedIn = "", parameter = "page" } = {}): Reply {
  const size = Math.min(Number(url.searchParams.get("per_page") ?? 30), 100);
  const number = Number(url.searchParams.get(parameter) ?? 1);
  const slice = items.slice((number - 1) * size, number * size);
  const next = new URL(url);
  next.searchParams.set(parameter, String(number + 1));
  return {
    headers: number * size < items.length ? { link: `<${next}>; rel="next"` } : {},
    body: wrappedIn ? { total_count: items.length, [wrappedIn]: slice } : slice,
  };
}
