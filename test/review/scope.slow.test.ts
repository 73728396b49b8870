import { describe, expect, test } from "@jest/globals";
import fc from "fast-check";
import { hasBase, inFolder, readCases } from "../support/cases.ts";
import { reviewFolder } from "../support/review.ts";
import { commitFiles, GO_MOD, inScratch } from "../support/scratch.ts";
import { readTables, snippetsOf } from "../support/snippets/tables.ts";

type Tree = Record<string, string>;

/** What a review of only the affected declarations reports, and what one of whole packages on every target does. */
function expectSameFindings(base: Tree, head: Tree): Promise<number> {
  return inScratch(async (root) => {
    const commit = commitFiles(root, { "go.mod": GO_MOD, ...base });
    commitFiles(root, head);
    const review = async (isExhaustive: boolean) => {
      const { findings, problems } = await reviewFolder(root, { base: commit, isExhaustive });
      expect(problems).toEqual([]);
      return findings;
    };
    const [scoped, exhaustive] = [await review(false), await review(true)];
    const places = (findings) => findings.map(({ path, line, rule }) => `${path}:${line} ${rule}`);
    expect(places(scoped)).toEqual(places(exhaustive));
    expect(scoped).toEqual(exhaustive);
    return exhaustive.length;
  });
}

const cases = readCases().filter(({ head }) => Object.keys(head).every((file) => file.endsWith(".go")));
const merged = (trees: Tree[]): Tree => Object.assign({}, ...trees);

/** The programs of a family's tables, each in a folder. */
function snippets(family: string): Tree[] {
  return readTables(family)
    .filter(({ table }) => !table.goVersion)
    .flatMap(({ name, table }) =>
      Object.values(snippetsOf(table)).map((files, index) => {
        const dir = `${name.replace(".txt", "")}/s${index}`;
        const placed = Object.entries(files).map(([file, text]) => [
          `${dir}/${file}`,
          text.replaceAll("/m/~", `/m/${dir}`),
        ]);
        return Object.fromEntries(placed);
      }),
    );
}

/** A base that lacks one thing of the program: a function's body, a statement, or a guard's condition. */
function withoutOne(files: Tree, choice: number): Tree {
  const slips: [RegExp, string][] = [
    [/^(func .* \{)\n[^]*?\n\}$/gm, '$1\n\tpanic("later")\n}'],
    [/^(func [^{\n]* \{) .* \}$/gm, '$1 panic("later") }'],
    [/^\t+(?!return|case|default)[\w.*[\]]+(\(.*\)| = .*[^{,(])\n/gm, ""],
    [/^(\t+if )[^;\n]* (\{)$/gm, "$1false $2"],
  ];
  const variants = Object.entries(files).flatMap(([file, text]) =>
    slips.flatMap(([pattern, written]) =>
      [...text.matchAll(pattern)].map(({ 0: found, index }) => ({
        [file]: text.slice(0, index) + found.replace(pattern, written) + text.slice(index + found.length),
      })),
    ),
  );
  return { ...files, ...variants[choice % variants.length] };
}

describe("a review of what the change can affect finds what an exhaustive one does", () => {
  test("where the change undoes the repair of each fixture", async () => {
    const base = merged(cases.map((one) => inFolder(one, { ...one.head, ...(hasBase(one) ? one.base : one.fixed) })));

    expect(await expectSameFindings(base, merged(cases.map((one) => inFolder(one, one.head))))).toBeGreaterThan(150);
  });

  test.each(["typed-nil", "receiver", "assertion"])(
    "where it adds a seeded part to each %s snippet",
    async (family) => {
      const programs = snippets(family);
      const choices = fc.sample(fc.noBias(fc.nat()), { seed: 1, numRuns: programs.length });
      const base = merged(programs.map((files, index) => withoutOne(files, choices[index])));

      expect(await expectSameFindings(base, merged(programs))).toBeGreaterThan(10);
    },
  );
});
