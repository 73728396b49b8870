import { EMPTY_REPORT } from "../../../src/report/report.ts";
import { SourceText } from "../../../src/syntax/source-text.ts";

export const PATH = "my app/größe.go";
export const BEFORE = `package app

func Label(n int) (string, int64) {
\treturn "日本😀", n
}
`;
export const AFTER = BEFORE.replace('", n', '", int64(n)');

/** A report on one file with one finding, at the `n` that follows wide characters. */
export function sampleOutcome({ text = BEFORE, finding = {}, report = {}, ...rest } = {}) {
  const file = new SourceText(PATH, Buffer.from(text));
  const start = file.bytes.indexOf('", n') + 3;
  const { line, column } = file.position(start);
  const edits = [
    { path: PATH, start, end: start, text: "int64(" },
    { path: PATH, start: start + 1, end: start + 1, text: ")" },
  ];
  const sample = {
    rule: "compile-error",
    family: "mismatch",
    severity: "error",
    ...{ path: PATH, line, column, endLine: line, endColumn: column + 1 },
    message: "`n` is an `int`, but `Label` returns an `int64`",
    explanation: "Go converts no number by itself.",
    related: [{ path: PATH, line: 3, message: "`n` is declared here" }],
    fixes: [{ title: "Convert `n` to `int64`", safety: "safe", edits }],
    fingerprint: "f1",
    ...finding,
  };
  const packages = [{ importPath: "example.com/app", dir: "my app", status: "built-with-fixes" }];
  return {
    report: {
      ...EMPTY_REPORT,
      findings: [sample],
      packages,
      ...report,
    },
    source: (path) => (path === PATH ? file : undefined),
    scope: "the changes since `main`",
    settingsMistakes: [],
    ...rest,
  };
}
