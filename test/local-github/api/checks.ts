import { z } from "zod";
import { type Call, found, page, Refusal, type Routes } from "../http.ts";
import type { CheckRun } from "../repository.ts";
import { repositoryOf } from "./access.ts";

const upTo = (bytes: number) =>
  z.string().refine((text) => Buffer.byteLength(text) <= bytes, `exceeds a maximum bytesize of ${bytes}`);

const annotation = z
  .object({
    path: z.string().min(1),
    start_line: z.int().positive(),
    end_line: z.int().positive(),
    start_column: z.int().optional(),
    end_column: z.int().optional(),
    annotation_level: z.enum(["notice", "warning", "failure"]),
    message: upTo(64_000).min(1),
    title: z.string().max(255).optional(),
  })
  .refine((at) => at.start_line <= at.end_line, "end_line is before start_line")
  .refine((at) => at.start_line === at.end_line || !(at.start_column ?? at.end_column), "columns need a single line");

const action = z.object({ label: z.string().max(20), description: z.string().max(40), identifier: z.string().max(20) });

const changes = z
  .object({
    external_id: z.string().max(255),
    status: z.enum(["queued", "in_progress", "completed"]),
    conclusion: z.enum(["success", "failure", "neutral", "skipped", "cancelled", "timed_out", "action_required"]),
    output: z.object({
      title: z.string().min(1),
      summary: upTo(65_535),
      text: upTo(65_535).optional(),
      annotations: z.array(annotation).max(50).optional(),
    }),
    actions: z.array(action).max(3),
  })
  .partial()
  .refine(({ status, conclusion }) => status !== "completed" || conclusion, "completed needs a conclusion");

export const CHECK_ROUTES: Routes = {
  "POST /repos/{owner}/{repo}/check-runs": (call) => {
    const repository = repositoryOf(call, "checks", "write");
    const { name, head_sha } = call.body;
    if (!name || !repository.git.resolve(head_sha)) throw new Refusal(422, `No commit found for SHA: ${head_sha}`);
    const run: CheckRun = {
      id: call.github.nextId(),
      appId: call.caller.appId!,
      name,
      head_sha,
      external_id: "",
      status: "queued",
      conclusion: null,
      started_at: new Date().toISOString(),
      completed_at: null,
      output: { title: null, summary: null },
      annotations: [],
      actions: [],
    };
    update(run, call.body);
    repository.checkRuns.push(run);
    return { status: 201, body: repository.checkRunJson(run) };
  },

  "GET /repos/{owner}/{repo}/check-runs/{id}": (call) => ({
    body: repositoryOf(call, "checks").checkRunJson(runOf(call)),
  }),

  "PATCH /repos/{owner}/{repo}/check-runs/{id}": (call) => {
    const repository = repositoryOf(call, "checks", "write");
    const run = runOf(call);
    if (run.appId !== call.caller.appId)
      throw new Refusal(403, "Invalid app_id: check run can only be modified by its app");
    update(run, call.body);
    return { body: repository.checkRunJson(run) };
  },

  "GET /repos/{owner}/{repo}/check-runs/{id}/annotations": (call) => {
    const absent = { start_column: null, end_column: null, title: null };
    return page(
      call.url,
      runOf(call).annotations.map((annotation) => ({ ...absent, ...annotation })),
    );
  },

  "GET /repos/{owner}/{repo}/commits/{+ref}/check-runs": (call) => {
    const repository = repositoryOf(call, "checks");
    const query = call.url.searchParams;
    const wanted = (name: string, value: unknown) => !query.has(name) || query.get(name) === String(value);
    const runs = repository
      .runsOn(repository.tip(call.params.ref) ?? call.params.ref)
      .toReversed()
      .filter((run, index, all) => {
        const latest = all.findIndex(({ name, appId }) => name === run.name && appId === run.appId) === index;
        return latest || query.get("filter") === "all";
      })
      .filter((run) => wanted("check_name", run.name) && wanted("app_id", run.appId) && wanted("status", run.status))
      .map((run) => repository.checkRunJson(run));
    return page(call.url, runs, { wrappedIn: "check_runs" });
  },
};

function runOf(call: Call) {
  return found(repositoryOf(call, "checks").checkRuns.find(({ id }) => id === Number(call.params.id)));
}

function update(run: CheckRun, body: unknown) {
  const parsed = changes.safeParse(body);
  if (!parsed.success) throw new Refusal(422, `Invalid request.\n\n${z.prettifyError(parsed.error)}`);
  const { output, ...fields } = parsed.data;
  Object.assign(run, fields, fields.conclusion && { status: "completed", completed_at: new Date().toISOString() });
  if (!output) return;
  const { annotations = [], ...text } = output;
  run.output = text;
  run.annotations.push(...annotations);
}
