import { type Call, found, page, Refusal, type Routes } from "../http.ts";
import type { PostedComment, PostedReview, PullRequest } from "../pull-request.ts";
import { BODY_TOO_LONG, type CommentInput, commentRefusal, MAX_BODY } from "../review-rules.ts";
import { pullOf, repositoryOf } from "./access.ts";

export const PULL_ROUTES: Routes = {
  "GET /repos/{owner}/{repo}/pulls": (call) => {
    const query = call.url.searchParams;
    const state = query.get("state") ?? "open";
    const pulls = repositoryOf(call, "pull_requests").pulls.filter((pull) => state === "all" || pull.state === state);
    if (query.get("sort") === "updated") pulls.sort((a, b) => a.updatedAt.getTime() - b.updatedAt.getTime());
    if ((query.get("direction") ?? (query.get("sort") === "updated" ? "asc" : "desc")) === "desc") pulls.reverse();
    return page(
      call.url,
      pulls.map((pull) => pull.json()),
    );
  },

  "GET /repos/{owner}/{repo}/pulls/{pull}": (call) => {
    const pull = pullOf(call);
    return { body: { ...pull.json(), changed_files: pull.allFiles().length } };
  },

  "GET /repos/{owner}/{repo}/pulls/{pull}/files": (call) => page(call.url, pullOf(call).files),

  "GET /repos/{owner}/{repo}/pulls/{pull}/reviews": (call) => {
    const pull = pullOf(call);
    const visible = pull.reviews.filter(({ state, author }) => state !== "PENDING" || author === call.caller.login);
    return page(
      call.url,
      visible.map((review) => reviewJson(pull, review)),
    );
  },

  "POST /repos/{owner}/{repo}/pulls/{pull}/reviews": (call) => {
    const pull = pullOf(call, "write");
    const { body = "", event, comments = [], commit_id: commit = pull.head } = call.body;
    const reasons = refusals(call, pull, comments);
    if (event && !body) reasons.push("Body can't be blank");
    if (body.length > MAX_BODY) reasons.push(BODY_TOO_LONG);
    if (reasons.length > 0) throw new Refusal(422, "Unprocessable Entity", [[...new Set(reasons)].join(" and ")]);
    const state = event ? "COMMENTED" : "PENDING";
    return { body: reviewJson(pull, pull.addReview({ author: call.caller.login, body, commit, state }, comments)) };
  },

  "DELETE /repos/{owner}/{repo}/pulls/{pull}/reviews/{id}": (call) => {
    const pull = pullOf(call, "write");
    const review = found(pull.reviews.find(({ id }) => id === Number(call.params.id)));
    if (review.state !== "PENDING") throw new Refusal(422, "Can not delete a non-pending pull request review");
    pull.reviews.splice(pull.reviews.indexOf(review), 1);
    pull.comments.splice(0, Infinity, ...pull.comments.filter(({ reviewId }) => reviewId !== review.id));
    return { body: reviewJson(pull, review) };
  },

  "GET /repos/{owner}/{repo}/pulls/{pull}/comments": (call) => page(call.url, pullOf(call).comments.map(commentJson)),

  "POST /repos/{owner}/{repo}/pulls/{pull}/comments": (call) => {
    const pull = pullOf(call, "write");
    const { commit_id: commit, ...comment } = call.body;
    const reasons = commit ? refusals(call, pull, [comment]) : ["commit_id is missing"];
    const errors = reasons.map((message) => ({ resource: "PullRequestReviewComment", code: "custom", message }));
    if (errors.length > 0) throw new Refusal(422, "Validation Failed", errors);
    pull.addReview({ author: call.caller.login, body: "", commit }, [comment]);
    return { status: 201, body: commentJson(pull.comments.at(-1)!) };
  },

  "GET /repos/{owner}/{repo}/issues/{pull}/events": (call) => page(call.url, pullOf(call).events),

  "DELETE /repos/{owner}/{repo}/issues/{pull}/labels/{name}": (call) => {
    const pull = pullOf(call, "write");
    if (!pull.labels.delete(call.params.name)) throw new Refusal(404, "Label does not exist");
    return { body: pull.json().labels };
  },

  "PATCH /repos/{owner}/{repo}/pulls/comments/{id}": (call) => {
    const comments = repositoryOf(call, "pull_requests", "write").pulls.flatMap((pull) => pull.comments);
    const comment = found(comments.find(({ id }) => id === Number(call.params.id)));
    if (call.body.body.length > MAX_BODY) throw new Refusal(422, "Validation Failed", [{ message: BODY_TOO_LONG }]);
    comment.body = call.body.body;
    return { body: commentJson(comment) };
  },
};

function refusals({ caller }: Call, pull: PullRequest, comments: CommentInput[]) {
  if (pull.reviews.some(({ state, author }) => state === "PENDING" && author === caller.login)) {
    return ["User can only have one pending review per pull request"];
  }
  return comments.flatMap((comment): string | string[] =>
    pull.refusedPaths.has(comment.path) ? "path diff too large" : (commentRefusal(comment, pull.files) ?? []),
  );
}

function userJson(login: string) {
  return { login, type: login.endsWith("[bot]") ? "Bot" : "User" };
}

function reviewJson(pull: PullRequest, { id, author, body, state, commit }: PostedReview) {
  const html_url = `${pull.json().html_url}#pullrequestreview-${id}`;
  return { id, user: userJson(author), body, state, commit_id: commit, html_url };
}

function commentJson(comment: PostedComment) {
  return {
    id: comment.id,
    node_id: `PRRC_${comment.id}`,
    pull_request_review_id: comment.reviewId,
    user: userJson(comment.author),
    body: comment.body,
    path: comment.path,
    side: comment.side ?? "RIGHT",
    line: comment.outdated ? null : comment.line,
    start_line: comment.outdated ? null : (comment.start_line ?? null),
    original_commit_id: comment.commit,
  };
}
