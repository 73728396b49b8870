import { type LoadedSettings, loadSettings } from "../config/load-settings.ts";
import { type Repo, unless } from "./repo.ts";

/** Reads the settings from the default branch, so that a pull request cannot change the rules of its own review. */
export function readSettings({ octokit, ...repo }: Repo): Promise<LoadedSettings> {
  type Content = Awaited<ReturnType<typeof octokit.rest.repos.getContent>>["data"];
  const contentOf = async (path: string): Promise<Content | undefined> =>
    (await unless(404, octokit.rest.repos.getContent({ ...repo, path })))?.data;
  return loadSettings({
    async read(path) {
      const file = await contentOf(path);
      // Not the raw media type: Octokit would decode that as UTF-8, and the file may be UTF-16.
      return file && "content" in file ? Buffer.from(file.content, "base64") : undefined;
    },
    async list(folder) {
      const entries = await contentOf(folder);
      return Array.isArray(entries) ? entries.map(({ name }) => name) : [];
    },
  });
}
