// A table of pull requests, each in a folder of its own, that are reviewed as one.
//
//     == NAME: RULE safe, RULE none     the findings, in order, each with the safety of its first fix
//     ~ WORDS                           what one of them must say
//     -- FILE --                        starts a file; `~/` in it is the snippet's own import path
//     «before|after»                    what the pull request changed
//     ‹stale|repaired›                  what the first fixes change
//
// A file with no package clause is in `package p`, and an empty one does not exist.
import fs from "node:fs";
import { beforeAll, expect, test } from "@jest/globals";
import { reviewFiles } from "../../support/review.ts";
import type { Files } from "../../support/scratch.ts";

type State = "base" | "head" | "repaired";

export function testChanges(table: URL): void {
  const snippets = fs
    .readFileSync(table, "utf8")
    .split(/^== /m)
    .slice(1)
    .map((text, index) => {
      const [, name, findings, says = "", code] = /^(.*?):(.*)\n(?:~ (.*)\n)?([^]*)$/.exec(text);
      return { name, findings: findings.trim(), says, code, dir: `s${index}` };
    });
  const filesOf = ({ code, dir }, state: State): Files => {
    const parts = `-- p.go --\n${code}`.split(/^-- (.*) --\n/m).slice(1);
    const files = parts.flatMap((name, at) => {
      const text = (parts[at + 1] ?? "")
        .replace(/‹([^|]*)\|([^›]*)›/g, state === "repaired" ? "$2" : "$1")
        .replace(/«([^|]*)\|([^»]*)»/g, state === "base" ? "$1" : "$2")
        .replaceAll("~/", `example.com/m/${dir}/`)
        .trim();
      const clause = name.endsWith(".go") && !/^package /m.test(text) ? "package p\n\n" : "";
      return at % 2 === 0 ? [[`${dir}/${name}`, text === "" ? null : `${clause}${text}\n`]] : [];
    });
    return Object.fromEntries(files);
  };
  const all = (state: State): Files => Object.assign({}, ...snippets.map((snippet) => filesOf(snippet, state)));
  let report: Awaited<ReturnType<typeof reviewFiles>>;

  beforeAll(async () => {
    report = await reviewFiles(all("head"), { base: all("base") });
  }, 600_000);

  test("everything can be analysed", () => {
    expect([...report.problems, ...report.unanalysed]).toEqual([]);
  });

  test.each(snippets)("$name", (snippet) => {
    const findings = report.findings.filter(({ path }) => path.startsWith(`${snippet.dir}/`));
    const said = findings.map(({ message, explanation, cause }) => `${message}. ${explanation} ${cause?.message}`);
    const head = filesOf(snippet, "head");
    expect({
      findings: findings.map(({ rule, fixes }) => `${rule} ${fixes[0]?.safety ?? "none"}`).join(", "),
      said: said.join("\n"),
      ...Object.fromEntries(Object.keys(head).map((name) => [name, report.fixed[name] ?? head[name]])),
    }).toEqual({
      findings: snippet.findings,
      said: expect.stringContaining(snippet.says),
      ...filesOf(snippet, "repaired"),
    });
  });
}
