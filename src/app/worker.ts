import { once } from "node:events";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { Failure, messageOf } from "../failure.ts";
import { openLog } from "./log.ts";
import type { Routes } from "./routes.ts";
import { readServerConfig, type ServerConfig, serverEnv } from "./server-config.ts";
import { openService, type Running, runUntilSignalled } from "./service.ts";

/** `typemend worker`: runs the jobs that `serve` puts into Redis, until it is told to stop. */
export async function work(): Promise<void> {
  await runUntilSignalled(startWorker(serverEnv()));
}

async function startWorker(env: NodeJS.ProcessEnv): Promise<Running> {
  if (!env.REDIS_URL) {
    throw new Failure("A worker takes its jobs from Redis: set REDIS_URL. Without Redis, `typemend serve` runs them.");
  }
  const config = readServerConfig(env);
  if (config.TYPEMEND_CONCURRENCY === 0) throw new Failure("A worker needs a TYPEMEND_CONCURRENCY of 1 or more.");
  const log = await openLog(config, process.stdout);
  const service = await openService(config, log);

  let listener: Server | undefined;
  const stop = async (): Promise<void> => {
    await service.drain();
    listener?.close().closeAllConnections();
  };
  try {
    listener = await listen(config, service.routes);
    await service.begin();
  } catch (error) {
    await stop();
    throw error;
  }
  log.info({ port: (listener?.address() as AddressInfo | undefined)?.port }, "Ready for jobs");
  return { log, stop };
}

/** A worker has no port unless it is given one, so that several can run beside `serve` with one environment. */
async function listen({ HOST, TYPEMEND_WORKER_PORT: port }: ServerConfig, routes: Routes): Promise<Server | undefined> {
  if (port === undefined) return undefined;
  const server = createServer((request, response) => {
    routes(request, response).then(
      (isAnswered) => isAnswered || response.writeHead(404).end(),
      () => response.writeHead(500).end(),
    );
  });
  await once(server.listen(port, HOST), "listening").catch((error: unknown) => {
    throw new Failure(`Cannot listen on ${HOST}:${port} (${messageOf(error)}). Change TYPEMEND_WORKER_PORT.`);
  });
  return server;
}
