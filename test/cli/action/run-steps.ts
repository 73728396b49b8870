import fs from "node:fs";
import path from "node:path";
import { parse } from "yaml";
import { inScratch } from "../../support/scratch.ts";
import { start } from "../run-cli.ts";

export const ACTION = parse(fs.readFileSync("action.yml", "utf8"));

export interface Cache {
  /** Fills the folder and says so, if the key is known. */
  restore(key: string, folder: string): boolean;
  save(key: string, folder: string): void;
}

/** A cache that always has this checkout's build. */
export function builtCache(dataFolder: string): Cache {
  return {
    restore(_, folder) {
      fs.mkdirSync(folder);
      fs.symlinkSync(path.resolve("."), `${folder}/app`);
      fs.symlinkSync(dataFolder, `${folder}/data`);
      return true;
    },
    save() {},
  };
}

/**
 * Runs the steps of action.yml as a runner would, until one fails. Its `run` steps are real; Go and Node are taken as
 * set up, and `cache` stands in for GitHub's.
 */
export function runSteps({ repository, token, event, cache, inputs = {}, env = {}, onStep = undefined }) {
  return inScratch(async (dir) => {
    const [eventPath, summaryPath, outputPath] = ["event.json", "summary.md", "output"].map((name) => `${dir}/${name}`);
    fs.writeFileSync(eventPath, JSON.stringify(event));
    fs.writeFileSync(summaryPath, "");
    const runnerEnv = {
      RUNNER_TEMP: dir,
      GITHUB_ACTION_PATH: path.resolve("."),
      GITHUB_API_URL: repository.github.apiUrl,
      GITHUB_SERVER_URL: repository.github.url,
      GITHUB_REPOSITORY: repository.fullName,
      GITHUB_SHA: repository.tip(),
      GITHUB_EVENT_PATH: eventPath,
      GITHUB_STEP_SUMMARY: summaryPath,
      GITHUB_OUTPUT: outputPath,
      GITHUB_EVENT_NAME: ["pull_request", "merge_group"].find((name) => name in event) ?? "push",
      ...env,
    };
    const context = { github: { token, action_repository: "tools/typemend", action_ref: "v1" }, inputs: {}, steps: {} };
    context.inputs = { ...expandAll(ACTION.inputs, context, "default"), ...inputs };

    const result = { status: 0, log: "", ran: [] };
    for (const step of ACTION.runs.steps) {
      if (result.status !== 0 || (step.if && !holds(step.if, context))) continue;
      result.ran.push(step.name ?? step.uses);
      if (step.uses) {
        context.steps[step.id] = { outputs: use(step.uses, expandAll(step.with, context), cache) };
        continue;
      }
      fs.writeFileSync(outputPath, "");
      const options = { cwd: dir, env: { ...runnerEnv, ...expandAll(step.env, context) } };
      const { child, ended } = start("bash", ["-eo", "pipefail", "-c", step.run], options);
      onStep?.(child);
      const { status, stdout, stderr } = await ended;
      const outputs = [...fs.readFileSync(outputPath, "utf8").matchAll(/^(.*?)=(.*)$/gm)].map((match) =>
        match.slice(1),
      );
      context.steps[step.id] = { outputs: Object.fromEntries(outputs) };
      Object.assign(result, { status, log: result.log + stdout + stderr });
    }
    return {
      ...result,
      summary: fs.readFileSync(summaryPath, "utf8"),
      outputs: expandAll(ACTION.outputs, context, "value"),
    };
  });
}

function use(action: string, { key, path: folder }, cache: Cache) {
  if (action.startsWith("actions/cache/restore@")) return { "cache-hit": cache.restore(key, folder) ? "true" : "" };
  if (action.startsWith("actions/cache/save@")) cache.save(key, folder);
  else if (!/^actions\/setup-(go|node)@/.test(action)) throw new Error(`Nothing stands in for ${action}`);
  return {};
}

function holds(condition: string, context) {
  return condition.split(" && ").every((part) => {
    const [, name, text] = /^([\w.-]+) != '(.*)'$/.exec(part);
    return lookUp(name, context) !== text;
  });
}

function expandAll(values = {}, context, field?) {
  const expand = (value) => String(value).replace(/\$\{\{ (.*?) \}\}/g, (_, name) => lookUp(name, context));
  return Object.fromEntries(
    Object.entries(values).map(([name, value]) => [name, expand(field ? value[field] : value)]),
  );
}

function lookUp(name: string, context) {
  return name.split(".").reduce((value, key) => value?.[key], context) ?? "";
}
