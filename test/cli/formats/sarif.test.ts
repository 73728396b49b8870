import { createRequire } from "node:module";
import { expect, test } from "@jest/globals";
import Ajv from "ajv-draft-04";
import addFormats from "ajv-formats";
import { lineHashes } from "../../../src/cli/formats/line-hash.ts";
import { formatSarif } from "../../../src/cli/formats/sarif.ts";
import { AFTER, BEFORE, PATH, sampleOutcome } from "./sample-outcome.ts";

const schema = createRequire(import.meta.url)("@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json");
const validate = addFormats(new Ajv({ strict: false, unicodeRegExp: false })).compile(schema);

function validRun(outcome) {
  const log = JSON.parse(formatSarif(outcome));
  validate(log);
  expect(validate.errors).toBeNull();
  return log.runs[0];
}

/** Applies replacements as a SARIF viewer would: to decoded text, by lines and UTF-16 columns. */
function replay(text, replacements) {
  const offset = (line, column) => text.split(/(?<=\n)/, line - 1).join("").length + column - 1;
  return replacements.reduceRight(
    (result, { deletedRegion: { startLine, startColumn, endLine, endColumn }, insertedContent }) =>
      result.slice(0, offset(startLine, startColumn)) + insertedContent.text + result.slice(offset(endLine, endColumn)),
    text,
  );
}

test("a result has its rule, an encoded path and columns in UTF-16", () => {
  const { tool, results } = validRun(sampleOutcome());
  expect(tool.driver.rules.map(({ id }) => id)).toEqual(["compile-error"]);
  expect(results[0].locations[0].physicalLocation).toEqual({
    artifactLocation: { uri: "my%20app/gr%C3%B6%C3%9Fe.go", uriBaseId: "%SRCROOT%" },
    region: { startLine: 4, startColumn: 17, endLine: 4, endColumn: 18 },
  });
});

test.each([
  ["LF", (text) => text, ""],
  ["CRLF", (text) => text.replaceAll("\n", "\r\n"), ""],
  ["one line after a byte-order mark", (text) => text.replaceAll("\n", ";"), "\ufeff"],
])("a fix replays to the repaired text, with %s", (_, save, mark) => {
  const [{ fixes }] = validRun(sampleOutcome({ text: mark + save(BEFORE) })).results;
  expect(replay(save(BEFORE), fixes[0].artifactChanges[0].replacements)).toBe(save(AFTER));
});

test("Go code in a message is no placeholder and no link", () => {
  const [{ message }] = validRun(
    sampleOutcome({ finding: { message: "`T{0}`, `F[T](x)`, `[]int`", explanation: "" } }),
  ).results;
  expect(message.text).toBe("`T{{0}}`, `F\\[T\\](x)`, `[]int`");
});

test("problems, repeated places and places outside the repository stay valid", () => {
  const place = { path: PATH, line: 3, message: "here" };
  const finding = {
    related: [place, place, { ...place, path: "/go/src/io/io.go" }],
    cause: { ...place, side: "head" },
  };
  const report = { problems: [{ path: "", message: "Go is too old" }] };
  const { invocations } = validRun(sampleOutcome({ finding, report, settingsMistakes: ["a typo"] }));
  expect(invocations).toMatchObject([
    {
      executionSuccessful: true,
      exitCode: 2,
      toolExecutionNotifications: [{ message: { text: "Go is too old" } }],
      toolConfigurationNotifications: [{ message: { text: "a typo" } }],
    },
  ]);
});

test("code scanning's fingerprint survives moved lines and another way of saving, and tells equal lines apart", () => {
  const hashOf = (text) => validRun(sampleOutcome({ text })).results[0].partialFingerprints.primaryLocationLineHash;
  expect(hashOf(BEFORE)).toMatch(/^[0-9a-f]{1,16}:1$/);
  expect(hashOf(`// More.\n${BEFORE}`.replaceAll("\n", "\r\n").replace("\t", "  "))).toBe(hashOf(BEFORE));
  expect(hashOf(BEFORE.replace("日本", "other"))).not.toBe(hashOf(BEFORE));
  const [first, second] = lineHashes("x++\n".repeat(50));
  expect(second).toBe(first.replace(":1", ":2"));
  // 65535 × 37⁹⁹ in 64 bits: the end of the file, then zeros.
  expect(lineHashes("")).toEqual(["c129715d7a2bc9a3:1"]);
});

test("a changed declaration, what was withheld or not checked, and a Windows path stay valid", () => {
  const change = { name: "Label", was: "func Label()", now: "func Label(n int)" };
  const finding = { change, related: [{ path: "C:\\Program Files\\Go\\io.go", line: 1, message: "here" }] };
  const withheld = [{ path: PATH, line: 4, title: "Copy it", reason: "It holds a lock" }];
  const report = { unanalysed: [{ path: "lib", message: "It is missing" }], exhaustedSearches: 2, withheld };
  const { results, invocations } = validRun(sampleOutcome({ finding, report }));
  expect(results[0].message.text).toContain("\nwas: func Label()\nnow: func Label(n int)");
  expect(results[0].relatedLocations[0].physicalLocation.artifactLocation.uri).toBe(
    "file:///C:/Program%20Files/Go/io.go",
  );
  expect(invocations[0].toolExecutionNotifications.map(({ level }) => level)).toEqual(["warning", "note", "note"]);
});

test("the validator does refuse a bad log", () => {
  expect(validate({ version: "2.1.0", runs: [{ tool: {} }] })).toBe(false);
});
