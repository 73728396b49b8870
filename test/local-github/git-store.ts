import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

/** A file's new content, or `null` to delete it. */
export type Files = Record<string, string | Buffer | null | { content: string; mode: "100755" | "120000" }>;

/** Logins. Each has the address `LOGIN@example.com`. */
export interface Writers {
  author?: string;
  committer?: string;
}

export interface ChangedFile {
  filename: string;
  status: string;
  previous_filename?: string;
  patch?: string;
}

export const GIT_ENV = {
  PATH: process.env.PATH,
  GIT_CONFIG_GLOBAL: "/dev/null",
  GIT_CONFIG_NOSYSTEM: "1",
  GIT_AUTHOR_NAME: "author",
  GIT_AUTHOR_EMAIL: "author@example.com",
  GIT_COMMITTER_NAME: "author",
  GIT_COMMITTER_EMAIL: "author@example.com",
};

const STATUSES: Record<string, string> = { A: "added", D: "removed", M: "modified", R: "renamed", T: "changed" };
const MAX_PATCH = { lines: 20_000, bytes: 500_000 };

/** A real bare repository. */
export class GitStore {
  /** Each move of a ref, oldest first. */
  readonly pushes: { ref: string; after?: string; timestamp: string }[] = [];
  private readonly refs = new Map<string, string>();
  private commits = 0;

  constructor(readonly dir: string) {
    fs.mkdirSync(dir, { recursive: true });
    this.run(["init", "--bare", "--quiet", "--template=", "--initial-branch=main"]);
  }

  run(args: string[], input?: string | Buffer) {
    return this.bytes(args, input).toString().trimEnd();
  }

  ref(name: string) {
    return this.refs.get(name);
  }

  refsUnder(prefix: string) {
    return [...this.refs].filter(([name]) => name.startsWith(prefix));
  }

  setRef(name: string, sha: string | undefined) {
    this.run(sha ? ["update-ref", name, sha] : ["update-ref", "-d", name]);
    this.pushes.push({ ref: name, after: sha, timestamp: new Date().toISOString() });
    if (sha) this.refs.set(name, sha);
    else this.refs.delete(name);
  }

  /** Writes a commit that no branch points to yet. */
  commit(
    parent: string | undefined,
    files: Files,
    message = `Change ${++this.commits}`,
    { author = "author", committer = author }: Writers = {},
  ) {
    const person = (login) => `${login} <${login}@example.com> ${Math.floor(Date.now() / 1000)} +0000\n`;
    const writers = `author ${person(author)}committer ${person(committer)}`;
    const stream = ["commit refs/scratch\nmark :1\n", writers, ...data(message), parent ? `from ${parent}\n` : ""];
    for (const [name, file] of Object.entries(files)) {
      if (file === null) stream.push(`D ${JSON.stringify(name)}\n`);
      else {
        const { content, mode } = typeof file === "object" && "mode" in file ? file : { content: file, mode: "100644" };
        stream.push(`M ${mode} inline ${JSON.stringify(name)}\n`, ...data(content));
      }
    }
    stream.push("\nget-mark :1\n");
    return this.run(["fast-import", "--quiet", "--force"], Buffer.concat(stream.map((part) => Buffer.from(part))));
  }

  writeTree(base: string, entries: { path: string; mode: string; sha: string }[]) {
    this.run(["read-tree", base]);
    const lines = entries.map((entry) => `${entry.mode} ${entry.sha}\t${entry.path}\0`);
    this.run(["update-index", "-z", "--index-info"], lines.join(""));
    const tree = this.run(["write-tree"]);
    fs.rmSync(path.join(this.dir, "index"));
    return tree;
  }

  read(commit: string, file: string) {
    return attempt(() => this.bytes(["cat-file", "blob", `${commit}:${file}`]));
  }

  namesIn(commit: string, folder: string) {
    return attempt(() =>
      this.run(["ls-tree", "-z", "--name-only", `${commit}:${folder}`])
        .split("\0")
        .filter(Boolean),
    );
  }

  message(commit: string) {
    return this.run(["log", "-1", "--format=%B", commit]);
  }

  mode(commit: string, file: string) {
    return this.run(["ls-tree", commit, "--", file]).slice(0, 6);
  }

  /** The commit that a branch name or a commit id stands for. */
  resolve(name: string) {
    return this.ref(`refs/heads/${name}`) ?? attempt(() => this.run(["rev-parse", "--verify", `${name}^{commit}`]));
  }

  mergeBase(a: string, b: string) {
    return attempt(() => this.run(["merge-base", a, b]));
  }

  /** As GitHub lists a diff: patches start at their first `@@`, and a binary or huge file has none. */
  changes(from: string, to: string, context = ["--unified=3", "--inter-hunk-context=1"]) {
    const fields = this.run(["diff", "-M", "--name-status", "-z", from, to]).split("\0");
    const sections = `\n${this.bytes(["diff", "-M", ...context, from, to])}`.replace(/\n$/, "").split("\ndiff --git ");
    return sections.slice(1).map((section): ChangedFile => {
      const status = STATUSES[fields.shift()![0]];
      const renamed = status === "renamed" ? { previous_filename: fields.shift() } : {};
      const patch = /\n(@@[^]*)/.exec(section)?.[1];
      const shown = patch && patch.length <= MAX_PATCH.bytes && patch.split("\n").length <= MAX_PATCH.lines;
      return { filename: fields.shift()!, status, ...renamed, ...(shown && { patch }) };
    });
  }

  private bytes(args: string[], input?: string | Buffer) {
    return execFileSync("git", args, { cwd: this.dir, env: GIT_ENV, input, stdio: "pipe", maxBuffer: 2 ** 28 });
  }
}

function data(content: string | Buffer) {
  return [`data ${Buffer.byteLength(content)}\n`, content, "\n"];
}

function attempt<T>(action: () => T) {
  try {
    return action();
  } catch {
    return undefined;
  }
}
