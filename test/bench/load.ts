// A bounded load run against the local GitHub, in the sandbox, with failing API calls and a kill midway.
// Usage: npm run bench:load -- redis|memory [PULL_REQUESTS]
import { isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import { MISTAKE, record, REVIEWED_ONCE, SHOP } from "../app/shop.ts";
import { BAD_GATEWAY } from "../local-github/faults.ts";
import { LocalGitHub } from "../local-github/index.ts";
import type { PullRequest } from "../local-github/pull-request.ts";
import type { AppProcess } from "../support/app-process.ts";
import { Deployment } from "../support/deployment.ts";
import { startRedis } from "../support/services.ts";
import { until } from "../support/until.ts";
import { countOption } from "./count-option.ts";

const FAILURE_RATE = 0.1;
const OWNERS = ["ash", "birch", "cedar", "dogwood"];
const FORK_EVERY = 5;
const MEGABYTE = 1024 * 1024;

const [queue, count = "200"] = process.argv.slice(2);
if (queue !== "redis" && queue !== "memory") throw new Error("Usage: load.ts redis|memory [PULL_REQUESTS]");
const total = countOption("PULL_REQUESTS", count);

/** A third each: refused, performed and then answered with 502, and dropped. Git's requests fail too. */
function injectFailures(github: LocalGitHub) {
  const dice = fc.sample(fc.noBias(fc.integer({ min: 0, max: 2999 })), { seed: 1, numRuns: 100_000 });
  const hits = 3000 * FAILURE_RATE;
  let roll = 0;
  const everything = { request: /./, times: Infinity };
  github.faults.add({ ...everything, reply: BAD_GATEWAY, when: () => (roll = dice.pop()!) < hits / 3 });
  github.faults.add({ ...everything, reply: BAD_GATEWAY, performed: true, when: () => roll < (2 * hits) / 3 });
  github.faults.add({ ...everything, reply: "drop", when: () => roll < hits });
}

async function openPullRequests(github: LocalGitHub) {
  const repositories = OWNERS.flatMap((owner) => [
    github.createRepository(`${owner}/open`, SHOP),
    github.createRepository(`${owner}/closed`, SHOP, { isPrivate: true }),
  ]);
  const pulls: PullRequest[] = [];
  for (let index = 0; index < total; index++) {
    const repository = repositories[index % repositories.length];
    pulls.push(await repository.openPullRequest(MISTAKE, { fork: index % FORK_EVERY === 0 }));
  }
  return pulls;
}

/** The heap swings with garbage collection, so the least of several readings stands for what is retained. */
async function memoryOf(app: AppProcess, readUntil: () => boolean) {
  const least = { resident: Infinity, heap: Infinity };
  do {
    const { text } = await app.get("/metrics");
    const gauge = (name: string) => Math.round(Number(new RegExp(`^${name} (.*)`, "m").exec(text)![1]) / MEGABYTE);
    least.resident = Math.min(least.resident, gauge("process_resident_memory_bytes"));
    least.heap = Math.min(least.heap, gauge("nodejs_heap_size_used_bytes"));
    const nextAt = Date.now() + 500;
    await until(() => readUntil() || Date.now() > nextAt);
  } while (!readUntil() && Date.now() < deadline);
  return least;
}

const startedAt = Date.now();
const deadline = startedAt + 30 * 60_000;
const github = await LocalGitHub.start();
const redis = queue === "redis" ? await startRedis() : undefined;
const deployment = await Deployment.create(github, { TYPEMEND_SANDBOX: "on", REDIS_URL: redis?.url ?? "" });
try {
  let server = await deployment.serve(redis && { TYPEMEND_CONCURRENCY: "0" });
  const workers = redis ? [await deployment.worker(), await deployment.worker()] : [];
  injectFailures(github);
  const pulls = await openPullRequests(github);
  const completed = () =>
    pulls.filter((pull) => pull.repository.runsOn(pull.head).at(-1)?.status === "completed").length;

  const memory = [];
  for (let tenth = 1; tenth <= 10; tenth++) {
    const goal = Math.ceil((total * tenth) / 10);
    memory.push({ completed: goal, ...(await memoryOf(workers[0] ?? server, () => completed() >= goal)) });
    if (tenth !== 5) continue;
    await (workers[1] ?? server).stop("SIGKILL");
    if (!redis) server = await deployment.serve();
  }
  // Whatever is still queued gets its chance to post something twice.
  await until(async () => !/^typemend_queue_depth.* [1-9]/m.test((await server.get("/metrics")).text));

  const wrong = pulls.filter((pull) => !isDeepStrictEqual(record(pull), REVIEWED_ONCE));
  const answerTimes = github.webhooks.deliveries.map(({ milliseconds }) => milliseconds).sort((a, b) => a - b);
  console.table(memory);
  console.table({
    "pull requests": total,
    "checks completed": completed(),
    "with exactly one run, review, comment and annotation": total - wrong.length,
    requests: github.requests.length,
    "requests failed": github.requests.filter(({ status }) => status === 0 || status === 502).length,
    "median webhook answer, ms": answerTimes[answerTimes.length >> 1],
    "slowest webhook answer, ms": answerTimes.at(-1),
    seconds: Math.round((Date.now() - startedAt) / 1000),
  });
  for (const pull of wrong) {
    console.log(
      `${pull.repository.fullName}#${pull.number}`,
      record(pull),
      pull.repository.runsOn(pull.head).at(-1)?.output,
    );
  }
  process.exitCode = wrong.length > 0 ? 1 : 0;
} finally {
  await deployment.remove();
  await redis?.stop();
}
