import { DEFAULT_SETTINGS, type Settings } from "./settings.ts";

/** Relative to the repository's root. The first that exists is used. */
const SETTINGS_PATHS = [".github/typemend.yml", ".github/typemend.yaml"] as const;

export interface LoadedSettings {
  settings: Settings;
  /** Sentences with code in backticks, each starting with the file's path. They quote the file, so escape them. */
  mistakes: string[];
}

/** `read` gives a file of the repository, or nothing if there is none. */
export async function loadSettings(read: (path: string) => Promise<Uint8Array | undefined>): Promise<LoadedSettings> {
  for (const path of SETTINGS_PATHS) {
    const bytes = await read(path);
    if (!bytes) continue;
    // Most repositories have no settings, and need not wait for the YAML parser to load.
    const { parseSettings } = await import("./parse-settings.ts");
    const { settings, mistakes } = parseSettings(bytes);
    return { settings, mistakes: mistakes.map((mistake) => `\`${path}\`: ${mistake}`) };
  }
  return { settings: DEFAULT_SETTINGS, mistakes: [] };
}
