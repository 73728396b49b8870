import path from "node:path";
import { expect, test } from "@jest/globals";
import { reviewFolder } from "../support/review.ts";
import { GO_MOD, inScratch, writeFiles } from "../support/scratch.ts";
import { Corpus } from "./repair/corpus.ts";
import { chooseMutants, plant } from "./repair/mutants.ts";
import { safeDepartures } from "./repair/print.ts";
import { errorsAfterFixes } from "./repair/recheck.ts";
import { score } from "./repair/score.ts";

const SOURCE = `package m

func Wide(n int32) int64 { return int64(n) }

func Other(n int8) int64 { return int64(n) }

func Caller(n int16) int64 { return Wide(0) + int64(n) }
`;

test("the repair benchmark tells a restoring fix from a departure, and from one that does not compile", () =>
  inScratch(async (scratch) => {
    writeFiles(scratch, { "m/go.mod": GO_MOD, "m/m.go": SOURCE });
    const corpus = new Corpus(scratch, path.join(scratch, "m"));
    const mutants = chooseMutants(corpus, 1, 3, ["conversion"]);
    // A function and its caller are never both mutated.
    expect(mutants).toHaveLength(2);
    plant(corpus, mutants);
    const { findings } = await reviewFolder(corpus.root, { base: corpus.base });

    const judge = (text?: string) => {
      plant(corpus, mutants);
      const [first, second] = findings;
      const edits = first.fixes[0].edits.map((edit) => ({
        ...edit,
        text: edit.text.replace("int64", text ?? "int64"),
      }));
      const outcomes = score(corpus, mutants, [{ ...first, fixes: [{ ...first.fixes[0], edits }] }, second]);
      return [outcomes.flatMap(safeDepartures).length, errorsAfterFixes(corpus, outcomes).length];
    };
    expect(judge()).toEqual([0, 0]);
    expect(judge("1 + int64")).toEqual([1, 0]);
    expect(judge("uint64")).toEqual([1, 1]);
  }));
