import fs from "node:fs";
import path from "node:path";
import * as z from "zod";
import { Failure } from "../../failure.ts";

const commitId = z.string().regex(/^[0-9a-f]{40,64}$/);
const onByDefault = z.stringbool().default(true);

const variablesSchema = z.object({
  GITHUB_REPOSITORY: z.string().regex(/^[^/]+\/[^/]+$/),
  GITHUB_SHA: commitId,
  GITHUB_EVENT_NAME: z.string().optional(),
  GITHUB_EVENT_PATH: z.string(),
  GITHUB_RUN_ID: z.string().optional(),
  GITHUB_WORKFLOW_REF: z.string().optional(),
  GITHUB_WORKFLOW_SHA: z.string().optional(),
  GITHUB_TOKEN: z.string().trim().optional(),
  WORKFLOW_TOKEN: z.string().optional(),
  INPUT_COMMIT_TOKEN: z.string().trim().optional(),
  GITHUB_OUTPUT: z.string(),
  GITHUB_STEP_SUMMARY: z.string(),
  INPUT_PATH: z.string().default("."),
  INPUT_CHECK_NAME: z.string().trim().optional(),
  INPUT_POST: onByDefault,
  INPUT_BUILD: onByDefault,
});

const eventSchema = z.object({
  action: z.string().nullish(),
  label: z.object({ name: z.string() }).optional(),
  sender: z.object({ login: z.string() }).nullish(),
  pull_request: z.object({ number: z.number(), head: z.object({ sha: commitId }) }).optional(),
  merge_group: z.object({ head_sha: commitId, base_sha: commitId }).optional(),
});

/** The run of a workflow that the Action is a step of. */
export interface Workflow {
  owner: string;
  repo: string;
  sha: string;
  runId?: string;
  /** The workflow's own file. */
  file?: { path: string; ref?: string };
  eventName?: string;
  event: z.infer<typeof eventSchema>;
  inputs: { dir?: string; post: boolean; build: boolean; commitToken?: string; checkName?: string };
  /** Whether a commit is pushed with the workflow's own token. */
  commitsAsWorkflow: boolean;
  setOutputs(outputs: Record<string, string | number>): void;
  addSummary(markdown: string): void;
}

export function readWorkflow(env = process.env): Workflow {
  const variables = readVariables(env);
  const [owner = "", repo = ""] = variables.GITHUB_REPOSITORY.split("/");
  const { INPUT_COMMIT_TOKEN: commitToken, INPUT_POST: post, INPUT_BUILD: build } = variables;
  // No tool is to inherit these.
  delete env.INPUT_COMMIT_TOKEN;
  delete env.WORKFLOW_TOKEN;
  const file = /^[^/]+\/[^/]+\/(.+?\.ya?ml)@/.exec(variables.GITHUB_WORKFLOW_REF ?? "")?.[1];
  return {
    owner,
    repo,
    sha: variables.GITHUB_SHA,
    runId: variables.GITHUB_RUN_ID,
    file: file ? { path: file, ref: variables.GITHUB_WORKFLOW_SHA } : undefined,
    eventName: variables.GITHUB_EVENT_NAME,
    event: eventSchema.parse(JSON.parse(fs.readFileSync(variables.GITHUB_EVENT_PATH, "utf8"))),
    inputs: {
      dir: folderOf(variables.INPUT_PATH),
      post,
      build,
      commitToken,
      checkName: variables.INPUT_CHECK_NAME || undefined,
    },
    commitsAsWorkflow: (commitToken || variables.GITHUB_TOKEN) === variables.WORKFLOW_TOKEN,
    setOutputs(outputs) {
      const lines = Object.entries(outputs).map(([name, value]) => `${name}=${value}\n`);
      fs.appendFileSync(variables.GITHUB_OUTPUT, lines.join(""));
    },
    addSummary: (markdown) => fs.appendFileSync(variables.GITHUB_STEP_SUMMARY, `${markdown}\n`),
  };
}

function readVariables(env: NodeJS.ProcessEnv): z.infer<typeof variablesSchema> {
  const { data, error } = variablesSchema.safeParse(
    Object.fromEntries(Object.entries(env).filter(([, value]) => value)),
  );
  if (data) return data;
  const name = String(error.issues[0]?.path[0]);
  throw new Failure(
    name.startsWith("INPUT_")
      ? `The input \`${name.replace("INPUT_", "").toLowerCase()}\` has to be \`true\` or \`false\`.`
      : `${name} is missing or not valid. This command runs only as the GitHub Action; use \`typemend review\` elsewhere.`,
  );
}

function folderOf(input: string): string | undefined {
  const folder = path.posix.normalize(input.trim().replaceAll("\\", "/")).replace(/(?<=.)\/$/, "");
  if (/^(\/|[A-Za-z]:\/|\.\.(\/|$))/.test(folder))
    throw new Failure("The input `path` has to be a folder relative to the repository's root.");
  return folder === "." ? undefined : folder;
}
