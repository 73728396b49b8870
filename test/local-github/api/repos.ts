import { type Call, found, page, Refusal, type Routes } from "../http.ts";
import { repositoryOf } from "./access.ts";

export const REPOSITORY_ROUTES: Routes = {
  "GET /repos/{owner}/{repo}": (call) => ({ body: repositoryOf(call, "metadata").json() }),

  "GET /repos/{owner}/{repo}/contents/?": (call) => contentOf(call, ""),

  "GET /repos/{owner}/{repo}/contents/{+path}": (call) => contentOf(call, call.params.path),

  "GET /repos/{owner}/{repo}/activity": (call) => {
    const { pushes } = repositoryOf(call, "contents").git;
    return page(call.url, pushes.filter(({ ref }) => ref === call.url.searchParams.get("ref")).reverse());
  },

  "GET /repos/{owner}/{repo}/commits": (call) => {
    const { git } = repositoryOf(call, "contents");
    const log = git.run(["log", "--format=%H %ae %ce", found(git.resolve(call.url.searchParams.get("sha") ?? "main"))]);
    const commits = log.split("\n").map((line) => {
      const [sha, author, committer] = line.split(" ");
      const commit = { author: { email: author }, committer: { email: committer } };
      return { sha, commit, author: accountOf(author), committer: accountOf(committer) };
    });
    return page(call.url, commits);
  },

  "GET /repos/{owner}/{repo}/compare/{+range}": (call) => {
    const { git } = repositoryOf(call, "contents");
    const [base, head] = call.params.range.split("...");
    return { body: { merge_base_commit: { sha: found(git.mergeBase(base, head)) } } };
  },

  "GET /repos/{owner}/{repo}/collaborators/{login}/permission": (call) => {
    const { collaborators, isPrivate } = repositoryOf(call, "metadata");
    const permission = collaborators.get(call.params.login) ?? (isPrivate ? "none" : "read");
    return { body: { permission, role_name: permission } };
  },

  "GET /repos/{owner}/{repo}/git/matching-refs/{+prefix}": (call) => {
    const refs = repositoryOf(call, "contents").git.refsUnder(`refs/${call.params.prefix}`);
    return page(
      call.url,
      refs.map(([ref, sha]) => refJson(ref, sha)),
    );
  },

  "GET /repos/{owner}/{repo}/git/commits/{sha}": (call) => {
    const { git } = repositoryOf(call, "contents");
    const sha = found(git.resolve(call.params.sha));
    return { body: { sha, message: git.message(sha), tree: { sha: git.run(["rev-parse", `${sha}^{tree}`]) } } };
  },

  "GET /repos/{owner}/{repo}/git/ref/{+name}": (call) => {
    const ref = `refs/${call.params.name}`;
    return { body: refJson(ref, found(repositoryOf(call, "contents").git.ref(ref))) };
  },

  "POST /repos/{owner}/{repo}/git/blobs": (call) => {
    const { git } = repositoryOf(call, "contents", "write");
    const content = Buffer.from(call.body.content, call.body.encoding ?? "utf8");
    return { status: 201, body: { sha: git.run(["hash-object", "-w", "--stdin"], content) } };
  },

  "POST /repos/{owner}/{repo}/git/trees": (call) => {
    const { git } = repositoryOf(call, "contents", "write");
    return { status: 201, body: { sha: git.writeTree(call.body.base_tree, call.body.tree) } };
  },

  "POST /repos/{owner}/{repo}/git/commits": (call) => {
    const { git } = repositoryOf(call, "contents", "write");
    const parents = call.body.parents.flatMap((parent: string) => ["-p", parent]);
    return { status: 201, body: { sha: git.run(["commit-tree", call.body.tree, ...parents], call.body.message) } };
  },

  "PATCH /repos/{owner}/{repo}/git/refs/heads{+branch}": (call) => {
    const { git, pulls, protectedBranches } = repositoryOf(call, "contents", "write");
    const ref = `refs/heads${call.params.branch}`;
    const { sha, force } = call.body;
    const tip = git.ref(ref);
    if (!tip) throw new Refusal(422, "Reference does not exist");
    if (!force && git.mergeBase(tip, sha) !== tip) throw new Refusal(422, "Update is not a fast forward");
    if (protectedBranches.has(call.params.branch.slice(1))) {
      throw new Refusal(422, "Repository rule violations found\n\nChanges must be made through a pull request.\n\n");
    }
    if (git.changes(tip, sha).some(({ filename }) => filename.startsWith(".github/workflows/"))) {
      throw new Refusal(403, "Resource not accessible by integration");
    }
    git.setRef(ref, sha);
    const pull = pulls.find(({ branch, fork }) => !fork && `refs/heads/${branch}` === ref);
    if (sha !== tip) void pull?.moveTo(sha, call.caller.login);
    return { body: refJson(ref, sha) };
  },
};

function contentOf(call: Call, path: string) {
  const { git } = repositoryOf(call, "contents");
  const commit = call.url.searchParams.get("ref") ?? "main";
  const bytes = git.read(commit, path);
  if (!bytes) return { body: found(git.namesIn(commit, path)).map((name) => ({ name })) };
  return { body: { type: "file", encoding: "base64", size: bytes.length, content: bytes.toString("base64") } };
}

/** The addresses `noreply@` and `stranger@` belong to no account. */
function accountOf(email: string) {
  const [login] = email.split("@");
  return ["noreply", "stranger"].includes(login) ? null : { login };
}

function refJson(ref: string, sha: string) {
  return { ref, object: { type: "commit", sha } };
}
