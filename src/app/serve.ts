import type { Server as HttpServer } from "node:http";
import type { Logger } from "pino";
import { Probot, Server } from "probot";
import { Failure, messageOf } from "../failure.ts";
import { dataFolder } from "../runner/data-folder.ts";
import { labelsOf } from "./attempt.ts";
import { routeEvents } from "./events.ts";
import { openLog } from "./log.ts";
import { readServerConfig, type ServerConfig, serverEnv, webhookSecret } from "./server-config.ts";
import { openService, type Running, runUntilSignalled, type Service } from "./service.ts";
import { runSetUp } from "./set-up/set-up.ts";
import { Sweeper } from "./sweep/sweeper.ts";

/** At nine seconds Probot answers 202, and GitHub would not learn of a failure after that. */
const LOOK_UP_MS = 8000;

/** `typemend serve`: receives webhooks and runs jobs until it is told to stop. With no `APP_ID` it registers the App. */
export async function serve(): Promise<void> {
  const env = serverEnv();
  await (env.APP_ID ? runUntilSignalled(startServer(env)) : runSetUp(env));
}

async function startServer(env: NodeJS.ProcessEnv): Promise<Running> {
  const config = readServerConfig(env);
  const secret = webhookSecret(config);
  const data = dataFolder(env);
  const log = await openLog(config, process.stdout);
  const service: Service = await openService(config, log, () => sweeper.sweep());
  const sweeper = new Sweeper({ ...service, log, data, appId: config.APP_ID });
  const server = await probotServer(config, secret, service, log);

  let listener: HttpServer | undefined;
  const stop = async (): Promise<void> => {
    const closed = server.stop();
    await sweeper.stop();
    await service.drain();
    listener?.closeAllConnections();
    await closed;
  };
  try {
    listener = await server.start().catch((error: unknown) => {
      throw new Failure(`Cannot listen on ${config.HOST}:${config.PORT}. ${messageOf(error)}`);
    });
    await service.begin();
  } catch (error) {
    await stop();
    throw error;
  }
  log.info({ host: config.HOST, port: server.port, path: config.WEBHOOK_PATH }, "Ready for webhooks");
  sweeper.sweep();
  return { log, stop };
}

async function probotServer(config: ServerConfig, secret: string, service: Service, log: Logger): Promise<Server> {
  const server = new Server({
    host: config.HOST,
    // As text, since Probot would take the number 0, which asks for any free port, as unset.
    port: String(config.PORT) as unknown as number,
    webhookPath: config.WEBHOOK_PATH,
    webhookProxy: config.WEBHOOK_PROXY_URL,
    enablePing: false,
    enableStaticFiles: false,
    // At `info`, Probot logs every probe and scrape.
    log: log.child({}, { level: config.LOG_LEVEL === "info" ? "warn" : config.LOG_LEVEL }),
    Probot: Probot.defaults({ ...config.credentials, secret }),
  });
  server.addHandler(service.routes);
  await server.load((app) => {
    routeEvents(app, {
      async enqueue(job) {
        await service.queue.add(job);
        log.info(labelsOf(job), "Job queued");
      },
      octokitOf: async (id) =>
        (await service.github.installation(id, { log, signal: AbortSignal.timeout(LOOK_UP_MS) })).octokit,
    });
  });
  return server;
}
