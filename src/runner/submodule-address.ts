/** GitHub's names for an owner and a repository. Neither can be a step up, an option or another host. */
const REPOSITORY_PATH = /^\/(\w[\w-]*)\/(?!\.+\/?$)([\w.-]+?)(?:\.git)?\/?$/;
const SCP_FORM = /^(?:[\w.-]+@)?([\w.-]+):(?!\/\/)\/?(.*)$/;

/**
 * The clone URL of the repository that a `.gitmodules` entry names, if that is on the same host as its parent. The URL
 * is made from the parent's and two names, so nothing else of the entry reaches git.
 */
export function submoduleCloneUrl(written: string, parentUrl: string): string | undefined {
  const text = /^\.\.?\//.test(written) ? written : written.replace(SCP_FORM, "ssh://$1/$2");
  const base = `${parentUrl.replace(/\/$/, "")}/`;
  if (!URL.canParse(base) || !URL.canParse(text, base) || !/^(\.\.?\/|(https?|ssh|git):\/\/)/.test(text))
    return undefined;
  const [url, parent] = [new URL(text, base), new URL(base)];
  const isSameHost = url.protocol.startsWith("http")
    ? url.host === parent.host
    : url.hostname.toLowerCase() === parent.hostname;
  const [, owner, name] = REPOSITORY_PATH.exec(url.pathname) ?? [];
  return isSameHost && owner && name ? `${parent.origin}/${owner}/${name}.git` : undefined;
}
