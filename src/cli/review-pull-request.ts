import { Failure } from "../failure.ts";
import { mergeBaseOf, readPullRequest } from "../github/pull-request.ts";
import { loadFormat } from "./formats/index.ts";
import { exitStatus } from "./outcome.ts";
import type { ReviewOptions } from "./options.ts";
import { connect, explained } from "./remote/connection.ts";
import { parsePullAddress } from "./remote/pull-address.ts";
import { reviewCommit } from "./remote/review-commit.ts";
import type { Session } from "./session.ts";

/** `typemend review --pr`. Gives the exit status. */
export async function reviewPullRequest(address: string, options: ReviewOptions, session: Session): Promise<number> {
  const connection = connect(session.signal);
  const { octokit, apiUrl, token } = connection;
  const { number, ...names } = parsePullAddress(address, apiUrl);
  if (options.post && !token) throw new Failure("`--post` needs GITHUB_TOKEN, with write access to pull requests.");
  const repo = { octokit, ...names };
  const scope = `\`${repo.owner}/${repo.repo}#${number}\``;
  const format = await loadFormat(options.format, undefined, options);
  try {
    const pull = await readPullRequest(repo, number);
    const base = await mergeBaseOf(repo, pull, connection.mergeBaseByGit);
    const commit = { repository: pull.repository, head: pull.head.sha, base, isFork: pull.isFork };
    const postTo = options.post ? pull : undefined;
    const request = {
      repo,
      token,
      ...commit,
      scope,
      untrusted: true,
      build: options.build,
      postTo,
      postsOnDrafts: true,
      explainsWithheld: options.explainWithheld,
    };
    return await reviewCommit(request, session, ({ outcome, posting }) => {
      session.print(format.render(outcome));
      if (posting?.hasFailed) throw new Failure(posting.remark);
      if (posting) console.error(posting.remark);
      return exitStatus(outcome.report);
    });
  } catch (error) {
    throw explained(error, connection, scope);
  }
}
