import { allows } from "../app.ts";
import { type Call, found, Refusal, type Routes } from "../http.ts";
import { pullOf } from "./access.ts";

const PAGE_SIZE = 100;

/** The few operations that are used, told apart by the field that they ask for. */
export const GRAPHQL_ROUTES: Routes = {
  "POST /graphql": (call) => {
    const { query } = call.body;
    if (call.caller.kind === "anonymous") throw new Refusal(401, "This endpoint requires you to be authenticated.");
    if (/\bviewer\s*\{/.test(query)) return { body: { data: { viewer: { login: call.caller.login } } } };
    if (query.includes("resolveReviewThread")) return { body: resolveThread(call) };
    if (query.includes("reviewThreads")) return { body: listThreads(call) };
    return { body: { errors: [{ message: "The local GitHub does not know this query" }] } };
  },
};

function listThreads(call: Call) {
  const { owner, repo, number, cursor } = call.body.variables;
  const { comments } = pullOf({ ...call, params: { owner, repo, pull: number } });
  const end = Number(cursor ?? 0) + PAGE_SIZE;
  const nodes = comments.slice(end - PAGE_SIZE, end).map(({ id, resolvedBy, outdated }) => ({
    id: `PRRT_${id}`,
    isResolved: resolvedBy !== undefined,
    isOutdated: outdated,
    comments: { nodes: [{ id: `PRRC_${id}` }] },
  }));
  const pageInfo = { hasNextPage: end < comments.length, endCursor: String(end) };
  return { data: { repository: { pullRequest: { reviewThreads: { nodes, pageInfo } } } } };
}

function resolveThread({ github, caller, body }: Call) {
  if (!allows(caller.permissions, "contents", "write")) {
    const errors = [{ type: "FORBIDDEN", message: "Resource not accessible by integration" }];
    return { data: { resolveReviewThread: null }, errors };
  }
  const comments = [...github.repositories.values()].flatMap(({ pulls }) => pulls).flatMap((pull) => pull.comments);
  const comment = found(comments.find(({ id }) => `PRRT_${id}` === body.variables.threadId));
  comment.resolvedBy ??= caller.login;
  return { data: { resolveReviewThread: { thread: { id: body.variables.threadId } } } };
}
