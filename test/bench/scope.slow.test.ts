// The judge of the review's scope is itself put to the test: it must notice one place too few or too many.
import { describe, expect, test } from "@jest/globals";
import type { Finding } from "../../src/report/report.ts";
import { commitFiles, GO_MOD, inScratch } from "../support/scratch.ts";
import { withDepot } from "./scope/depot.ts";
import { Judge } from "./scope/judge.ts";
import { mutantsOf, type Mutant } from "./scope/mutants.ts";

const FILES = {
  "go.mod": GO_MOD,
  "p.go": `package p

func Size() int { return 1 }

type Counter struct{ n int }

func (c *Counter) Add() { c.n++ }

func (c Counter) Reset() { c.n = 0 }

func Spare() {}

`,
  "uses.go": "package p\n\nvar A = Size()\n\nvar B = Size()\n\nvar C = 0\n",
  "p_windows_test.go": "package p\n\nvar D = Size()\n",
};

function replacing(old: string, text: string): Mutant {
  const start = FILES["p.go"].indexOf(old);
  return { id: old, kind: "given", edits: [{ path: "p.go", start, end: start + old.length, text }] };
}

const RENAME = replacing("Size", "Length");
const LOST_WRITE = replacing("*Counter", "Counter");
const HARMLESS = replacing("Spare", "Unused");

type Spoil = (findings: Finding[]) => Finding[];

const each = (change: (finding: Finding) => Partial<Finding>) => (findings: Finding[]) =>
  findings.map((finding) => ({ ...finding, ...change(finding) }));

function withJudge(use: (judge: Judge) => Promise<void>): Promise<void> {
  return inScratch((clone) => {
    commitFiles(clone, FILES);
    return Judge.open(clone, use);
  });
}

async function differences(judge: Judge, mutant: Mutant, spoil: Spoil): Promise<string[]> {
  const verdict = await judge.judge([mutant], (report) => ({ ...report, findings: spoil(report.findings) }));
  return verdict.differences.map(({ kind, text }) => `${kind} ${text.split(": ")[0]}`);
}

describe("the judge", () => {
  test("notices one error too few or too many, and a fix that does not compile", () =>
    withJudge(async (judge) => {
      const spoilt = (spoil: Spoil) => differences(judge, RENAME, spoil);
      const without = (name: string, line: number) =>
        each(({ related }) => ({ related: related.filter((place) => place.path !== name || place.line !== line) }));
      // The copy of a real related place keeps the review's own wording, by which the judge knows it for an error.
      const oneMore = each(({ related }) => ({
        related: [...related, { ...related.at(-1), path: "uses.go", line: 7 }],
      }));
      const misspelt = each(({ fixes: [fix] }) => ({
        fixes: [
          { ...fix, edits: fix.edits.map((edit) => (edit.path === "uses.go" ? edit : { ...edit, text: "Other" })) },
        ],
      }));

      expect(await spoilt((findings) => findings)).toEqual([]);
      expect(await spoilt(() => [])).toEqual([
        "missed error uses.go:3",
        "missed error uses.go:5",
        "missed error p_windows_test.go:3",
      ]);
      expect(await spoilt(without("uses.go", 5))).toEqual(["missed error uses.go:5"]);
      expect(await spoilt(oneMore)).toEqual(["false error uses.go:7"]);
      const invented = (first: Finding) => ({ ...first, path: "uses.go", line: 7, endLine: 7, related: [], fixes: [] });
      expect(await spoilt((findings) => [...findings, invented(findings[0])])).toEqual(["false error uses.go:7"]);
      expect(await spoilt(misspelt)).toEqual(["error after the fixes p_windows_test.go:3"]);
    }));

  test("notices one warning too few, and one that is false or old", () =>
    withJudge(async (judge) => {
      const spoilt = (spoil: Spoil) => differences(judge, LOST_WRITE, spoil);
      const old = (findings: Finding[]) => ({
        ...findings[0],
        line: 9,
        message: findings[0].message.replace("Add", "Reset"),
      });

      expect(await spoilt((findings) => findings)).toEqual([]);
      expect(await spoilt(() => [])).toEqual(["missed warning p.go:7"]);
      expect(await spoilt((findings) => [...findings, { ...findings[0], line: 3 }])).toEqual(["false warning p.go:3"]);
      expect(await spoilt((findings) => [...findings, old(findings)])).toEqual(["false warning p.go:9"]);
    }));

  test("reduces a difference to the mutant that causes it", () =>
    withJudge(async (judge) => {
      const honest = judge.judge.bind(judge);
      judge.judge = (mutants) => honest(mutants, (report) => ({ ...report, findings: [] }));
      const batch = [HARMLESS, RENAME];

      expect(await judge.reduce(batch, await judge.judge(batch))).toMatchObject([{ mutants: [RENAME] }]);
    }));

  test("has mutants of every kind for the module that CI mutates, and they all parse", () =>
    withDepot((clone) =>
      Judge.open(clone, async (judge) => {
        const mutants = await mutantsOf(judge.oracle);
        const unparsed = [];
        for (const { id, edits } of mutants) {
          const errors = await judge.oracle.errors(judge.original.with(edits).overlay, {});
          if (errors.some(({ message }) => /^(expected|missing ',')/.test(message))) unparsed.push(id);
        }

        expect(new Set(mutants.map(({ kind }) => kind)).size).toBe(50);
        expect(unparsed).toEqual([]);
      }),
    ));
});
