// Many repositories make some files at build time and have git ignore them. No fresh checkout has those, so an error
// that comes from their absence is no mistake in the code.
import path from "node:path/posix";
import { generateLines } from "../../checker/checks.ts";
import type { Note } from "../../fix/diagnosis.ts";
import type { Problem } from "../../report/report.ts";
import type { Fault, Mistake } from "../diagnose/mistake.ts";
import { buildScriptsAround } from "../load/build-scripts.ts";
import { foldersAround, type IgnoreRule, IgnoreRules, sampleOf } from "../load/ignore-rules.ts";
import type { Revision } from "../load/revision.ts";
import type { Sources } from "../load/sources.ts";
import { type ImportGraph, isWithin } from "../scope/import-graph.ts";
import { homesOf, isAccountedFor } from "./absent.ts";
import { outputsOf } from "./generated.ts";

/** What code generators read: Protocol Buffers, Thrift, templ, quicktemplate, and the grammars of parsers. */
const GENERATOR_INPUT = /\.(proto|thrift|templ|qtpl|y|peg|rl|g4)$/;

/** Tells the errors that only show that an ignored file has not been made. */
export class IgnoredOutputs {
  private readonly sources: Sources;
  private readonly rules: IgnoreRules;
  private readonly byDir = new Map<string, Problem | undefined>();

  constructor(
    private readonly revision: Revision,
    private readonly graph: ImportGraph,
  ) {
    this.sources = revision.sources;
    this.rules = new IgnoreRules(this.sources);
  }

  async behind(mistake: Mistake): Promise<Problem | undefined> {
    const [error] = mistake.errors;
    if (!error || isAccountedFor(mistake)) return undefined;
    const homes = await homesOf(mistake, this.revision, this.graph);
    if (homes.length === 0 && error.code !== "Package") return undefined;
    const lines = await generateLines(await this.revision.program(mistake.view));
    if (error.code === "Package") return this.missingEmbed(error, lines);
    const inTest = error.at.path.endsWith("_test.go");
    for (const dir of homes) {
      const key = `${dir} ${String(inTest)}`;
      if (!this.byDir.has(key)) this.byDir.set(key, this.missingSource(dir, inTest, lines));
      if (this.byDir.get(key)) return this.byDir.get(key);
    }
    return undefined;
  }

