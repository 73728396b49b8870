// Compiles and runs many programs as one binary. Their names are their own, so their packages can be merged into three.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { writeFiles } from "../../support/scratch.ts";
import type { Program, Sources } from "./generate.ts";
import type { Target } from "./scenario.ts";

/** What a program printed on each of its targets, or why it does not compile on one. */
export type Run = { output: string; error?: undefined } | { output?: undefined; error: string };

export const TRACE_SOURCE = fs.readFileSync(new URL("trace/trace.go", import.meta.url), "utf8");
export const GO_ENV = { ...process.env, CGO_ENABLED: "0", GOWORK: "off", GOFLAGS: "", GOPROXY: "off" };

const MAX_RUN_MILLISECONDS = 20_000;

export function execute(dir: string, versions: Map<Program, Sources>): Map<Program, Run> {
  const runs = new Map<Program, Run>();
  for (const target of ["host", "tag", "386"] as const) {
    const due = [...versions].filter(([program]) => program.targets.includes(target) && !runs.get(program)?.error);
    const errors = compile(dir, due, target);
    const compiled = due.map(([program]) => program).filter((program) => !errors.has(program));
    for (const [program, error] of errors) runs.set(program, { error });
    runBinary(dir, compiled.length).forEach((output, index) => {
      const program = compiled[index]!;
      const earlier = runs.get(program)?.output;
      runs.set(program, { output: earlier === undefined ? output : `${earlier}on target ${target}:\n${output}` });
    });
  }
  return runs;
}

/** Builds the binary from the programs that compile, and gives the first error of each of the others. */
function compile(dir: string, versions: [Program, Sources][], target: Target): Map<Program, string> {
  const errors = new Map<Program, string>();
  // An error in one package hides those of its importers, so this may take a few rounds.
  for (let left = versions; left.length > 0; left = left.filter(([program]) => !errors.has(program))) {
    fs.rmSync(dir, { recursive: true, force: true });
    writeFiles(dir, merged(left));
    const flags = ["-buildvcs=false", "-gcflags=-e -N -l -dwarf=false", "-ldflags=-s -w", "-o", "programs.exe"];
    const build = spawnSync("go", ["build", ...flags, ...(target === "tag" ? ["-tags=lite"] : []), "."], {
      cwd: dir,
      encoding: "utf8",
      maxBuffer: 1 << 28,
      env: target === "386" ? { ...GO_ENV, GOARCH: "386" } : GO_ENV,
    });
    if (build.error) throw build.error;
    if (build.status === 0) break;
    const known = errors.size;
    for (const [, folder, number, message] of build.stderr.matchAll(/^(\w+)[/\\]p(\d+)_(.*)$/gm)) {
      const program = left.find(([program]) => program.number === Number(number))?.[0];
      if (program && !errors.has(program)) errors.set(program, `${folder}/${message}`);
    }
    if (errors.size === known) throw new Error(`go build failed outside every program:\n${build.stderr}`);
  }
  return errors;
}

function merged(versions: [Program, Sources][]): Sources {
  const files = versions.flatMap(([{ number }, sources]) =>
    Object.entries(sources).map(([name, text]) => {
      // A package that this version lacks must not resolve to that of the other programs.
      const imports = text.replace(/"example\.com\/\w+\/p\d+\/(\w+)"/g, (original, folder) =>
        Object.keys(sources).some((name) => name.startsWith(`${folder}/`)) ? `"example.com/${folder}"` : original,
      );
      return [name.replace("/", `/p${number}_`), imports];
    }),
  );
  const lists = versions.map(([{ uses }]) => `\t{${Object.values(uses).map((run) => `app.${run}`)}},\n`);
  const main = `package main

import (
	"fmt"
	"os"
	"strconv"

	"example.com/app"
	"example.com/trace"
)

var programs = [][]func(){
${lists.join("")}}

func main() {
	first, _ := strconv.Atoi(os.Args[1])
	for _, uses := range programs[first:] {
		fmt.Println("=== program")
		for _, use := range uses {
			func() {
				defer trace.Recover()
				use()
			}()
		}
	}
}
`;
  const goMod = "module example.com\n\ngo 1.26\n";
  return { ...Object.fromEntries(files), "go.mod": goMod, "main.go": main, "trace/trace.go": TRACE_SOURCE };
}

/** The output of each program. After one that crashes or hangs, the binary starts again at the next. */
function runBinary(dir: string, count: number): string[] {
  const outputs: string[] = [];
  while (outputs.length < count) {
    const { stdout, stderr, status, error } = spawnSync(path.join(dir, "programs.exe"), [String(outputs.length)], {
      encoding: "utf8",
      maxBuffer: 1 << 26,
      timeout: MAX_RUN_MILLISECONDS,
    });
    const started = (stdout ?? "").split("=== program\n").slice(1);
    if (started.length === 0) throw new Error(`the programs' binary does not start: ${error?.message ?? stderr}`);
    if (status !== 0) started.push(`${started.pop()}crash: ${error ? "did not end" : stderr.split("\n")[0]}\n`);
    outputs.push(...started);
  }
  return outputs;
}
