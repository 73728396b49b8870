import { quote } from "../../config/names.ts";
import { Failure } from "../../failure.ts";

export interface PullAddress {
  owner: string;
  repo: string;
  number: number;
}

const SHORT_FORM = /^(?<owner>[\w.-]+)\/(?<repo>[\w.-]+)#(?<number>[1-9]\d*)$/;
const URL_PATH = /^\/(?<owner>[\w.-]+)\/(?<repo>[\w.-]+)\/pull\/(?<number>[1-9]\d*)(\/|$)/;

/** Reads `OWNER/REPO#N` or a pull request's URL. A URL never chooses the API, since the token would follow it anywhere. */
export function parsePullAddress(text: string, apiUrl: string): PullAddress {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  const { owner, repo, number } = (url ? URL_PATH.exec(url.pathname) : SHORT_FORM.exec(text.trim()))?.groups ?? {};
  if (!owner || !repo) throw new Failure(`${quote(text)} is not a pull request. Give \`OWNER/REPO#N\` or its URL.`);
  if (url && siteOf(url) !== siteOf(new URL(apiUrl))) {
    throw new Failure(
      `That pull request is on ${url.host}, but the API is ${apiUrl}. ` +
        `Set GITHUB_API_URL to that server's API, and GITHUB_TOKEN to a token for it.`,
    );
  }
  return { owner, repo, number: Number(number) };
}

function siteOf({ host }: URL): string {
  return host.replace(/^(api|www)\./, "");
}
