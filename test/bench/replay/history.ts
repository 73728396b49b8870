// Finds the commits of a clone that may break when they are left half done. It only reads Git.
import { execFileSync, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { stemOf } from "../../../src/semantic/change/modules.ts";
import { SourceFile, type Node } from "../../../src/syntax/node.ts";

const MOST_GO_FILES = 15;

export type Kind = "refactoring" | "upgrade";

export interface Commit {
  id: string;
  kind: Kind;
  /** The Go files that it changed, without vendored ones. */
  files: string[];
}

export function git(cwd: string, ...args: string[]): string {
  return execFileSync("git", args, { cwd, encoding: "utf8", maxBuffer: 1 << 30, stdio: "pipe" });
}

/** Nothing for a file that the commit does not have. */
export function fileAt(clone: string, commit: string, name: string): string | undefined {
  const { status, stdout } = spawnSync("git", ["show", `${commit}:${name}`], { cwd: clone, maxBuffer: 1 << 30 });
  return status === 0 ? stdout.toString() : undefined;
}

/** The commits of one kind, in an order that only the seed decides. */
export function commitsOf(clone: string, kind: Kind, since: string, seed: string): Commit[] {
  const log = git(clone, "log", "--no-merges", "--no-renames", "--name-only", "--format=%x00%H", `--since=${since}`);
  const rank = (id: string) => createHash("sha256").update(`${seed} ${id}`).digest("hex");
  return log
    .split("\0")
    .flatMap((entry) => {
      const [id, ...names] = entry.split("\n").filter(Boolean);
      const files = names.filter((name) => name.endsWith(".go") && !/(^|\/)(vendor|testdata)\//.test(name));
      const isOfKind =
        kind === "upgrade" ? names.includes("go.mod") : !names.some((name) => /(^|\/)go\.mod$/.test(name));
      return isOfKind && files.length > 0 && files.length <= MOST_GO_FILES ? [{ id, kind, files, rank: rank(id) }] : [];
    })
    .sort((a, b) => a.rank.localeCompare(b.rank));
}

/** The files that go back to the parent. None if that evidently breaks nothing, which spares a review. */
export function filesToPutBack(clone: string, { id, kind, files }: Commit): string[] {
  const before = (name: string) => fileAt(clone, `${id}^`, name) ?? "";
  if (kind === "upgrade") {
    const kept = new Set(requirements(fileAt(clone, id, "go.mod") ?? ""));
    const old = requirements(before("go.mod"));
    const nameOf = (requirement: string) => stemOf(requirement.split(" ")[0]).split("/").at(-1);
    const added = [...kept].filter((requirement) => !old.includes(requirement)).map(nameOf);
    const replaced = old.filter((requirement) => !kept.has(requirement) && added.includes(nameOf(requirement)));
    const imports = replaced.map((requirement) => `"${requirement.split(" ")[0]}`);
    return files.map(before).some((text) => imports.some((start) => text.includes(start))) ? files : [];
  }
  if (files.length < 2) return [];
  const altered: string[] = [];
  const putBack = files.filter((name) => {
    if (name.endsWith("_test.go")) return true;
    const [was, now] = [before(name), fileAt(clone, id, name) ?? ""].map(declarationsIn);
    const gone = [...was].filter(([header]) => !now.has(header));
    altered.push(...gone.flatMap(([, names]) => names));
    return gone.length === 0 && now.size === was.size;
  });
  const words = new Set(altered.length > 0 ? putBack.flatMap((name) => before(name).match(/\w+/g) ?? []) : []);
  return altered.some((name) => words.has(name)) ? putBack : [];
}

function requirements(goMod: string): string[] {
  return goMod.match(/[^\s/]+\.[^\s]+ v\d\S*/g) ?? [];
}

/** Each declaration as its users see it, with the names by which they would mention it. */
function declarationsIn(text: string): Map<string, string[]> {
  const compact = (code: string) => code.replace(/\/\/.*|\s+/g, "");
  const namesOf = (node: Node) => node.fields("name").map((name) => name.text);
  const headers = new SourceFile("", Buffer.from(text)).root.children.flatMap((top): [string, string[]][] => {
    if (top.field("name")) {
      return [[compact(top.file.slice(top.start, top.field("body")?.start ?? top.end)), namesOf(top)]];
    }
    const specs = top.children.flatMap((child) => (child.type === "var_spec_list" ? child.children : [child]));
    return specs.flatMap((spec): [string, string[]][] => {
      const [names, type] = [namesOf(spec), spec.field("type")];
      if (top.type === "import_declaration" || names.length === 0) return [];
      if (type?.type !== "struct_type") {
        const methods = type?.descendants("method_elem").flatMap(namesOf) ?? [];
        return [[`${names.join()} ${compact(type?.text ?? "")}`, [...names, ...methods]]];
      }
      const fields = type.children[0].children.map((field): [string, string[]] => [
        `${names[0]}.${compact(field.text)}`,
        field.field("name") ? namesOf(field) : (field.text.match(/\w+$/) ?? []),
      ]);
      return [[`${names[0]} struct`, names], ...fields];
    });
  });
  return new Map(headers);
}
