import { expect, test } from "@jest/globals";
import { formatAnnotations } from "../../../src/cli/formats/github.ts";
import { sampleOutcome } from "./sample-outcome.ts";

test("a finding is one annotation that carries its fix", () => {
  expect(formatAnnotations(sampleOutcome()).split("%0A")).toEqual([
    "::error file=my app/größe.go,line=4,endLine=4,col=17,endColumn=18,title=typemend%3A compile-error::" +
      "`n` is an `int`, but `Label` returns an `int64`",
    "Go converts no number by itself.",
    "Fix (safe): Convert `n` to `int64`",
    '-     return "日本😀", n',
    '+     return "日本😀", int64(n)',
    "my app/größe.go:3: `n` is declared here\n",
  ]);
});

test("no text starts another command, and a range of lines has no columns", () => {
  const bare = { explanation: undefined, related: [], fixes: [], severity: "warning", endLine: 5 };
  const finding = { ...bare, path: "a,b::c\n.go", message: "100%\r\n::add-mask::x" };
  expect(formatAnnotations(sampleOutcome({ finding }))).toBe(
    "::warning file=a%2Cb%3A%3Ac%0A.go,line=4,endLine=5,title=typemend%3A compile-error::100%25%0D%0A::add-mask::x\n",
  );
});

test("problems, hidden errors and mistakes in the settings are annotations too", () => {
  const report = { findings: [], silencedErrors: 2, problems: [{ path: "go.mod", message: "broken" }] };
  expect(formatAnnotations(sampleOutcome({ report, settingsMistakes: ["a typo"] })).split("\n")).toEqual([
    "::error file=go.mod,title=typemend%3A not analysed::broken",
    "::error title=typemend::The build fails with compile errors that the settings hide: 2",
    "::warning title=typemend%3A settings::a typo",
    "",
  ]);
});
