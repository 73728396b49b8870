import { findNearNames } from "./near-names.ts";
import { DEFAULT_SETTINGS, type Settings } from "./settings.ts";

/** Relative to the repository's root. The first that exists is used. */
const SETTINGS_PATHS = [".github/typemend.yml", ".github/typemend.yaml"] as const;

export interface LoadedSettings {
  settings: Settings;
  /** Sentences with code in backticks, each starting with the file's path. They quote the file, so escape them. */
  mistakes: string[];
}

/** A repository's files, by paths from its root. */
export interface RepositoryFiles {
  /** Gives nothing if there is no such file. */
  read: (path: string) => Promise<Uint8Array | undefined>;
  /** The names in a folder. The root is the empty path. */
  list: (folder: string) => Promise<string[]>;
}

export async function loadSettings({ read, list }: RepositoryFiles): Promise<LoadedSettings> {
  for (const path of SETTINGS_PATHS) {
    const bytes = await read(path);
    if (!bytes) continue;
    // Most repositories have no settings, and need not wait for the YAML parser to load.
    const { parseSettings } = await import("./parse-settings.ts");
    const { settings, mistakes } = parseSettings(bytes);
    return { settings, mistakes: mistakes.map((mistake) => `\`${path}\`: ${mistake}`) };
  }
  const mistakes = (await findNearNames(list)).map(
    (path) => `\`${path}\`: This file is not read. If it holds settings, rename it to \`${SETTINGS_PATHS[0]}\`.`,
  );
  return { settings: DEFAULT_SETTINGS, mistakes };
}
