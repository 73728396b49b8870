import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { applyEdits } from "../../src/syntax/edits.ts";
import { addImport, importsOf, removeImport } from "../../src/syntax/imports.ts";
import { SourceFile } from "../../src/syntax/node.ts";
import { gofmtAll, savedForm, SEEDED } from "./saved-form.ts";

const LAYOUTS = [
  "",
  'import "io"\n\n',
  'import clock "time" // for tests\n\n',
  'import "example.com/m/store"\n\n',
  'import (\n\t"io"\n\t// For its types.\n\t"os"\n)\n\n',
  'import (\n\t"example.com/m/store"\n)\n\n',
  'import (\n\t"io"\n\n\t"github.com/acme/log"\n\n\t"example.com/m/store"\n)\n\n',
  '// #include <stdio.h>\nimport "C"\n\n',
];
const ADDED = ["bytes", "errors", "math", "strconv", "unicode/utf8", "example.com/m/api", "example.com/m/user"];

const sourceWith = (layout: string) => `// Package p is größer.\npackage p\n\n${layout}var _ = 1\n`;
const fileOf = (source: string) => new SourceFile("p.go", Buffer.from(source));
const pathsIn = (source: string) => importsOf(fileOf(source).root).map(({ path }) => path);

function withImports(source: string, paths: string[]): string {
  const file = fileOf(source);
  return applyEdits(
    file.bytes,
    paths.flatMap((path) => addImport(file, { path })),
  ).toString();
}

test("the imports of separate fixes combine in any order, and the file stays as gofmt writes it", async () => {
  const additions = fc.array(fc.constantFrom(...ADDED), { minLength: 1, maxLength: 4 });
  const samples = fc.sample(fc.tuple(fc.constantFrom(...LAYOUTS), additions), { ...SEEDED, numRuns: 300 });
  const results = samples.map(([layout, paths]) => withImports(sourceWith(layout), paths));

  expect(results).toEqual(await gofmtAll(results));
  expect(results.map((result) => pathsIn(result).sort())).toEqual(
    samples.map(([layout, paths]) => [...new Set([...pathsIn(sourceWith(layout)), ...paths])].sort()),
  );
});

test("the way a file is saved makes no difference", () => {
  fc.assert(
    fc.property(fc.constantFrom(...LAYOUTS), fc.subarray(ADDED), savedForm, (layout, paths, save) => {
      expect(withImports(save(sourceWith(layout)), paths)).toBe(save(withImports(sourceWith(layout), paths)));
    }),
    SEEDED,
  );
});

test.each([
  [3, "fmt", 'import (\n\t"fmt"\n\n\t"example.com/m/store"\n)\n\n'],
  [5, "fmt", 'import (\n\t"fmt"\n\n\t"example.com/m/store"\n)\n\n'],
  [1, "example.com/m/api", 'import (\n\t"io"\n\n\t"example.com/m/api"\n)\n\n'],
  [6, "example.com/m/api", LAYOUTS[6].replace('\t"example', '\t"example.com/m/api"\n\t"example')],
])("an import joins its own group (layout %i, %s)", (layout, path, expected) => {
  expect(withImports(sourceWith(LAYOUTS[layout]), [path])).toBe(sourceWith(expected));
});

test("removing any import leaves the others, and a file as gofmt writes it", async () => {
  const removals = LAYOUTS.slice(0, -1).flatMap((layout) => {
    const file = fileOf(sourceWith(layout));
    return importsOf(file.root).map((spec) => ({
      result: applyEdits(file.bytes, [removeImport(spec)]).toString(),
      kept: pathsIn(sourceWith(layout)).filter((path) => path !== spec.path),
    }));
  });
  const results = removals.map(({ result }) => result);

  expect(results.map(pathsIn)).toEqual(removals.map(({ kept }) => kept));
  expect(results).toEqual(await gofmtAll(results));
});
