import { type LoadedSettings, loadSettings } from "../config/load-settings.ts";
import { type Repo, unless } from "./repo.ts";

/** Reads the settings from the default branch, so that a pull request cannot change the rules of its own review. */
export function readSettings({ octokit, ...repo }: Repo): Promise<LoadedSettings> {
  return loadSettings(async (path) => {
    const file = (await unless(404, octokit.rest.repos.getContent({ ...repo, path })))?.data;
    // Not the raw media type: Octokit would decode that as UTF-8, and the file may be UTF-16.
    return file && "content" in file ? Buffer.from(file.content, "base64") : undefined;
  });
}
