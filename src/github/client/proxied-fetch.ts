import type { Dispatcher } from "undici";
import { Failure } from "../../failure.ts";

const dispatchers = new Map<string, Dispatcher>();

/** `fetch`, through the proxy that the environment names for this address. Node's own takes no notice of one. */
export async function proxiedFetch(url: string, init: RequestInit): Promise<Response> {
  const proxy = proxyFor(url);
  if (proxy === undefined) return fetch(url, init);
  const undici = await import("undici");
  // The agent applies `no_proxy`.
  const dispatcher = dispatchers.get(proxy) ?? new undici.EnvHttpProxyAgent({ httpProxy: proxy, httpsProxy: proxy });
  dispatchers.set(proxy, dispatcher);
  const options = { ...init, dispatcher } as Parameters<typeof undici.fetch>[1];
  return undici.fetch(url, options);
}

/** The address in `https_proxy` or `http_proxy`, by the URL's scheme. As for git, it needs no scheme of its own. */
export function proxyFor(url: string): string | undefined {
  const name = url.startsWith("https:") ? "https_proxy" : "http_proxy";
  const value = (process.env[name] || process.env[name.toUpperCase()])?.trim();
  if (!value) return undefined;
  const proxy = value.includes("://") ? value : `http://${value}`;
  if (/^https?:/.test(proxy) && URL.canParse(proxy)) return proxy;
  // The value is not quoted, since it may hold a password.
  throw new Failure(`\`${name}\` is not an HTTP proxy's address. Write it as \`http://HOST:PORT\`.`);
}
