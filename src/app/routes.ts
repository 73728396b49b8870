import type { IncomingMessage, ServerResponse } from "node:http";
import type { Metrics } from "./metrics.ts";

/** Resolves to whether it answered the request. */
export type Routes = (request: IncomingMessage, response: ServerResponse) => Promise<boolean>;

export function operatorRoutes(metrics: Metrics, isReady: () => boolean): Routes {
  return async ({ method, url = "" }, response) => {
    if (method !== "GET" && method !== "HEAD") return false;
    switch (url.split("?")[0]) {
      case "/ping":
        return answer(response, 200, "PONG");
      case "/ready":
        return isReady() ? answer(response, 200, "ready") : answer(response, 503, "not ready");
      case "/metrics":
        return answer(response, 200, await metrics.registry.metrics(), metrics.registry.contentType);
      default:
        return false;
    }
  };
}

function answer(response: ServerResponse, status: number, body: string, type = "text/plain"): true {
  response.writeHead(status, { "content-type": type }).end(body);
  return true;
}