  private missingEmbed({ at, message }: Fault, lines: Note[]): Problem | undefined {
    const dir = path.dirname(at.path);
    const isNamed = (pattern: string): boolean => message.replace("all:", "").includes(`pattern ${pattern}:`);
    const pattern = this.graph.directory(dir)?.embeds.find(isNamed);
    if (pattern === undefined) return undefined;
    const [glob, file] = [path.join(dir, pattern), path.join(dir, sampleOf(pattern))];
    if (!this.rules.ignores(file) && !this.rules.ignores(`${file}/x`)) return undefined;
    // In an output folder that has been filled, the pattern itself is wrong.
    if (this.rules.ignores(`${path.dirname(file)}/x`) && this.madeIn(path.dirname(file)).length > 0) return undefined;
    const fixed = glob.replace(/\/[^/]*[*?[].*/, "");
    const leadsThere = (output: string): boolean => isWithin(fixed, output) && !isWithin(dir, output);
    const maker = this.makerOf(fixed, lines, leadsThere) ?? this.frontEndOf(file) ?? lineIn(dir, lines);
    return unchecked(dir, glob, maker);
  }

  private missingSource(dir: string, inTest: boolean, lines: Note[]): Problem | undefined {
    const made = this.madeIn(dir);
    for (const rule of this.rules.around(dir)) {
      const glob = goFilesOf(rule);
      const file = path.join(dir, sampleOf(glob));
      if (!this.rules.isIgnoredBy(rule, file) || (file.endsWith("_test.go") && !inTest)) continue;
      if (made.some((name) => name.endsWith(".go") && this.rules.isIgnoredBy(rule, name))) continue;
      const isExact = sampleOf(glob) === glob;
      const maker =
        this.makerOf(
          isExact ? file : undefined,
          lines,
          (output) => (output === dir && !isExact && !this.hasGeneratedFile(dir)) || this.isOutputIn(dir, rule, output),
        ) ?? this.likelyMakerIn(dir, lines);
      if (maker !== undefined || this.isMeantFor(dir, rule)) return unchecked(dir, path.join(dir, glob), maker);
    }
    return undefined;
  }

  /** A rule such as `*_gen.go` in the root holds everywhere, so alone it does not show that this folder lacks a file. */
  private isMeantFor(dir: string, rule: IgnoreRule): boolean {
    if (!this.graph.directory(dir)) {
      const hasMadeNeighbour = this.graph.workspace.directories.some(
        (other) => isWithin(other.dir, path.dirname(dir)) && this.rules.isIgnoredBy(rule, `${other.dir}/x.go`),
      );
      // Beside packages that have been generated, a missing one is a wrong import.
      if (hasMadeNeighbour) return false;
      if (!rule.pattern.endsWith(".go") || this.sources.namesIn(dir).length > 0) return true;
    }
    const place = rule.pattern.includes("/") ? path.dirname(rule.pattern) : undefined;
    if (place === undefined) return rule.dir === dir && dir !== ".";
    return /[^*/]/.test(place) || (place === "/" && rule.dir === dir);
  }

  private isOutputIn(dir: string, rule: IgnoreRule, output: string): boolean {
    return path.dirname(output) === dir && this.rules.isIgnoredBy(rule, output);
  }

  /** The `go:generate` line or the build script that names a file. */
  private makerOf(file: string | undefined, lines: Note[], isWanted: (output: string) => boolean): string | undefined {
    const line = lines.find((candidate) => outputsOf(candidate).some(isWanted));
    if (line || file === undefined) return line && quoted(line);
    const script = buildScriptsAround(path.dirname(file), this.sources).find((name) => {
      const words =
        this.sources
          .file(name)
          ?.bytes.toString()
          .match(/[\w./-]+/g) ?? [];
      return words.some((word) => path.join(path.dirname(name), word) === file);
    });
    return script && `\`${script}\``;
  }

  /** In a folder with no generated file yet: a generator that does not say what it writes, or a generator's input. */
  private likelyMakerIn(dir: string, lines: Note[]): string | undefined {
    if (this.hasGeneratedFile(dir)) return undefined;
    const input = this.sources.namesIn(dir).find((name) => GENERATOR_INPUT.test(name));
    return lineIn(dir, lines) ?? (input && `the generator for \`${path.join(dir, input)}\``);
  }

  private hasGeneratedFile(dir: string): boolean {
    return this.sources.goFilesIn(dir).some((file) => this.sources.isGenerated(file));
  }

  private frontEndOf(file: string): string | undefined {
    const manifests = foldersAround(path.dirname(file)).map((dir) => path.join(dir, "package.json"));
    const manifest = manifests.find((name) => this.sources.file(name));
    return manifest && `a script of \`${manifest}\``;
  }

  /** The ignored files that are there. */
  private madeIn(dir: string): string[] {
    const files = this.sources.namesIn(dir).map((name) => path.join(dir, name));
    return files.filter((file) => !path.basename(file).startsWith(".") && this.rules.ignores(file));
  }
}

/** The Go files that a rule is about. One that names none may still ignore their whole folder. */
function goFilesOf({ pattern }: IgnoreRule): string {
  const last = path.basename(pattern);
  if (last.endsWith(".go")) return last;
  // `name.*` is for the files that a tool writes under one name, and is seldom meant for source.
  return /(^|[^.])\*$/.test(pattern) ? `${last.replace(/\*+$/, "*")}.go` : "*.go";
}

function lineIn(dir: string, lines: Note[]): string | undefined {
  const line = lines.find((candidate) => path.dirname(candidate.at.path) === dir && outputsOf(candidate).length === 0);
  return line && quoted(line);
}

function quoted({ at, message }: Note): string {
  return `\`${message.replaceAll("`", "'")}\` in \`${at.path}\``;
}

function unchecked(dir: string, output: string, maker: string | undefined): Problem {
  const origin = maker ? `It seems to be made by ${maker}.` : "It seems to be made by a step of your build.";
  return {
    path: dir,
    message: `Git ignores \`${output}\`, and it is not there, so what needs it is not checked. ${origin} Run that before the review.`,
  };
}
