import fs from "node:fs/promises";
import path from "node:path";
import { type LoadedSettings, loadSettings } from "../config/load-settings.ts";
import { Failure, messageOf } from "../failure.ts";
import type { ReviewOptions } from "./options.ts";

/** The settings of the tree at `root`, or those of `--config`, with what the flags add. */
export async function localSettings(root: string, options: ReviewOptions): Promise<LoadedSettings> {
  const { config, tags = [], race, platform = [] } = options;
  const { settings, mistakes } = await (config === undefined ? settingsIn(root) : readNamed(config));
  const added = {
    tags: [...new Set([...settings.tags, ...tags, ...(race ? ["race"] : [])])],
    platforms: [...new Set([...settings.platforms, ...platform])],
  };
  return { settings: { ...settings, ...added }, mistakes };
}

export function settingsIn(root: string): Promise<LoadedSettings> {
  return loadSettings({
    read: (file) => readIfPresent(path.join(root, file)),
    list: (folder) => fs.readdir(path.join(root, folder)).catch(() => []),
  });
}

async function readNamed(file: string): Promise<LoadedSettings> {
  const bytes = await readIfPresent(file);
  if (!bytes) throw new Failure(`There is no settings file \`${file}\`.`);
  const { settings, mistakes } = (await import("../config/parse-settings.ts")).parseSettings(bytes);
  return { settings, mistakes: mistakes.map((mistake) => `\`${file}\`: ${mistake}`) };
}

async function readIfPresent(file: string): Promise<Buffer | undefined> {
  try {
    return await fs.readFile(file);
  } catch (error) {
    if (["ENOENT", "ENOTDIR"].includes((error as NodeJS.ErrnoException).code ?? "")) return undefined;
    throw new Failure(`Cannot read \`${file}\`: ${messageOf(error)}`);
  }
}
