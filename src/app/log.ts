import { getTransformStream } from "@probot/pino";
import { type Logger, pino } from "pino";
import { messageOf } from "../failure.ts";
import { statusOf } from "../github/repo.ts";
import type { ServerConfig } from "./server-config.ts";

const SECRET_SHAPES = [
  /\b(?:gh[opsur]|github_pat)_[\w.-]+/, // GitHub's tokens, the newer of which hold a JWT
  /\beyJ[\w-]+\.[\w-]+\.[\w-]+/, // The App's JWT
  /\beC1hY2Nlc3MtdG9rZW4[\w+/=]+/, // `x-access-token:` and a token, as git sends them in Base64
  /-----BEGIN [A-Z ]*PRIVATE KEY-----[^"]*/,
  /(?<=:\/\/)[^/\s@"]+(?=@)/, // The credentials of a URL
];
const SECRET = new RegExp(SECRET_SHAPES.map(({ source }) => source).join("|"), "g");

export async function openLog(config: ServerConfig, output: NodeJS.WritableStream): Promise<Logger> {
  const formatter = await getTransformStream({
    logFormat: config.LOG_FORMAT ?? ("isTTY" in output && output.isTTY ? "pretty" : "json"),
    logLevelInString: config.LOG_LEVEL_IN_STRING,
    sentryDsn: config.SENTRY_DSN,
  });
  formatter.pipe(output, { end: false });
  return pino(
    {
      level: config.LOG_LEVEL,
      messageKey: config.LOG_MESSAGE_KEY,
      serializers: { err: describeError },
      redact: { paths: ["req.headers"], remove: true },
      hooks: { streamWrite: (line) => line.replace(SECRET, "[redacted]") },
    },
    formatter,
  );
}

/** Octokit's and Probot's errors carry whole requests and payloads, which stay out of the log. */
function describeError(error: unknown): object {
  const { name, stack } = Object(error) as Partial<Error>;
  return { type: name, message: messageOf(error), status: statusOf(error), stack };
}
